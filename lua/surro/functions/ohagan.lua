-- Oakley and O'Hagan (2004): a quadratic form plus a line and a wave in each of 15 normal inputs.
local CONSTANTS = require "surro.functions.ohagan_constants"
local exact = require "surro.functions.exact"

---@param x number[]
---@return number
local function f(x)
    local sum = 0
    for i, input in ipairs(CONSTANTS) do
        local slope = input.linear
        for j, coefficient in ipairs(input.quadratic) do
            slope = slope + coefficient * x[j]
        end
        sum = sum + slope * x[i] + input.sine * math.sin(x[i]) + input.cosine * math.cos(x[i])
    end
    return sum
end

-- The mean of cos x, and so the covariance of x with sin x, and that of -x^2 with cos x.
local COSINE = math.exp(-0.5)

local mean, effects = 0, {}
for i, input in ipairs(CONSTANTS) do
    local linear, sine, cosine, square = input.linear, input.sine, input.cosine, input.quadratic[i]
    local odd = linear ^ 2 + 2 * linear * sine * COSINE + sine ^ 2 * (1 - COSINE ^ 4) / 2
    local even = 2 * square ^ 2 - 2 * square * cosine * COSINE + cosine ^ 2 * (1 - COSINE ^ 2) ^ 2 / 2
    mean = mean + square + cosine * COSINE
    effects[#effects + 1] = { i, variance = odd + even }
    for j = 1, i - 1 do
        effects[#effects + 1] = { i, j, variance = (input.quadratic[j] + CONSTANTS[j].quadratic[i]) ^ 2 }
    end
end

return exact.sum { law = { "normal", mean = 0, sd = 1 }, count = #CONSTANTS, f = f, mean = mean, effects = effects }
