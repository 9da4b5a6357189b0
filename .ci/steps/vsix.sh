#!/usr/bin/env bash
# Builds the VS Code extension, and runs the server in it where there is no node_modules.
set -euo pipefail

if ! command -v unzip >/dev/null; then
  apt-get update
  apt-get install --yes --no-install-recommends unzip
fi

npm run build:vsix
npx tsc -p tools/vscode

unpacked=$(mktemp -d)
trap 'rm -rf "$unpacked"' EXIT
unzip -q tools/vscode/graphql-join.vsix -d "$unpacked"
node --check "$unpacked/extension/dist/extension.js"
node "$unpacked/extension/dist/cli.mjs" check apps/gateway/src
