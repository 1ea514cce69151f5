-- The twin of particles.cindy. A vector is two fields or two locals.
local chain = {}
for k = 1, 60 do chain[k] = { x = k / 10, y = 0, vx = 0, vy = 0 } end
local function pull(a, b)
  local dx, dy = b.x - a.x, b.y - a.y
  local strength = 400 - 40 / math.sqrt(dx * dx + dy * dy)
  return dx * strength, dy * strength
end
for _ = 1, 12000 do
  for k = 1, 58 do
    local mass = chain[k + 1]
    local ax, ay = pull(mass, chain[k])
    local bx, by = pull(mass, chain[k + 2])
    mass.vx = mass.vx + 0.002 * (ax + bx - 0.4 * mass.vx)
    mass.vy = mass.vy + 0.002 * (ay + by - 1 - 0.4 * mass.vy)
  end
  for k = 1, 60 do
    local mass = chain[k]
    mass.x, mass.y = mass.x + 0.002 * mass.vx, mass.y + 0.002 * mass.vy
  end
end
local lowest = 0
for _, mass in ipairs(chain) do lowest = math.min(lowest, mass.y) end
print(math.floor(1000 * lowest + 0.5))
