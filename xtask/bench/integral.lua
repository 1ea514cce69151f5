-- The twin of integral.cindy.
local function f(x) return math.sqrt(math.abs(x)) / (1 + x * x) end
local function area(a, b, whole)
  local m = (a + b) / 2
  local left, right = (m - a) * f((a + m) / 2), (b - m) * f((m + b) / 2)
  if b - a < 0.001 and math.abs(left + right - whole) < 1e-14 then return left + right end
  return area(a, m, left) + area(m, b, right)
end
print(math.floor(1000000 * area(-3, 5, 0) + 0.5))
local function square(x)
  local sum = 0
  for k = 1, 150 do sum = sum + math.sin((2 * k - 1) * x) / (2 * k - 1) end
  return sum
end
local highest = 0
for k = 1, 3000 do highest = math.max(highest, square(k / 1000)) end
print(math.floor(1000000 * highest + 0.5))
