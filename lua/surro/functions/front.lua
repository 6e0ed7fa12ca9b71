-- A steep front across a smooth surface.
local exact = require "surro.functions.exact"

-- Enough for round-off, and a panel ends at 0.2, where the second derivative jumps.
local PANELS = 10000

---A factor with its moments on [-1, 1], by Simpson's rule.
---@param f fun(x: number): number
---@return table
local function factor(f)
    local mean, mean_square = 0, 0
    for i = 0, 2 * PANELS do
        local weight = (i % (2 * PANELS) == 0 and 1 or i % 2 == 1 and 4 or 2) / (6 * PANELS)
        local value = f(i / PANELS - 1)
        mean, mean_square = mean + weight * value, mean_square + weight * value ^ 2
    end
    return { f = f, mean = mean, variance = mean_square - mean ^ 2 }
end

return exact.product({ "uniform", min = -1, max = 1 }, {
    factor(function(x)
        local across = 10 * x - 2
        return across * math.abs(across) / (1 + across ^ 2) * math.cos(5 * x ^ 2)
    end),
    factor(function(x) return math.cos(x ^ 2) * (3 - x) ^ 2 end),
})
