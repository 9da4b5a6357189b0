#!/usr/bin/env bash
# Has headless Neovim show a diagnostic in the sample, with the set-up that docs/editor.md gives.
set -euo pipefail

if ! command -v nvim >/dev/null; then
  apt-get update
  apt-get install --yes --no-install-recommends neovim
fi

project=$(mktemp -d)
trap 'rm -rf "$project"' EXIT
mkdir -p "$project/apps" "$project/node_modules/.bin"
cp -r apps/gateway "$project/apps/"
echo '{}' >"$project/package.json"
ln -s "$PWD/dist/cli.js" "$project/node_modules/.bin/graphql-join"
sed -n '/^```lua$/,/^```$/{/^```/!p}' docs/editor.md >"$project/init.lua"

timeout 60 nvim --headless -n -i NONE -u "$project/init.lua" \
  "$project/apps/gateway/src/joins.module.ts" -c 'luafile tools/language-server/test/neovim.lua'
