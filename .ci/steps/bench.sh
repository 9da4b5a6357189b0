#!/usr/bin/env bash
# Typechecks the benchmark and checks every contestant's answers. No timing can fail it.
set -euo pipefail

npm run bench -- --quick
npm --prefix tools/bench run typecheck
