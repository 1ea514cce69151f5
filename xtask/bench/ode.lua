-- The twin of ode.cindy. A state is two locals.
local system
local function slope(t, x, y)
  if system == "pendulum" then return y, -math.sin(x) - 0.5 * y + 0.4 * math.cos(0.7 * t) end
  return y, 2 * (1 - x * x) * y - x
end
local function solve(x, y, h, steps)
  for step = 1, steps do
    local t = (step - 1) * h
    local x1, y1 = slope(t, x, y)
    local x2, y2 = slope(t + h / 2, x + h / 2 * x1, y + h / 2 * y1)
    local x3, y3 = slope(t + h / 2, x + h / 2 * x2, y + h / 2 * y2)
    local x4, y4 = slope(t + h, x + h * x3, y + h * y3)
    x, y = x + h / 6 * (x1 + 2 * x2 + 2 * x3 + x4), y + h / 6 * (y1 + 2 * y2 + 2 * y3 + y4)
  end
  return x, y
end
local function short(x) return (string.format("%.3f", x):gsub("0+$", "")) end
for _, name in ipairs({ "pendulum", "oscillator" }) do
  system = name
  local x, y = solve(1, 0, 0.002, 60000)
  print("[" .. short(x) .. ", " .. short(y) .. "]")
end
