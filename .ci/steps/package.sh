#!/usr/bin/env bash
# Lints the tarball, installs the package outside the checkout, and starts a fresh clone.
# The git URL and the clone see only what is committed.
set -euo pipefail

npm --prefix tools/compat ci
npm --prefix tools/compat run check:package
npm --prefix tools/compat run check:clone
