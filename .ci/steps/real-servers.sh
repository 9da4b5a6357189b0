#!/usr/bin/env bash
# Joins nestjs-query, drizzle-graphql, PostGraphile and Vendure, and compares with their databases.
set -euo pipefail

npm --prefix tools/real-servers ci
npm --prefix tools/real-servers test
