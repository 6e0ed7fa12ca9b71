local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local ishigami, borehole = surro.functions.ishigami, surro.functions.borehole

for i, case in ipairs(system.reference("kriging")) do
    tap.test("at fixed lengths, means and variances equal OpenTURNS's, case " .. i, function()
        local means, variances = surro.fit(case.x, case.y, case.spec):predict(case.points, { variance = true })
        tap.near(means, case.means, 1e-8)
        tap.near(variances, case.variances, 1e-8)
    end)
end

for _, spec in ipairs {
    { "kriging", lengths = { 2, 1.5, 3 } },
    { "kriging", lengths = 2, trend = "linear", kernel = "gaussian" },
    { "kriging", lengths = 2, trend = { "known", mean = 3 }, kernel = "exponential" },
    { "kriging", lengths = 2, variance = 10, noise = 0.5 },
    { "pck", lengths = 3, mode = "sequential", selector = "all", degree = 2, q = 1 },
} do
    tap.test("closed-form leave-one-out equals n real refits: " .. require("surro.format").literal(spec), function()
        local x, y = runs.of(ishigami, 45, 1)
        local refits = runs.refit_error(x, y, spec, ishigami.inputs)
        tap.near(surro.fit(x, y, spec, ishigami.inputs):loo(), refits, 1e-9 * refits)
    end)
end

tap.test("so it does at tuned lengths, where the correlations are nearly singular", function()
    local x, y = runs.of(borehole, 60, 1)
    local model = surro.fit(x, y, "kriging", borehole.inputs)
    local refits = runs.refit_error(x, y, { "kriging", lengths = model:describe().lengths }, borehole.inputs)
    tap.near(model:loo(), refits, 1e-4 * refits)
end)

-- With the exponential kernel on an even grid the process is AR(1), whose likelihood is closed.
local function ar1_criterion(y, length, restricted)
    local n, rho = #y, math.exp(-1 / length)
    local ones, cross, squares = 1, y[1], y[1] ^ 2
    for i = 2, n do
        local one, value = (1 - rho) / math.sqrt(1 - rho ^ 2), (y[i] - rho * y[i - 1]) / math.sqrt(1 - rho ^ 2)
        ones, cross, squares = ones + one ^ 2, cross + one * value, squares + value ^ 2
    end
    local freedom = restricted and n - 1 or n
    local variance = (squares - cross ^ 2 / ones) / freedom
    return freedom * math.log(variance) + (n - 1) * math.log(1 - rho ^ 2) + (restricted and math.log(ones) or 0),
        variance
end

for _, estimator in ipairs { "ml", "reml" } do
    tap.test(estimator .. " finds the optimum of the closed-form likelihood, and its variance", function()
        local shocks, y = surro.design({ "normal" }, { "random", n = 40, seed = 2 }), {}
        for i = 1, 40 do
            y[i] = 0.7 * (y[i - 1] or 0) + shocks:get(i, 1)
        end
        local spec = { "kriging", kernel = "exponential", estimator = estimator }
        local found = surro.fit(runs.array(40, tonumber), y, spec):describe()
        local value, variance = ar1_criterion(y, found.lengths.x1, estimator == "reml")
        tap.near(found.variance, variance, 1e-9)
        for step = 5, 300 do
            tap.between(ar1_criterion(y, step / 10, estimator == "reml"), value - 1e-3, math.huge)
        end
    end)
end

tap.test("tuning by cross-validation gives a lower leave-one-out error than the likelihood", function()
    tap.between(runs.fit(ishigami, 50, 1, { "kriging", estimator = "cv" }):loo(), 0,
        runs.fit(ishigami, 50, 1, "kriging"):loo())
end)

tap.test("isotropic lengths are one multiple of the inputs' spreads", function()
    local x = runs.unit(20, 1, 1):column(1)
    local wide = runs.matrix(20, 2, function(i, k) return k == 1 and x[i] or 100 * x[21 - i] end)
    local lengths = surro.fit(wide, runs.array(20, function(i) return math.sin(5 * x[i]) end),
        { "kriging", isotropic = true }):describe().lengths
    tap.near(lengths.x2 / lengths.x1, 100, 0.01)
end)

tap.test("borehole with 200 runs", function()
    tap.between(runs.median_error(borehole, 200, 11, "kriging", 10000), 0, 1e-5)
end)

tap.test("with many runs, the starts are tried on half of them and the fit stays good", function()
    tap.between(runs.median_error(borehole, 450, 1, "kriging"), 0, 3e-6)
end)

tap.test("a nearly singular kernel fits, and the jitter is reported", function()
    local x = runs.array(30, function(i) return (i - 1) / 29 end)
    local y = surro.evaluate(function(p) return math.sin(4 * p[1]) end, x)
    local model = surro.fit(x, y, { "kriging", kernel = "gaussian", lengths = 0.5 })
    tap.near(model:predict { 0.123 }, math.sin(0.492), 1e-5)
    tap.between(model:describe().jitter, 1e-15, 1e-9)
    tap.contains(tostring(model), "jitter")
end)

for _, method in ipairs { "kriging", "pck" } do
    tap.test(method .. ": points 1e-9 apart give variances of at least 0, and about 0 at the runs", function()
        local x = { 0, 0.5, 0.5 + 1e-9, 1 }
        local model = surro.fit(x, surro.evaluate(function(p) return math.sin(3 * p[1]) end, x), method)
        tap.between(select(2, model:predict(runs.unit(200, 1, 1), { variance = true })), 0, 10)
        tap.between(select(2, model:predict(x, { variance = true })), 0, 1e-8)
    end)

    tap.test(method .. ": the printed lengths, held fixed, give the same predictions", function()
        local model, lengths = runs.fit(borehole, 40, 1, method), {}
        for name, length in tostring(model):match("Lengths([^\n]*)"):gmatch("(%w+) ([^,]+)") do
            lengths[name] = tonumber(length)
        end
        local points = runs.of(borehole, 10, 2)
        tap.near(runs.fit(borehole, 40, 1, { method, lengths = lengths }):predict(points), model:predict(points), 1e-9)
    end)
end

tap.test("noise for each run: the model passes through the exact runs only, in any order", function()
    local x, y, noise = { 0.7, 0.1, 0.3, 0.9 }, { 1, 3, -1, 2.5 }, { 1e-10, 1, 1e-10, 1 }
    local means = surro.fit(x, y, { "kriging", noise = noise }):predict(x):column(1)
    tap.near({ means[1], means[3] }, { 1, -1 }, 1e-6)
    tap.between({ math.abs(means[2] - 3), math.abs(means[4] - 2.5) }, 0.05, 5)
    local function reversed(values) return runs.array(4, function(i) return values[5 - i] end) end
    local model = surro.fit(reversed(x), reversed(y), { "kriging", noise = reversed(noise) })
    tap.near(model:predict(x), means, 1e-4)
    tap.equal(#model:validate().residuals, 4)
    tap.fails("'noise': 3 values for 4 runs", surro.fit, x, y, { "kriging", noise = { 1, 1, 1 } })
end)

tap.test("estimated noise is near the truth", function()
    local x, shocks = runs.unit(200, 1, 1), surro.design({ { "normal", sd = 0.1 } }, { "lhs", n = 200, seed = 5 })
    local y = runs.array(200, function(i) return math.sin(6 * x:get(i, 1)) + shocks:get(i, 1) end)
    tap.near(math.sqrt(surro.fit(x, y, { "kriging", noise = "estimate" }):describe().noise), 0.1, 0.01)
end)

tap.test("wrong lengths and too long a trend are refused", function()
    tap.fails("'lengths': 2 values for 3 inputs", runs.fit, ishigami, 9, 1, { "kriging", lengths = { 1, 2 } })
    tap.fails("no value for the input 'x2'", runs.fit, ishigami, 9, 1, { "kriging", lengths = { x1 = 1 } })
    tap.fails("too few runs: a trend of 4 terms", runs.fit, ishigami, 4, 1, { "kriging", trend = "linear" })
end)

tap.done()
