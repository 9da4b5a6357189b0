-- Misspells a key in the open buffer, and expects Neovim to underline just that key.
local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function waitFor(what, condition)
  assert(vim.wait(20000, condition, 50), 'Expected ' .. what .. ': ' .. vim.inspect(vim.diagnostic.get(0)))
end

local ok, failure = pcall(function()
  waitFor('the warning for @unbatched', function() return #vim.diagnostic.get(0) == 1 and #errors() == 0 end)

  vim.cmd('%substitute/languageCode: code/languageCode: cod/')
  waitFor('one error', function() return #errors() == 1 end)
  local found = errors()[1]
  local line = vim.api.nvim_buf_get_lines(0, found.lnum, found.lnum + 1, true)[1]
  assert(line:sub(found.col + 1, found.end_col) == 'cod', vim.inspect(found))
  assert(found.code == 'unknown-child-key', vim.inspect(found))
  io.stdout:write('Neovim shows: ' .. found.message .. '\n')

  vim.cmd('%substitute/languageCode: cod /languageCode: code /')
  waitFor('no error', function() return #errors() == 0 end)
end)

if not ok then io.stderr:write(failure .. '\n') end
vim.cmd(ok and 'quitall!' or 'cquit!')
