-- Ishigami and Homma (1990), with a = 7 and b = 0.1.
local exact = require "surro.functions.exact"

local pi, sin = math.pi, math.sin

return exact.sum {
    law = { "uniform", min = -pi, max = pi },
    count = 3,
    f = function(x) return sin(x[1]) * (1 + 0.1 * x[3] ^ 4) + 7 * sin(x[2]) ^ 2 end,
    mean = 3.5,
    effects = {
        { 1, variance = (1 + 0.1 * pi ^ 4 / 5) ^ 2 / 2 },
        { 2, variance = 49 / 8 },
        { 1, 3, variance = 0.01 * pi ^ 8 * 8 / 225 },
    },
}
