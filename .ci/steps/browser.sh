#!/usr/bin/env bash
# Runs every tab of the sample's GraphiQL page in Chromium.
# To renew the picture in the docs: SCREENSHOT=docs/images/graphiql.png .ci/steps/browser.sh
set -euo pipefail

if ! command -v "${CHROMIUM:-chromium}" >/dev/null; then
  apt-get update
  apt-get install --yes --no-install-recommends chromium fonts-noto-color-emoji
fi

npm --prefix tools/compat ci
npm --prefix tools/compat run check:browser
