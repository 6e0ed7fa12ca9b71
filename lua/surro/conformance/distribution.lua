local expect = require "surro.conformance.expect"
local samples = require "surro.conformance.samples"
local surro = require "surro"

local NODES = 20000

---@param spec table
---@param check conformance.Check
return function(spec, check)
    local inputs = surro.inputs { spec }
    local law, p = inputs[1], samples.array(NODES, function(i) return (i - 0.5) / NODES end)
    local x = inputs:quantile(p):column(1)

    check("quantiles rise from one end of the support to the other", function()
        expect.near(inputs:quantile { 0, 1 }, { law.lower, law.upper }, 1e-12 * law.sd)
        for i = 1, NODES do
            expect.between(x[i], x[i - 1] or law.lower, law.upper, "quantile")
        end
    end)

    check("the cdf undoes the quantile, and is 0 and 1 far outside", function()
        local back = inputs:cdf(x):column(1)
        expect.near(inputs:quantile(back), x, 1e-7 * law.sd, "quantile of cdf")
        for i = 1, NODES do
            expect.between(back[i], p[i] - 1e-9, 1, "cdf of quantile")
        end
        expect.near(inputs:cdf { -1e300, 1e300 }, { 0, 1 }, 0)
    end)

    check("mean and sd are those of the quantiles", function()
        local mean, squares = 0, 0
        for _, value in ipairs(x) do
            mean, squares = mean + (value - law.mean) / NODES, squares + (value - law.mean) ^ 2 / NODES
        end
        expect.near({ mean, math.sqrt(squares) }, { 0, law.sd }, 0.01 * law.sd)
    end)

    if law.sd > 0 then
        check("the pdf is the slope of the cdf", function()
            local at, scale = inputs:quantile { 0.11, 0.37, 0.52, 0.83 }, { law.sd / 100 }
            local slopes = samples.differences(function(moved) return inputs:cdf(moved):column(1) end, at, scale)
            expect.near(samples.scaled(inputs:pdf(at), scale), slopes, 1e-5 * expect.size(slopes))
            expect.near(inputs:pdf { -1e300, 1e300 }, { 0, 0 }, 0)
        end)
    end
end
