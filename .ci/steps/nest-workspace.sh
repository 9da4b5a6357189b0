#!/usr/bin/env bash
# Drives the language server over a workspace that the Nest CLI makes.
set -euo pipefail

npm --prefix tools/compat ci
npm test -- --testMatch '**/language-server/test/nest-cli.check.ts'
