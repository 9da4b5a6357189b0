#!/usr/bin/env bash
# The conformance suite and the comparison with plain resolvers, on graphql 17.
set -euo pipefail

folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
npm install --prefix "$folder" --no-audit --no-fund graphql@17
GRAPHQL_FOLDER="$folder/node_modules/graphql" npm test -- test/conformance test/filters test/language/filters
# graphql-jit 0.8 does not see the defaults of a schema that graphql 17 built, joins or no joins.
GRAPHQL_FOLDER="$folder/node_modules/graphql" npm test -- test/property -t graphql-js
