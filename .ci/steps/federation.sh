#!/usr/bin/env bash
# Runs the built package as a subgraph behind Apollo's Federation gateway.
set -euo pipefail

npm --prefix tools/federation ci
npm --prefix tools/federation test
