-- Sobol's g-function: a kink in the middle of each input, which matters less as its c grows.
local exact = require "surro.functions.exact"

local FIRST_C, LATER_C = { 1, 2, 5, 10, 20, 50, 100 }, 500

---@param count integer of inputs
---@return surro.TestFunction
return function(count)
    local factors = {}
    for k = 1, count do
        local c = FIRST_C[k] or LATER_C
        factors[k] = {
            f = function(x) return (math.abs(4 * x - 2) + c) / (1 + c) end,
            mean = 1,
            variance = 1 / (3 * (1 + c) ^ 2),
        }
    end
    return exact.product({ "uniform", min = 0, max = 1 }, factors)
end
