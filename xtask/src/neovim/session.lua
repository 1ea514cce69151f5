-- What an author does in a sitting. An assertion that fails ends Neovim with status 1.

local function wait(what, holds)
  assert(vim.wait(30000, holds, 10), what .. ": " .. vim.inspect(vim.diagnostic.get(0)))
  io.write("ok    ", what, "\n")
end

local function open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd("silent edit! " .. name)
end

local function line(number)
  return vim.fn.getline(number)
end

local function shows(number, text)
  return function()
    local found = vim.diagnostic.get(0, { lnum = number - 1 })[1]
    return found ~= nil and found.message:find(text, 1, true) ~= nil
  end
end

local function ask(method, number, column)
  vim.api.nvim_win_set_cursor(0, { number, column })
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 30000))).result
end

local said = {}
vim.lsp.handlers["window/showMessage"] = function(_, message)
  table.insert(said, message.message)
end

open("page.md", { "```cindyscript\r", '> "𝔸" + 1\r', "< 2\r", "```\r" })
wait("a failure is on its line", shows(2, '+ "𝔸1"'))
vim.api.nvim_win_set_cursor(0, { 3, 0 })
vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.title:find("example") end })
wait("an action blesses it", function() return line(3) == '< "𝔸1"' and #vim.diagnostic.get(0) == 0 end)
vim.cmd("silent undo")
wait("undo brings it back", shows(2, "the value differs"))
local client = vim.lsp.get_clients()[1]
client:exec_cmd(ask("codeLens", 2, 0)[1].command)
wait("a lens runs it", function() return said[1] and said[1]:find("line 2 failed") end)

open("script.cindy", { "twice(x) := 2 * x;", '"𝔸"; sinn(twice(length([])))' })
wait("an unknown function is marked", shows(2, "sinn"))
assert(vim.diagnostic.get(0)[1].col == #'"𝔸"; ')
assert(ask("hover", 2, 21).contents.value:find("The number of items"))
assert(ask("signatureHelp", 2, 19).signatures[1].label == "twice(x)")
assert(ask("definition", 2, 14).range.start.line == 0)
assert(#ask("completion", 2, 9) > 100 and ask("documentSymbol", 1, 0)[1].name == "twice")

vim.fn.writefile({ 'engine = "python"' }, "refcheck.toml")
open("README.md", { "```pycon", '>>> open("ran", "w").close(); 1', "2", "```", "[a](gone.md)" })
wait("a Python page is linted", shows(5, "does not exist"))
vim.cmd("silent write")
assert(not vim.wait(1500, function() return vim.fn.filereadable("ran") == 1 end), "it ran unasked")
client:notify("workspace/didChangeConfiguration", { settings = { runUnconfined = true } })
vim.cmd("silent write")
wait("it runs on save once that is allowed", shows(2, "the result differs"))
