local core = require "surro.core"
local expect = require "surro.conformance.expect"
local format = require "surro.format"
local matrix = require "surro.matrix"
local quadrature = require "surro.conformance.quadrature"
local samples = require "surro.conformance.samples"
local surro = require "surro"

local DEGREE, NODES = 4, 800

local LAWS = {
    { "uniform", min = 2, max = 7 },
    { "normal", mean = -30, sd = 4 },
    { "normal", mean = 1, sd = 2, bounds = { 0, math.huge } },
    { "lognormal", mean = 50, sd = 5 },
    { "loguniform", min = 0.1, max = 10 },
    { "gamma", shape = 3, scale = 2 },
    { "beta", alpha = 2, beta = 4, min = -1, max = 5 },
    { "triangular", mode = 0.4, bounds = { 0.1, 0.8 } },
}

---@param values surro.Matrix a column a function, at the nodes of a rule
---@param weights number[]
local function expect_orthonormal(values, weights)
    local overlaps = quadrature.overlaps(values, weights)
    for j = 1, #overlaps do
        for k = 1, j do
            local excess, expected = overlaps:get(j, k), j == k and 1 or 0
            assert(math.abs(excess) <= 1e-3, ("the mean of function %d times function %d is %.4g, not %d"):format(
                k - 1, j - 1, expected + excess, expected))
        end
    end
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
        local nodes, weights = quadrature.rule(NODES)
        expect.near(probe(some).values:column(1), { 1, 1, 1, 1 }, 1e-12, "function 0")
        expect_orthonormal(probe(inputs:quantile(nodes)).values, weights)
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
    for _, law in ipairs(LAWS) do
        check_with_law(spec, law, check)
    end
end
