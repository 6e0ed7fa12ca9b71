local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local ishigami, borehole = surro.functions.ishigami, surro.functions.borehole

-- As auto's candidates get them: sorted by their inputs.
local function fit_sorted(case, n, seed, spec)
    local x, y = runs.of(case, n, seed)
    local order = runs.array(n, function(i) return i end)
    table.sort(order, function(a, b) return x:get(a, 1) < x:get(b, 1) end)
    return surro.fit(x:rows(order), y:rows(order), spec, case.inputs)
end

local model = runs.fit(borehole, 50, 1)
local points, truth = runs.of(borehole, 2000, 99, "random")

local function member_fits(blend)
    local fits = {}
    for _, line in ipairs(blend:describe().ranking) do
        if line.weight > 0 then
            fits[#fits + 1] = { weight = line.weight, model = surro.fit(blend.x, blend.y, line.spec, blend.inputs) }
        end
    end
    return fits
end

tap.test("it is the default, and ranks its candidates by their own cross-validation", function()
    local ranking, before = model:describe().ranking, 0
    tap.equal(model.spec.method, "auto")
    for i = 1, 2 do
        tap.between(ranking[i].rel_mse, before, math.huge)
        before = ranking[i].rel_mse
        tap.near(fit_sorted(borehole, 50, 1, ranking[i].spec):validate().rel_mse, before, 1e-12)
    end
    tap.contains(tostring(model), "Candidates, by cross-validation", ranking[1].model)
end)

tap.test("a candidate that loses even by leave-one-out is not cross-validated", function()
    local ranking = model:describe().ranking
    for i = 3, 4 do
        tap.equal(ranking[i].status, "ruled_out")
        assert(not ranking[i].rel_mse and ranking[i].loo > ranking[1].rel_mse / 4)
    end
end)

tap.test("a blend is the weighted sum of its members, in means, gradients and moments", function()
    local blend = fit_sorted(ishigami, 40, 3, { "auto", candidates = {
        { "pce", degree = 5 }, { "kriging", kernel = "exponential" }, "kriging" } })
    local fits, point = member_fits(blend), { { 0.5, 1, -2 } }
    local sums, total = { 0, 0, 0 }, 0
    for _, fit in ipairs(fits) do
        total = total + fit.weight
        for i, value in ipairs { fit.model:predict(point):get(1, 1), fit.model:gradient(point):get(1, 1),
            fit.model:moments().mean } do
            sums[i] = sums[i] + fit.weight * value
        end
    end
    tap.between(#fits, 2, 3)
    tap.near(total, 1, 1e-12)
    tap.near({ blend:predict(point), blend:gradient(point):get(1, 1), blend:moments().mean }, sums, 2e-3)
end)

tap.test("every call answers on a model with no closed form, and exact indices say that they are sampled", function()
    local few = points:rows { 1, 2, 3 }
    tap.equal(model:describe().members[1].method, "warped")
    tap.equal(model:sobol().method, "monte_carlo")
    tap.equal(#tap.notes, 0)
    tap.near(model:sobol("exact").first, model:sobol().first, 0)
    tap.noted("no closed form")
    tap.near(model:covariance(few):get(2, 2), select(2, model:predict(few, { variance = true })):get(2, 1), 1e-6)
    tap.near(model:sample(few, { n = 1 }), model:predict(few), 1)
    tap.between(model:loo(), 0, 1e-4)
    for _, design in ipairs { "variance", "imse", "mesh", "sobol_optimal", "lhs" } do
        tap.equal(#surro.extend(model.inputs, model.x, { design, n = 1 }, model), 1)
    end
end)

tap.test("on noisy runs it is about as good as its best candidate, which the noise all but ties with the rest",
    function()
    local case = { inputs = { "uniform", "uniform", "uniform" },
        f = function(x) return math.exp(x[1] * x[2]) + math.sin(3 * x[3]) end }
    local at, values = runs.of(case, 2000, 99, "random")
    local ratios = runs.array(5, function(seed)
        local x, y = runs.of(case, 200, seed)
        local shocks = surro.design({ { "normal", sd = 0.15 } }, { "random", n = 200, seed = 50 + seed })
        local noisy = runs.array(200, function(i) return y:get(i, 1) + shocks:get(i, 1) end)
        local function error_of(spec)
            return surro.metric("rel_mse", values, surro.fit(x, noisy, spec, case.inputs):predict(at))
        end
        return error_of("auto")
            / math.min(error_of { "kriging", kernel = "gaussian", noise = "estimate" }, error_of "pce")
    end)
    tap.between(runs.median(ratios), 0, 1.3)
end)

tap.test("a blend's exact indices agree with sampling", function()
    local blend = runs.fit(ishigami, 40, 3, { "auto", candidates = {
        { "pce", degree = 5 }, { "kriging", kernel = "exponential" }, "kriging" } })
    tap.between(#blend:describe().members, 2, 3)
    tap.near(blend:sobol("exact").total, blend:sobol("monte_carlo").total, 3e-3)
end)

tap.test("it takes the PCE for Ishigami, and warped Kriging for the borehole", function()
    tap.between(runs.median_error(ishigami, 64, 3), 0, 1e-10)
    tap.between(surro.metric("rel_mse", truth, model:predict(points)), 0, 2e-5)
end)

tap.test("it finds noise, and predicts better than any one run is", function()
    local x, shocks = runs.unit(80, 2, 1), surro.design({ { "normal", sd = 0.2 } }, { "lhs", n = 80, seed = 5 })
    local clean = surro.evaluate(function(p) return math.abs(4 * p[1] - 2) + math.sin(5 * p[2]) end, x)
    local noisy = surro.fit(x, runs.array(80, function(i) return clean:get(i, 1) + shocks:get(i, 1) end))
    local means, variances = noisy:predict(x, { variance = true })
    tap.between(surro.metric("rmse", clean, means), 0, 0.13)
    tap.between(runs.median(variances:column(1)), 0.15 ^ 2, 0.35 ^ 2)
end)

tap.test("its error is not too hopeful, and its 95% intervals cover 88 to 99% of new points", function()
    local covered, count, ratios = 0, 0, {}
    for _, case in ipairs { { "ishigami", 30 }, { "borehole", 30 }, { "front", 40 }, { "rastrigin", 40 } } do
        local f = surro.functions[case[1]]
        local at, values = runs.of(f, 1000, 99, "random")
        for seed = 1, 2 do
            local fitted = runs.fit(f, case[2], seed)
            local means, variances = fitted:predict(at, { variance = true })
            for i = 1, #at do
                local inside = (means:get(i, 1) - values:get(i, 1)) ^ 2 <= 1.96 ^ 2 * variances:get(i, 1)
                covered, count = covered + (inside and 1 or 0), count + 1
            end
            tap.between(runs.median(variances:column(1)) / fitted:validate().rmse ^ 2, 0, 10, "variance over error")
            ratios[#ratios + 1] = surro.metric("rel_mse", values, means) / fitted:validate().rel_mse
        end
    end
    tap.between(covered / count, 0.88, 0.99)
    tap.between(runs.median(ratios), 0, 2)
end)

tap.test("a chaos that swings away in the tails is left out", function()
    local bounded = { "normal", bounds = { -6, 6 } }
    for _, inputs in ipairs { runs.waves.inputs, { bounded, bounded } } do
        local fitted = runs.fit({ inputs = inputs, f = runs.waves.f }, 80, 3)
        tap.contains(tostring(fitted), "strays from the others")
        tap.near(fitted:moments().variance, runs.waves.variance, 0.05)
    end
end)

tap.test("but a model that has learnt little cannot rule out one that follows long tails", function()
    local law = { "lognormal", log_mean = 0, log_sd = 0.7 }
    local case = { inputs = { law, law, law }, f = function(x) return x[1] * x[2] ^ 2 / x[3] end }
    local at, values = runs.of(case, 1000, 99, "random")
    for seed = 1, 5 do
        tap.between(surro.metric("rel_mse", values, runs.fit(case, 40, seed):predict(at)), 0, 0.02)
    end
end)

tap.test("on a grid, a polynomial through the levels is not taken for exact, but a true one is", function()
    local inputs = { "uniform", "uniform" }
    local grid, between = surro.design(inputs, { "grid", n = 25 }), runs.unit(200, 2, 1)
    local function error_of(f)
        local fitted = surro.fit(grid, surro.evaluate(f, grid))
        return surro.metric("rel_mse", surro.evaluate(f, between), fitted:predict(between))
    end
    tap.between(error_of(function(x) return math.exp(3 * x[1]) + math.sin(9 * x[2]) end), 0, 0.02)
    tap.noted("the runs have only a few values of 'x1' (5), 'x2' (5)")
    tap.between(error_of(function(x) return x[1] ^ 3 + x[1] * x[2] end), 0, 1e-24)
end)

tap.test("one odd run does not blow the variances up", function()
    local fitted = surro.fit({ 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 }, { 0, 0, 0, 0, 0, 0, 0, 0, 0, 1 })
    tap.between(select(2, fitted:predict({ 0.5, 4.5, 8.5 }, { variance = true })), 0, 2)
end)

tap.test("noise = 0 makes it pass through the runs, and known noise is used", function()
    local x, y = runs.unit(20, 2, 1), runs.unit(20, 1, 2)
    tap.near(surro.fit(x, y, { "auto", noise = 0 }):predict(x), y, 1e-4)
    local noise = runs.array(20, function(i) return i == 7 and 1e-12 or 0.1 end)
    for _, line in ipairs(surro.fit(x, y, { "auto", noise = 0.1 }):describe().ranking) do
        tap.equal(line.spec.noise, line.spec.method ~= "pce" and 0.1 or nil)
    end
    local known = surro.fit(x, y, { "auto", candidates = { { "warped", noise = noise } } })
    tap.near(known:predict(x:rows { 7 }), y:rows { 7 }, 1e-6)
end)

tap.test("one candidate alone is that model, with its error on any folds", function()
    local alone = fit_sorted(borehole, 30, 1, { "auto", candidates = { "pce" } })
    local plain = fit_sorted(borehole, 30, 1, "pce")
    tap.near(alone:predict(points), plain:predict(points), 1e-9)
    for _, options in ipairs { {}, { folds = 4 }, { seed = 3 } } do
        tap.near(alone:validate(options).residuals, plain:validate(options).residuals, 1e-9)
    end
    tap.near({ alone:loo(), alone:sobol().total }, { plain:loo(), plain:sobol().total }, 1e-12)
    tap.equal(#runs.fit(borehole, 30, 1, { "auto", blend = false }):describe().members, 1)
end)

tap.test("a candidate that fails is listed with its reason; if all do, that is the error", function()
    local wide = { "kriging", trend = "quadratic" }
    tap.contains(tostring(runs.fit(borehole, 20, 1, { "auto", candidates = { wide, "pce" } })),
        "failed: model 'kriging': too few runs")
    tap.fails("no candidate could be fitted", runs.fit, borehole, 20, 1, { "auto", candidates = { wide } })
end)

tap.test("a candidate without variances gets them from its residuals", function()
    surro.load_plugin(system.plugin("outside"))
    local fitted = surro.fit({ 1, 2, 3, 4, 5, 6 }, { 1, -1, 1, -1, 1, -1 }, { "auto", candidates = { "ramp" } })
    tap.near(select(2, fitted:predict({ 2.5 }, { variance = true })), (1.2 / 1.96) ^ 2 * 20 / 7, 1e-12)
end)

tap.test("three runs are too few to validate, but are fitted", function()
    local fitted = surro.fit({ 0, 1, 2 }, { 0, 1, 4 })
    tap.between(fitted:predict { 1.5 }, 1, 4)
    tap.contains(tostring(fitted), "unknown: ", "too few runs")
end)

tap.test("an exact fit ends the search, also among many inputs", function()
    local x = runs.unit(60, 200, 1)
    local fitted = surro.fit(x, surro.evaluate(function(p) return p[3] - p[150] end, x))
    tap.equal(fitted:describe().ranking[2].status, "not_needed")
    tap.near(fitted:sobol().first[150], 0.5, 0.02)
end)

tap.test("candidates share a selection only where each would have made it alone", function()
    local case = { inputs = { "normal", { "lognormal", mean = 1, sd = 0.5 } },
        f = function(x) return math.sin(x[1]) * math.sqrt(x[2]) end }
    local blend = runs.fit(case, 60, 1, { "auto", candidates = {
        { "pce", selector = "forward" }, { "pce", selector = "forward", guard_tails = true },
        { "pce", selector = { "forward", max_terms = 9 } }, { "pce", selector = "forward", interactions = 1 },
        { "pce", selector = "forward", basis = "eigen" }, "pce", "pck", { "pck", mode = "path" } } })
    for _, line in ipairs(blend:describe().ranking) do
        local alone = fit_sorted(case, 60, 1, line.spec)
        tap.equal(line.model, alone.spec.method .. ": " .. alone:describe().summary)
        if line.rel_mse then tap.near(line.rel_mse, alone:validate().rel_mse, 1e-12) end
    end
end)

tap.test("one thread and two give the same bits", function()
    local script = [[surro -e 'local case = surro.functions.front
        local x = surro.design(case.inputs, { "lhs", n = 30 })
        surro.fit(x, surro.evaluate(case.f, x), nil, case.inputs):predict(x):write("-")']]
    tap.equal(system.output("OMP_NUM_THREADS=1 " .. script), system.output("OMP_NUM_THREADS=2 " .. script))
end)

tap.test("it says so when a method that the user chose fails", function()
    surro.register("kernel", "broken", function() error("no correlation") end)
    surro.register("basis", "broken", function() error("no function") end)
    runs.fit(ishigami, 20, 1, { "auto", candidates = { "pce", { "kriging", kernel = "broken" } } })
    tap.noted("a candidate is left out", "no correlation")
    local case = { inputs = { { "uniform", basis = "broken" } }, f = function(x) return math.sin(5 * x[1]) end }
    runs.fit(case, 12, 1)
    tap.noted("a candidate is left out", "no function")
end)

tap.done()
