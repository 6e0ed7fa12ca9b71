-- The toy process of Azzi et al. (2018), equation (18).
local process = {}

local SIDE = { "uniform", min = 0, max = 2 }
process.inputs = surro.inputs { SIDE, SIDE, SIDE }

---The seed alone fixes the three random numbers, so it gives the same ones at every point.
---@param x number[]
---@param seed integer
---@return number
function process.simulate(x, seed)
    math.randomseed(seed)
    local normal = math.sqrt(-2 * math.log(1 - math.random())) * math.cos(2 * math.pi * math.random())
    local rate, weight = 1 + math.random(), math.random()
    return 100 * normal * (math.exp(x[1] * rate) / 10 + x[2] * x[3] * weight)
end

---A design, and the runs at it. Each value of `draw` has other points and other seeds.
---@param design string
---@param points integer
---@param count integer of seeds
---@param draw integer
---@return surro.Matrix x
---@return surro.Matrix y
function process.runs(design, points, count, draw)
    local x, seeds = surro.design(process.inputs, { design, n = points, seed = draw }), {}
    for k = 1, count do
        seeds[k] = (draw - 1) * count + k
    end
    return x, surro.evaluate(process.simulate, x, { seeds = seeds })
end

return process
