-- The twin of recursion.cindy. As there, no list is changed once it is made.
local function select(items, keeps)
  local kept = {}
  for k = 1, #items do
    if keeps(items[k]) then kept[#kept + 1] = items[k] end
  end
  return kept
end
local function extend(list, more)
  for k = 1, #more do list[#list + 1] = more[k] end
  return list
end
local function quicksort(items)
  if #items < 2 then return items end
  local pivot = items[math.ceil(#items / 2)]
  local sorted = quicksort(select(items, function(x) return x < pivot end))
  extend(sorted, select(items, function(x) return x == pivot end))
  return extend(sorted, quicksort(select(items, function(x) return x > pivot end)))
end
local function orders(items)
  if #items == 0 then return { {} } end
  local all = {}
  for _, first in ipairs(items) do
    for _, rest in ipairs(orders(select(items, function(x) return x ~= first end))) do
      all[#all + 1] = extend({ first }, rest)
    end
  end
  return all
end
local function insert(tree, key)
  if #tree == 0 then return { key, {}, {} } end
  if key < tree[1] then return { tree[1], insert(tree[2], key), tree[3] } end
  return { tree[1], tree[2], insert(tree[3], key) }
end
local function height(tree) return #tree == 0 and 0 or 1 + math.max(height(tree[2]), height(tree[3])) end

local numbers, tree = {}, {}
for k = 1, 30000 do numbers[k] = (k * k * 31 + 17 * k) % 65521 end
local sorted = quicksort(numbers)
print("[" .. sorted[1] .. ", " .. sorted[15000] .. ", " .. sorted[#sorted] .. "]")
print(#select(orders({ 1, 2, 3, 4, 5, 6, 7, 8 }), function(order) return order[1] < order[8] end))
for _, number in ipairs(numbers) do tree = insert(tree, number) end
print(height(tree))
