local format = require "surro.format"
local system = require "support.system"
local tap = require "support.tap"

tap.test("normal quantiles equal SciPy's, far into the tails", function()
    local normal = system.reference("normal")
    for i, z in ipairs(surro.inputs { "normal" }:quantile(normal.p):column(1)) do
        tap.near(z, normal.quantiles[i], 1e-14 * math.abs(z))
    end
end)

local reference = system.reference("laws")

local function near_in_ratio(actual, expected, tolerance, what)
    tap.near(actual, expected, tolerance * expected, what)
end

for _, case in ipairs(reference.whole) do
    tap.test(format.literal(case.spec) .. " equals SciPy's law, far into both tails", function()
        local inputs = surro.inputs { case.spec }
        tap.near({ inputs[1].mean, inputs[1].sd }, case.moments, 1e-12 * case.moments[1])
        for i, x in ipairs(case.x) do
            near_in_ratio(inputs:pdf { x }, case.pdf[i], 1e-9, "pdf")
            near_in_ratio(inputs:cdf { x }, case.cdf[i], 1e-10, "cdf")
            if case.cdf[i] < 0.9999 then
                near_in_ratio(inputs:quantile { case.cdf[i] }, x, 1e-10, "quantile")
            end
            if case.cdf[i] > 0.4 then -- a lower bound divides the density by the upper tail
                local spec = inputs[1].spec
                spec.bounds = { x, math.huge }
                local tail = surro.inputs { spec }
                near_in_ratio(inputs:pdf { x }:get(1, 1) / tail:pdf { x }:get(1, 1), case.survival[i], 1e-10, "tail")
                tap.near(tail:cdf(tail:quantile { 0.1 }), 0.1, 1e-9, "upper quantile")
            end
        end
    end)
end

tap.test("quantiles undo the cdf at the ends of the range of shapes", function()
    local p = { 1e-250, 1e-9, 0.2, 0.5, 0.7, 0.999 }
    for _, spec in ipairs { { "gamma", shape = 1e7 }, { "beta", alpha = 1e7, beta = 1e7 },
        { "beta", alpha = 1, beta = 1e7 }, { "beta", alpha = 1e7, beta = 30 } } do
        local inputs = surro.inputs { spec }
        for i, back in ipairs(inputs:cdf(inputs:quantile(p)):column(1)) do
            near_in_ratio(back, p[i], 1e-8)
        end
    end
    near_in_ratio(surro.inputs { { "beta", alpha = 1, beta = 1e7 } }:quantile { 0.5 }, math.log(2) / 1e7, 1e-7)
end)

tap.test("a lognormal's mean and sd are those of the input itself", function()
    local mean = math.exp(2.5)
    local plain = surro.inputs { { "lognormal", mean = mean, sd = mean * math.sqrt(math.exp(1) - 1) } }
    local logs = surro.inputs { { "lognormal", log_mean = 2, log_sd = 1 } }
    tap.near(plain:quantile { 0.1, 0.5, 0.99 }, logs:quantile { 0.1, 0.5, 0.99 }, 1e-12)
end)

tap.test("a narrow loguniform is nearly uniform", function()
    local law = surro.inputs { { "loguniform", min = 1e9, max = 1e9 + 1 } }[1]
    tap.near({ law.mean, law.sd }, { 1e9 + 0.5, 12 ^ -0.5 }, 1e-6)
end)

tap.test("empirical quantiles equal NumPy's, with and without interpolation", function()
    local case = reference.empirical
    tap.near(surro.inputs { { "empirical", sample = case.sample } }:quantile(case.p), case.linear, 1e-14)
    local steps = surro.inputs { { "empirical", sample = case.sample, interpolate = false } }
    tap.near(steps:quantile(case.p), case.steps, 0)
end)

tap.test("an empirical law takes ties, down to one value", function()
    local inputs = surro.inputs { { "empirical", sample = { 0, 1, 0, 1 } },
        { "empirical", sample = { 0, 1, 0, 1 }, interpolate = false }, { "empirical", sample = { 0.1, 0.1, 0.1 } } }
    tap.near({ inputs[1].mean, inputs[2].mean, inputs[3].mean }, { 0.5, 0.5, 0.1 }, 0)
    tap.near({ inputs[1].sd, inputs[2].sd, inputs[3].sd }, { math.sqrt(7) / 6, 0.5, 0 }, 1e-15)
    tap.near(inputs:cdf { { 0, 0, 0 } }, { 1 / 3, 0.5, 0 }, 0)
end)

tap.test("a wrong law is an error where it is defined, naming the input", function()
    tap.fails("input 'width': distribution 'uniform': min (5) must be less than max (2)", surro.inputs,
        { { "uniform", min = 5, max = 2, name = "width" } })
    tap.fails("input 'x2': distribution 'normal': 'sd' must be a number in (0, inf), not -1", surro.inputs,
        { "uniform", { "normal", sd = -1 } })
    for message, spec in pairs {
        ["'min' must be a number in (0, inf), not 0"] = { "loguniform", min = 0, max = 1 },
        ["min (3) must be less than max (1)"] = { "beta", alpha = 1, beta = 1, min = 3 },
        ["'sd' must be a number in (0, inf), not -1"] = { "lognormal", mean = 1, sd = -1 },
        ["give either 'mean' and 'sd' of the input, or 'log_mean' and 'log_sd'"] = { "lognormal", mean = 1 },
        ["give either 'mean' and 'sd' of the input, or 'log_mean' and 'log_sd' of its logarithm, not a mix"] =
            { "lognormal", mean = 1, log_sd = 1 },
        ["these options give no finite mean"] = { "lognormal", log_mean = 0, log_sd = 50 },
        ["give 'scale' or 'rate', not both"] = { "gamma", shape = 1, scale = 1, rate = 1 },
        ["'shape' must be a number in"] = { "gamma", shape = 0 },
        ["mode (2) must lie from min (0) to max (1)"] = { "triangular", mode = 2 },
        ["'sample' needs at least 2 values"] = { "empirical", sample = { 1 } },
        ["'sample' must be one or more numbers, not inf"] = { "empirical", sample = { 1, math.huge } },
    } do
        spec.name = "load"
        tap.fails(("input 'load': distribution '%s': %s"):format(spec[1], message), surro.inputs, { spec })
    end
    tap.fails("no finite mean and deviation", surro.inputs, { { "uniform", min = -1e308, max = 1e308 } })
    tap.fails("two inputs are named 'x2'", surro.inputs, { { "normal", name = "x2" }, "normal" })
end)

tap.test("a fixed input stays at its value, and must do so in the runs", function()
    local inputs = { "uniform", { "fixed", value = 7 } }
    tap.near(surro.design(inputs, { "sobol", n = 2 }):column(2), { 7, 7 }, 0)
    tap.fails("'x2' varies in the runs", surro.fit, { { 0, 7 }, { 1, 7 }, { 0.5, 8 } }, { 1, 2, 3 }, "pce", inputs)
end)

tap.test("the extreme-value laws may be given by their moments", function()
    local p = { 0.01, 0.5, 0.999 }
    local function quantiles(law) return surro.inputs({ law }):quantile(p) end
    tap.near(quantiles { "gumbel", mean = 2 + 3 * 0.5772156649015329, sd = 3 * math.pi / math.sqrt(6) },
        quantiles { "gumbel", location = 2, scale = 3 }, 1e-12)
    tap.near(quantiles { "weibull", mean = 5 + math.sqrt(math.pi), sd = math.sqrt(4 - math.pi), min = 5 }, -- Rayleigh's
        5 + 2 * (-(1 - surro.matrix(p)):map(math.log)) ^ 0.5, 1e-12)
    tap.fails("give either 'location' and 'scale', or 'mean' and 'sd'", quantiles, { "gumbel", mean = 1, scale = 2 })
    tap.fails("give either 'shape' and 'scale'", quantiles, { "weibull", shape = 2 })
    tap.fails("'mean' must be above 'min'", quantiles, { "weibull", mean = 1, sd = 1, min = 2 })
end)

tap.done()
