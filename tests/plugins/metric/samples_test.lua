local samples = require "surro.conformance.samples"
local system = require "support.system"
local tap = require "support.tap"

local reference = system.reference("stochastic")

for _, case in ipairs(reference.samples) do
    tap.test(("samples of %d and %d compare as in SciPy, either way round"):format(#case.a, #case.b), function()
        for _, name in ipairs { "intersection", "hellinger", "jensen_shannon", "ks", "ks_p_value" } do
            local spec = { name, bins = not name:find("^ks") and case.bins or nil }
            tap.near({ surro.metric(spec, case.a, case.b), surro.metric(spec, case.b, case.a) },
                { case[name], case[name] }, 1e-10 * case[name], name)
        end
    end)
end

tap.test("the p-value of large samples is near the exact one", function()
    local a, b = samples.array(20000, function(i) return i end), samples.array(20000, function(i) return i + 249.5 end)
    tap.near(surro.metric("ks_p_value", a, b), reference.large, 0.01 * reference.large)
    tap.near(surro.metric("ks_p_value", a, a), 1, 0)
end)

tap.test("samples that do not overlap reach the bounds, over any range", function()
    for name, bound in pairs { intersection = 0, hellinger = 1, jensen_shannon = 1, ks = 1 } do
        tap.near(surro.metric(name, { -1.7e308, -1e308 }, { 1.7e308 }), bound, 1e-15, name)
    end
end)

tap.done()
