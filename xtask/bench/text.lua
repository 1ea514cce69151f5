-- The twin of text.cindy. Long strings are built from tables, as usual in Lua.
local letters, syllables, parts = "abcdefghijklmnopqrstuvwxyz", { "ka", "lo", "mee", "nu", "sha", "too", "vi" }, {}
for k = 1, 40000 do
  for j = 0, k % 3 do parts[#parts + 1] = syllables[(k * k + math.floor(k / 7) * j) % 7 + 1] end
  parts[#parts + 1] = " "
end
local prose = table.concat(parts)

local function shifted(c)
  local place = letters:find(c, 1, true)
  return place and letters:sub((place + 12) % 26 + 1, (place + 12) % 26 + 1) or c
end
local cipher = {}
for k = 1, #prose do cipher[k] = shifted(prose:sub(k, k)) end
print(table.concat(cipher):sub(1, 30))

local coded, run = {}, 1
for k = 1, #prose - 1 do
  if prose:sub(k, k) == prose:sub(k + 1, k + 1) then
    run = run + 1
  else
    coded[#coded + 1] = (run > 1 and run or "") .. prose:sub(k, k)
    run = 1
  end
end
print(#table.concat(coded))

local counts, words = {}, {}
for word in prose:gmatch("([^ ]*) ") do counts[word] = (counts[word] or 0) + 1 end
for word in pairs(counts) do words[#words + 1] = word end
table.sort(words, function(a, b) return counts[a] > counts[b] or (counts[a] == counts[b] and a < b) end)
for k = 1, 3 do words[k] = words[k] .. ": " .. counts[words[k]] end
print("[" .. table.concat(words, ", ", 1, 3) .. "]")
