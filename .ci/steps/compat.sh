#!/usr/bin/env bash
# Runs one small app on each supported version of Nest and Node, under each server.
set -euo pipefail

npm --prefix tools/compat run check:apps
