-- The twin of automaton.cindy.
local size, board, around = 48, {}, {}
for row = 1, size do
  board[row] = {}
  for col = 1, size do board[row][col] = (row * row * 7 + col * 13 + row * col) % 5 < 2 and 1 or 0 end
end
for down = -1, 1 do
  for across = -1, 1 do
    if down ~= 0 or across ~= 0 then around[#around + 1] = { down, across } end
  end
end
local function wrap(k) return (k - 1) % size + 1 end
for _ = 1, 50 do
  local next = {}
  for row = 1, size do
    next[row] = {}
    for col = 1, size do
      local neighbours = 0
      for k = 1, #around do
        neighbours = neighbours + board[wrap(row + around[k][1])][wrap(col + around[k][2])]
      end
      next[row][col] = (neighbours == 3 or (neighbours == 2 and board[row][col] == 1)) and 1 or 0
    end
  end
  board = next
end
local alive = 0
for row = 1, size do
  for col = 1, size do alive = alive + board[row][col] end
end
print(alive)
