local arguments = require "surro.arguments"
local expect = require "surro.conformance.expect"
local samples = require "surro.conformance.samples"
local surro = require "surro"

-- On [-1, 1]^3, 1 + a + 2 b + 3 a c has the partial variances 1/3, 4/3 and, for a with c, 1.
local SIDE = { "uniform", min = -1, max = 1 }
local INPUTS, VARIANCE = { SIDE, SIDE, SIDE }, 8 / 3

---The indices from the first model that the method takes.
---@param spec table
---@return surro.Indices
local function analyse(spec)
    local x = surro.design(INPUTS, { "lhs", n = 100, seed = 1 })
    local y = surro.evaluate(function(p) return 1 + p[1] + 2 * p[2] + 3 * p[1] * p[3] end, x)
    local options, problems = arguments.spec(spec), {}
    options.groups = { { 1, 3 }, { 2, 3 } }
    local candidates = { "pce" }
    for _, method in ipairs(surro.plugins("model")) do
        candidates[#candidates + 1] = method.examples[1]
    end
    for _, model in ipairs(candidates) do
        local done, result = pcall(function() return surro.fit(x, y, model, INPUTS):sobol(options) end)
        if done then
            return result
        end
        arguments.pass_on_interrupt(result)
        problems[#problems + 1] = result
    end
    error("it takes no model: " .. problems[1], 0)
end

---@param spec table
---@param check conformance.Check
return function(spec, check)
    local result, tolerance = analyse(spec), 0.01

    check("finds the moments", function()
        expect.near({ result.mean, result.variance }, { 1, VARIANCE }, tolerance * VARIANCE)
    end)

    check("finds first-order, total and second-order indices", function()
        expect.near(result.first, { 1 / 8, 1 / 2, 0 }, tolerance, "first")
        expect.near(result.total, { 1 / 2, 1 / 2, 3 / 8 }, tolerance, "total")
        local second = samples.matrix(3, 3, function(i, j) return result.second[i][j] or 0 end) -- false has no term
        expect.near(second, { { 0, 0, 3 / 8 }, { 0, 0, 0 }, { 3 / 8, 0, 0 } }, tolerance, "second")
    end)

    check("finds the indices of groups", function()
        local first, second = table.unpack(result.groups)
        expect.near({ first.closed, first.total, second.closed, second.total }, { 0.5, 0.5, 0.5, 7 / 8 }, tolerance)
    end)

    if result.first_interval then
        check("has intervals around its estimates", function()
            for k = 1, 3 do
                expect.between(result.first[k], result.first_interval[k].low, result.first_interval[k].high)
                expect.between(result.total[k], result.total_interval[k].low, result.total_interval[k].high)
            end
        end)
    end
end
