-- Rosenbrock's curved valley, a polynomial of degree 4.
local exact = require "surro.functions.exact"

local m2, m4, m6, m8 = 2 ^ 2 / 3, 2 ^ 4 / 5, 2 ^ 6 / 7, 2 ^ 8 / 9 -- the moments of an input
local of_square = m4 - m2 ^ 2 -- the variance of x^2

return exact.sum {
    law = { "uniform", min = -2, max = 2 },
    count = 2,
    f = function(x) return 100 * (x[2] - x[1] ^ 2) ^ 2 + (1 - x[1]) ^ 2 end,
    mean = 100 * (m2 + m4) + 1 + m2,
    effects = {
        { 1, variance = 100 ^ 2 * (m8 - m4 ^ 2) + 200 * (m6 - m4 * m2) + of_square + 4 * m2 }, -- 100 x^4 + x^2 - 2 x
        { 2, variance = 100 ^ 2 * of_square + 200 ^ 2 * m2 ^ 3 }, -- 100 y^2 - 200 m2 y
        { 1, 2, variance = 200 ^ 2 * of_square * m2 }, -- -200 (x^2 - m2) y
    },
}
