local format = require "surro.format"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

for _, case in ipairs(system.reference("laws").bounded) do
    tap.test(format.literal(case.spec) .. " has SciPy's moments, and its cdf undoes its quantile", function()
        local inputs, p = surro.inputs { case.spec }, { 1e-4, 0.3, 0.9, 1 - 1e-4 }
        tap.near({ inputs[1].mean, inputs[1].sd }, case.moments, 1e-9 * case.moments[2])
        tap.near(inputs:cdf(inputs:quantile(p)), p, 1e-11)
    end)
end

tap.test("one-sided bounds survive saving and loading", function()
    local inputs = surro.inputs {
        { "normal", bounds = { 0, math.huge } }, { "normal", bounds = { -math.huge, 0 } } }
    local model = runs.fit({ inputs = inputs, f = function(x) return x[1] - x[2] end }, 20, 1, "pce")
    model:save("m.json")
    local loaded = surro.load("m.json")
    tap.near(loaded:predict { { 9, -1 }, { -1, 2 } }, { 10, -3 }, 1e-12)
    tap.near({ loaded:moments().mean, loaded:moments().variance },
        { 4 / math.sqrt(2 * math.pi), 2 - 4 / math.pi }, 1e-12)
    tap.near({ inputs[1].spec.bounds, inputs[2].lower, inputs[2].upper }, { 0, math.huge, -math.huge, 0 }, 0)
    tap.contains(tostring(inputs), "bounds = { -math.huge, 0 }")
end)

tap.test("folds that share the rule of a law validate alike on 1 and 2 threads", function()
    system.write("study.lua", [[
        local inputs = surro.inputs { { "gamma", shape = 2 }, { "normal", bounds = { 0, 2 } } }
        local x = surro.design(inputs, { "lhs", n = 40, seed = 1 })
        local y = surro.evaluate(function(at) return math.sqrt(at[1] + at[2]) end, x)
        print(surro.fit(x, y, { "pce", basis = "stieltjes" }, inputs):validate().rel_mse)]])
    local alone = system.output("OMP_NUM_THREADS=1 surro study.lua")
    tap.between(tonumber(alone), 0, 0.05)
    tap.equal(system.output("OMP_NUM_THREADS=2 surro study.lua"), alone)
end)

tap.test("bounds that cut nothing change nothing", function()
    local inputs = surro.inputs {
        { "gamma", shape = 4, bounds = { -1, math.huge } }, { "fixed", value = 7, bounds = { 7, 8 } } }
    tap.near({ inputs[1].lower, inputs[1].mean, inputs[1].sd, inputs[2].mean, inputs[2].sd }, { 0, 4, 2, 7, 0 }, 0)
end)

tap.test("bounds on a discrete law keep the values on them, and move in from between values", function()
    local function within(low, high)
        local law = surro.inputs {
            { "empirical", sample = { 1, 2, 2, 5, 8 }, interpolate = false, bounds = { low, high } } }[1]
        return { law.lower, law.upper, law.mean, law.sd }
    end
    tap.near({ within(2, 5), within(1.5, 6) }, { { 2, 5, 3, math.sqrt(2) }, { 2, 5, 3, math.sqrt(2) } }, 1e-14)
    tap.near(within(4, 6), { 5, 5, 5, 0 }, 0)
    tap.near(within(1.5, 3), { 2, 2, 2, 0 }, 0)
    tap.fails("hold too little of its probability (0)", within, 3, 4)
end)

tap.test("wrong bounds are refused, naming the input", function()
    for message, spec in pairs {
        ["'bounds' must be two numbers"] = { "normal", bounds = 3 },
        ["the first of 'bounds' (2) must be less than the second (1)"] = { "normal", bounds = { 2, 1 } },
        ["'bounds' must be one or more numbers in [-inf, inf]"] = { "normal", bounds = { 0, 0 / 0 } },
        ["the bounds 40 to inf hold too little of its probability"] = { "normal", bounds = { 40, math.huge } },
        ["the bounds 0 to 1e-12 hold too little"] = { "normal", bounds = { 0, 1e-12 } },
    } do
        tap.fails("input 'x1': distribution 'normal': " .. message, surro.inputs, { spec })
    end
    tap.fails("the bounds 2 to 3 leave nothing of its range, 0 to 1",
        surro.inputs, { { "uniform", bounds = { 2, 3 } } })
    tap.fails("'mean' must be a number, not inf", surro.inputs, { { "normal", mean = math.huge } })
end)

tap.done()
