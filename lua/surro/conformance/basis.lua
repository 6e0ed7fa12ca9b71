local core = require "surro.core"
local expect = require "surro.conformance.expect"
local format = require "surro.format"
local matrix = require "surro.matrix"
local samples = require "surro.conformance.samples"
local surro = require "surro"

local DEGREE, NODES, REACH = 4, 800, 3.1

---The tanh-sinh rule on probabilities, which follows a law far into its tails.
---@return number[] nodes
---@return number[] weights
local function quadrature()
    local nodes, weights, step = {}, {}, 2 * REACH / NODES
    for i = 1, NODES do
        local t = (i - 0.5) * step - REACH
        local e = math.exp(-math.pi * (math.exp(t) - math.exp(-t)) / 2)
        nodes[i] = 1 / (1 + e)
        weights[i] = step * math.pi * (math.exp(t) + math.exp(-t)) / 2 * e / (1 + e) ^ 2
    end
    return nodes, weights
end

---@param values surro.Matrix
---@param weights number[]
---@return surro.Matrix
local function gram(values, weights)
    local count = select(2, values:size())
    return samples.matrix(count, count, function(j, k)
        local a, b, sum = values:column(j), values:column(k), 0
        for i, weight in ipairs(weights) do
            sum = sum + weight * a[i] * b[i]
        end
        return sum
    end)
end

---@param spec table?
---@param law table
---@param check conformance.Check
local function check_with_law(spec, law, check)
    local inputs, under = surro.inputs { law }, " under " .. format.literal(law)
    local some = inputs:quantile { 0.07, 0.31, 0.58, 0.9 }
    ---@param x surro.Rows
    ---@param degree integer?
    ---@return { values: surro.Matrix, derivatives: surro.Matrix }
    local function probe(x, degree)
        return core.probe_basis(spec, inputs, degree or DEGREE, matrix.new(x))
    end

    check("starts with 1 and is orthonormal" .. under, function()
        local nodes, weights = quadrature()
        local products = gram(probe(inputs:quantile(nodes)).values, weights)
        expect.near(probe(some).values:column(1), { 1, 1, 1, 1 }, 1e-12)
        expect.near(products, samples.matrix(#products, #products, function(j, k) return j == k and 1 or 0 end), 1e-3)
    end)

    check("does not depend on the degree asked for" .. under, function()
        expect.near(probe(some, 2).values, probe(some).values:select { 1, 2, 3 }, 1e-9)
    end)

    check("has the derivatives of its values" .. under, function()
        local derivatives, scale = probe(some).derivatives, { inputs[1].sd }
        for k = 1, select(2, derivatives:size()) do
            local slopes = samples.differences(function(x) return probe(x).values:column(k) end, some, scale)
            expect.near(samples.scaled(derivatives:select(k), scale), slopes, 1e-4 * (1 + expect.size(slopes)))
        end
    end)
end

---@param spec table
---@param check conformance.Check
return function(spec, check)
    check_with_law(spec, { "uniform", min = 2, max = 7 }, check)
    check_with_law(spec, { "normal", mean = -30, sd = 4 }, check)
end
