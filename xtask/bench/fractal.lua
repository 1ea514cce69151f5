-- The twin of fractal.cindy. A complex number is two locals.
local function basin(x, y)
  for _ = 1, 40 do
    local sx, sy = x * x - y * y, 2 * x * y
    local fx, fy = sx * x - sy * y - 1, sx * y + sy * x
    if math.sqrt(fx * fx + fy * fy) <= 0.000001 then break end
    local dx, dy = 3 * sx, 3 * sy
    local size = dx * dx + dy * dy
    x, y = x - (fx * dx + fy * dy) / size, y - (fy * dx - fx * dy) / size
  end
  return x > 0 and 1 or y > 0 and 2 or 3
end
local counts = { 0, 0, 0 }
for row = 1, 360 do
  for col = 1, 360 do
    local root = basin((col - 180.5) / 90, (row - 170.5) / 90)
    counts[root] = counts[root] + 1
  end
end
print("[" .. table.concat(counts, ", ") .. "]")
