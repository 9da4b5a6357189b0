#!/usr/bin/env bash
# Checks the sample's joins as a user's CI would.
set -euo pipefail

node dist/cli.js check apps/gateway/src
