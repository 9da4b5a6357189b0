#!/usr/bin/env bash
# Each limit holds in a gateway whose heap is capped at 512 MB, and the next request is served.
set -euo pipefail

node tools/soak/heap-cap.js
