-- What is true of a test function, by brute force that uses no model.
local runs = require "support.runs"

local truth = {}

-- First-order and total indices by the pick-and-freeze estimators of Saltelli and Jansen, with the mean and sd.
function truth.indices(case, n)
    local d = #case.inputs
    local u = surro.design(runs.array(2 * d, function() return "uniform" end), { "sobol", n = n, seed = 77 })
    local function half(first)
        return case.inputs:quantile(surro.matrix(u:select(runs.array(d, function(k) return first + k end)),
            case.inputs.names))
    end
    local A, B, centre = half(0), half(d), case.f(case.inputs:quantile { runs.array(d,
        function() return 0.5 end) }:row(1))
    local first, total, sum, squares = runs.array(d, function() return 0 end), runs.array(d, function() return 0 end),
        0, 0
    for i = 1, n do
        local a, b = A:row(i), B:row(i)
        local at_a, at_b = case.f(a) - centre, case.f(b) - centre
        sum, squares = sum + at_a + at_b, squares + at_a ^ 2 + at_b ^ 2
        for k = 1, d do
            a[k], b[k] = b[k], a[k]
            local change = case.f(a) - centre - at_a
            a[k], b[k] = b[k], a[k]
            first[k], total[k] = first[k] + at_b * change, total[k] + change ^ 2 / 2
        end
    end
    local variance = squares / (2 * n) - (sum / (2 * n)) ^ 2
    for k = 1, d do
        first[k], total[k] = first[k] / n / variance, total[k] / n / variance
    end
    return { first = first, total = total, mean = centre + sum / (2 * n), sd = math.sqrt(variance) }
end

-- A function that gives the value which the output stays under with a probability.
function truth.quantiles(case, n)
    local x = surro.design(case.inputs, { "sobol", n = n, seed = 78 })
    local values = runs.array(n, function(i) return case.f(x:row(i)) end)
    table.sort(values)
    return function(p)
        local i = math.floor(p * n + 0.5)
        return values[i] < values[i + 1] and (values[i] + values[i + 1]) / 2 or nil -- none on a plateau
    end
end

return truth
