-- A random city, and the path-loss exponent of an antenna in it. This is our own simple simulator,
-- not the ray tracer of Azzi et al. (2018): only the three inputs and their ranges, the antenna's
-- height and frequency, the receivers' height and the fit of equation (1) are theirs.
--
-- The city is a lattice of square buildings of random heights, each on a block of its own. Anisotropy
-- turns each building by a random angle, so that at 0 the streets are straight. A receiver at a
-- crossing gets the free-space power, less the knife-edge loss of the roof that is most in the way.
local city = {}

city.inputs = surro.inputs {
    { "uniform", min = 10, max = 20, name = "street_width" }, -- m
    { "uniform", min = 9, max = 18, name = "building_height" }, -- m, on average
    { "uniform", min = 0, max = 1, name = "anisotropy" },
}

local REACH, SIDE, RECEIVERS = 4, 35, 40 -- blocks on each side of the antenna; a building's side in m
local ANTENNA, RECEIVER, WAVELENGTH = 30, 1.5, 3e8 / 2.6e9 -- m

---@alias city.Building { x: number, y: number, height: number, cos: number, sin: number }

---It draws the same count of random numbers whatever the inputs, so a seed is one city that they deform.
---@param x table<string, number>
---@return city.Building[]
local function build(x)
    local buildings, pitch = {}, SIDE + x.street_width
    for i = 0.5 - REACH, REACH do
        for j = 0.5 - REACH, REACH do
            local angle = x.anisotropy * (math.random() - 0.5) * math.pi / 6
            buildings[#buildings + 1] = { x = i * pitch, y = j * pitch, cos = math.cos(angle), sin = math.sin(angle),
                height = x.building_height * (0.5 + math.random()) }
        end
    end
    return buildings
end

---The shares of the way, as an interval, over which one coordinate is within a building's walls.
---@param start number
---@param step number
---@return number enter
---@return number leave
local function between_walls(start, step)
    local a, b = (-SIDE / 2 - start) / step, (SIDE / 2 - start) / step
    return math.min(a, b), math.max(a, b)
end

---The share of the way from the antenna to (x, y) at which the ray leaves a building's ground, if it does.
---@param b city.Building
---@param x number
---@param y number
---@return number?
local function far_edge(b, x, y)
    local enter_u, leave_u = between_walls(-b.x * b.cos - b.y * b.sin, x * b.cos + y * b.sin)
    local enter_v, leave_v = between_walls(b.x * b.sin - b.y * b.cos, y * b.cos - x * b.sin)
    local leave = math.min(leave_u, leave_v)
    return math.max(enter_u, enter_v) < leave and leave > 0 and leave < 1 and leave or nil
end

---In dB, relative to that at 1 m in free space.
---@param buildings city.Building[]
---@param x number
---@param y number
---@return number power
---@return number distance
local function received(buildings, x, y)
    local distance, worst = math.sqrt(x ^ 2 + y ^ 2 + (ANTENNA - RECEIVER) ^ 2), -math.huge
    for _, building in ipairs(buildings) do
        local t = far_edge(building, x, y)
        if t then -- Fresnel's parameter of the roof's edge
            local above_ray = building.height - (ANTENNA + t * (RECEIVER - ANTENNA))
            worst = math.max(worst, above_ray * math.sqrt(2 / (WAVELENGTH * distance * t * (1 - t))))
        end
    end
    local loss = worst > -0.78 and 6.9 + 20 * math.log(math.sqrt((worst - 0.1) ^ 2 + 1) + worst - 0.1, 10) or 0
    return -20 * math.log(distance, 10) - loss, distance
end

---The exponent alpha of P(d) = c - 10 alpha log10(d), by least squares over random receivers.
---@param x table<string, number>
---@param seed integer
---@return number
function city.path_loss_exponent(x, seed)
    math.randomseed(seed)
    local buildings, pitch = build(x), SIDE + x.street_width
    local sum_u, sum_p, sum_uu, sum_up = 0, 0, 0, 0
    for _ = 1, RECEIVERS do
        local east = math.random(-REACH, REACH) * pitch + (math.random() - 0.5) * x.street_width / 2
        local north = math.random(-REACH, REACH) * pitch + (math.random() - 0.5) * x.street_width / 2
        local power, distance = received(buildings, east, north)
        local u = -10 * math.log(distance, 10)
        sum_u, sum_p, sum_uu, sum_up = sum_u + u, sum_p + power, sum_uu + u * u, sum_up + u * power
    end
    return (RECEIVERS * sum_up - sum_u * sum_p) / (RECEIVERS * sum_uu - sum_u ^ 2)
end

return city
