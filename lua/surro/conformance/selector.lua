local core = require "surro.core"
local expect = require "surro.conformance.expect"
local matrix = require "surro.matrix"
local samples = require "surro.conformance.samples"
local surro = require "surro"

local DEGREES = matrix.new { { 0, 0 }, { 1, 0 }, { 0, 1 }, { 2, 0 }, { 0, 2 }, { 1, 1 }, { 3, 0 }, { 0, 3 }, { 2, 1 } }

---@param values number[]
---@return surro.Matrix
local function standardised(values)
    local mean, squares = 0, 0
    for _, value in ipairs(values) do
        mean, squares = mean + value / #values, squares + value ^ 2 / #values
    end
    return samples.matrix(#values, 1, function(i) return (values[i] - mean) / math.sqrt(squares - mean ^ 2) end)
end

---@param spec table
---@param check conformance.Check
return function(spec, check)
    local x, inputs = samples.unit(40, 2, 1), surro.inputs { "uniform" }
    local first = core.probe_basis(nil, inputs, 3, x:select(1)).values
    local second = core.probe_basis(nil, inputs, 3, x:select(2)).values
    local columns = samples.matrix(#x, #DEGREES, function(i, t)
        return first:get(i, DEGREES:get(t, 1) + 1) * second:get(i, DEGREES:get(t, 2) + 1)
    end)
    local y = standardised(samples.array(#x, function(i) return 2 * columns:get(i, 3) - columns:get(i, 6) end))

    check("keeps the terms that make the output", function()
        local order, kept = core.probe_selector(spec, DEGREES, columns, y, false)
        local found = {}
        for i = 1, kept > 0 and kept or #order do
            found[order[i]] = true
        end
        assert(found[3] and found[6], "it ranks " .. table.concat(order, " ") .. ", and the terms are 3 and 6")
    end)

    check("keeps the same terms when it is asked for the whole path", function()
        local order, kept = core.probe_selector(spec, DEGREES, columns, y, false)
        local whole = core.probe_selector(spec, DEGREES, columns, y, true)
        expect.near({ table.unpack(whole, 1, kept) }, { table.unpack(order, 1, kept) }, 0)
    end)

    check("recovers a polynomial in a chaos, also with dependent candidates", function()
        local two_level = samples.matrix(#x, 2, function(i, k) return k == 1 and x:get(i, 1) or i % 2 end)
        for _, at in ipairs { x, two_level } do
            local truth = surro.evaluate(function(p) return 1 + 3 * p[1] ^ 2 - p[1] * p[2] end, at)
            local model = surro.fit(at, truth, { "pce", selector = spec, degree = 3, q = 1 })
            expect.near(model:predict(at), truth, 1e-8)
        end
    end)
end
