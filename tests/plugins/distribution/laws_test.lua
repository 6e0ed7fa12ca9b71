local system = require "support.system"
local tap = require "support.tap"

tap.test("normal quantiles equal SciPy's, far into the tails", function()
    local reference = system.reference("normal")
    for i, z in ipairs(surro.inputs { "normal" }:quantile(reference.p):column(1)) do
        tap.near(z, reference.quantiles[i], 1e-14 * math.abs(z))
    end
end)

tap.test("a wrong law is an error where it is defined, naming the input", function()
    tap.fails("input 'width': distribution 'uniform': min (5) must be less than max (2)", surro.inputs,
        { { "uniform", min = 5, max = 2, name = "width" } })
    tap.fails("input 'x2': distribution 'normal': 'sd' must be a number in (0, inf), not -1", surro.inputs,
        { "uniform", { "normal", sd = -1 } })
    tap.fails("no finite mean and deviation", surro.inputs, { { "uniform", min = -1e308, max = 1e308 } })
    tap.fails("two inputs are named 'x2'", surro.inputs, { { "normal", name = "x2" }, "normal" })
end)

tap.test("a fixed input stays at its value, and must do so in the runs", function()
    local inputs = { "uniform", { "fixed", value = 7 } }
    tap.near(surro.design(inputs, { "sobol", n = 2 }):column(2), { 7, 7 }, 0)
    tap.fails("'x2' varies in the runs", surro.fit, { { 0, 7 }, { 1, 7 }, { 0.5, 8 } }, { 1, 2, 3 }, "pce", inputs)
end)

tap.done()
