-- Integrals for the suites, by a rule that owes nothing to the methods under test.
local samples = require "surro.conformance.samples"

local quadrature = {}

local REACH = 3.1

---The tanh-sinh rule on 0 to 1. On probabilities, it follows a law far into its tails.
---@param count integer
---@return number[] nodes
---@return number[] weights
function quadrature.rule(count)
    local nodes, weights, step = {}, {}, 2 * REACH / count
    for i = 1, count do
        local t = (i - 0.5) * step - REACH
        local e = math.exp(-math.pi * (math.exp(t) - math.exp(-t)) / 2)
        nodes[i] = 1 / (1 + e)
        weights[i] = step * math.pi * (math.exp(t) + math.exp(-t)) / 2 * e / (1 + e) ^ 2
    end
    return nodes, weights
end

---The weighted products of each pair of columns, less the identity: 0 if they are orthonormal.
---@param values surro.Matrix
---@param weights number[]
---@return surro.Matrix
function quadrature.overlaps(values, weights)
    local columns = samples.array(select(2, values:size()), function(k) return values:column(k) end)
    return samples.matrix(#columns, #columns, function(j, k)
        local a, b, sum = columns[j], columns[k], j == k and -1 or 0
        for i, weight in ipairs(weights) do
            sum = sum + weight * a[i] * b[i]
        end
        return sum
    end)
end

return quadrature
