-- Prints the median time from an edit to its diagnostic, in milliseconds, on a page of 1,000 lines.

local lines = {}
for n = 1, 125 do
  local example = { "    > apply(1.." .. n .. ", #^2)_(-1)", "    < " .. n * n }
  vim.list_extend(lines, { "## Squares " .. n, "", "See [the first](#squares-1).", "" })
  vim.list_extend(vim.list_extend(lines, example), { "    > sum(1.." .. n .. ")", "" })
  lines[#lines] = "    < " .. n * (n + 1) / 2
end
vim.fn.writefile(lines, "page.md")
-- The editor's own delay is not ours.
vim.lsp.config("refcheck", { flags = { debounce_text_changes = 0 } })
vim.cmd("silent edit page.md")

local times = {}
for round = 0, 21 do
  local start = vim.uv.hrtime()
  vim.fn.setline(#lines, "    < wrong" .. round)
  assert(vim.wait(30000, function()
    local found = vim.diagnostic.get(0, { lnum = #lines - 2 })[1]
    return found ~= nil and found.message:find("wrong" .. round .. "\n") ~= nil
  end, 1))
  times[round] = (vim.uv.hrtime() - start) / 1e6
end
table.sort(times)
io.write(string.format("%.0f", times[11]))
