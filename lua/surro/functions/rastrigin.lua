-- Rastrigin's rippled bowl, in the variant of Schöbi et al. (51).
local exact = require "surro.functions.exact"

local OMEGA = 2 * math.pi

---@param x number
---@return number
local function ripple(x)
    return 5 * math.cos(OMEGA * x) - x ^ 2
end

-- The mean of cos(omega x). Its covariance with x^2 is -omega^2 times this.
local cosine = math.exp(-OMEGA ^ 2 / 2)
local variance = 25 * (1 - cosine ^ 2) ^ 2 / 2 + 2 + 10 * OMEGA ^ 2 * cosine

return exact.sum {
    law = { "normal", mean = 0, sd = 1 },
    count = 2,
    f = function(x) return 10 + ripple(x[1]) + ripple(x[2]) end,
    mean = 10 + 2 * (5 * cosine - 1),
    effects = { { 1, variance = variance }, { 2, variance = variance } },
}
