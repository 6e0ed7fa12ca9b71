-- The cases that the reference values of Pronzato (2017) are for.
local exact = require "surro.functions.exact"
local runs = require "support.runs"

local pronzato = {}

local BITS = 12

-- Direction integers. The third axis, of x^2 + x + 1, starts at 1, 1 here, and at 1, 3 in Joe and Kuo's table.
local function directions(third)
    local m = { runs.array(BITS, function() return 1 end), { 1 }, { 1, third } }
    for j = 2, BITS do
        m[2][j] = 2 * m[2][j - 1] ~ m[2][j - 1]
        m[3][j] = m[3][j] or 2 * m[3][j - 1] ~ 4 * m[3][j - 2] ~ m[3][j - 2]
    end
    return m
end

-- Sobol' points in natural order, from the origin or from `first`, for up to three inputs.
function pronzato.points(inputs, n, first, third)
    local m = directions(third or 1)
    inputs = surro.inputs(inputs)
    return inputs:quantile(runs.matrix(n, #inputs, function(i, k)
        local index, bits = i - 1 + (first or 0), 0
        for j = 1, BITS do
            bits = bits ~ (index >> (j - 1) & 1) * m[k][j] << (BITS - j)
        end
        return bits / 2 ^ BITS
    end))
end

-- Sobol's g-function with these coefficients, or with 1, 2, ... for so many inputs.
function pronzato.g(a)
    a = type(a) == "table" and a or runs.array(a, function(k) return k end)
    return exact.product({ "uniform", min = 0, max = 1 }, runs.array(#a, function(k)
        return { f = function(x) return (math.abs(4 * x - 2) + a[k]) / (1 + a[k]) end,
            mean = 1, variance = 1 / (3 * (1 + a[k]) ^ 2) }
    end))
end

-- The paper's model, with any other options, of a case at the first n points or at these.
function pronzato.fit(case, points, options)
    local spec = { "blm", preset = "paper" }
    for name, value in pairs(options or {}) do
        spec[name] = value
    end
    local x = type(points) == "number" and pronzato.points(case.inputs, points) or points
    return surro.fit(x, surro.evaluate(case.f, x), spec, case.inputs)
end

-- The deviation behind a normal 95% interval that is not cut off above.
function pronzato.sd(value, interval)
    return (interval.high - value) / 1.959963984540054
end

-- A matrix as the option `points` takes it.
function pronzato.flat(x)
    local columns = select(2, x:size())
    return runs.array(#x * columns, function(i) return x:get((i - 1) // columns + 1, (i - 1) % columns + 1) end)
end

return pronzato
