local expect = require "surro.conformance.expect"
local samples = require "surro.conformance.samples"
local surro = require "surro"

---@param spec table
---@param check conformance.Check
return function(spec, check)
    local truth, scatter = samples.unit(200, 1, 1):column(1), samples.unit(200, 1, 2):column(1)
    ---The errors differ from row to row, since a correlation does not see a common shift.
    ---@param offset number
    ---@return number[]
    local function shifted(offset)
        return samples.array(#truth, function(i) return truth[i] + offset * (0.5 + scatter[i]) end)
    end

    check("moves one way as the error grows", function()
        local perfect, near, far = surro.metric(spec, truth, truth), surro.metric(spec, truth, shifted(0.15)),
            surro.metric(spec, truth, shifted(0.7))
        assert((near - perfect) * (far - near) > 0, ("it gives %g, %g, %g"):format(perfect, near, far))
    end)

    check("does not depend on the order of the rows", function()
        local order = samples.array(#truth, function(i) return #truth + 1 - i end)
        local a, b = surro.matrix(truth), surro.matrix(shifted(0.15))
        expect.near(surro.metric(spec, a:rows(order), b:rows(order)), surro.metric(spec, a, b), 1e-12)
    end)

    check("finds a constant that is met as perfect as any other match", function()
        expect.near(surro.metric(spec, { 3, 3, 3 }, { 3, 3, 3 }), surro.metric(spec, truth, truth), 1e-12)
    end)
end
