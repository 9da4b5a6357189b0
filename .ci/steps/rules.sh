#!/usr/bin/env bash
# Runs an app with passport, the throttler and terminus on each supported version of Nest.
set -euo pipefail

node --test-reporter=spec tools/compat/rules.check.js
