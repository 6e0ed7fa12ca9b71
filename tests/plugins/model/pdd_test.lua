local runs = require "support.runs"
local tap = require "support.tap"

local ishigami = surro.functions.ishigami

local function on_cube(d, f)
    return { inputs = runs.array(d, function() return { "uniform", min = -1, max = 1 } end), f = f }
end

local function chosen(model)
    local description = model:describe()
    return { description.degree, description.interactions }
end

tap.test("the degree limits each input, not their sum, and the moments and indices are exact", function()
    local case = on_cube(3, function(x) return x[1] ^ 2 * x[2] ^ 2 + x[3] end)
    local model = runs.fit(case, 40, 1, { "pdd", degree = 2, interactions = 2, selector = "all" })
    tap.equal(model:describe().summary, "19 PDD terms (degree 2, interactions = 2)")
    local indices, variance, main = model:sobol "exact", 1 / 25 - 1 / 81 + 1 / 3, 4 / 45 / 9
    tap.near({ indices.mean, indices.variance }, { 1 / 9, variance }, 1e-12)
    tap.near({ indices.first[1], indices.second[1][2] }, { main / variance, (4 / 45) ^ 2 / variance }, 1e-12)
end)

tap.test("the search finds the smallest set that holds a polynomial, and keeps what is given", function()
    local case = on_cube(4, function(x) return x[1] * x[2] * x[3] + x[4] ^ 4 end)
    tap.near(chosen(runs.fit(case, 60, 1, "pdd")), { 4, 3 }, 0)
    tap.near(chosen(runs.fit(case, 60, 1, { "pdd", degree = 5 })), { 5, 3 }, 0)
    tap.near(chosen(runs.fit(case, 60, 1, { "pdd", interactions = 9 })), { 4, 4 }, 0)
    tap.between(chosen(runs.fit(case, 60, 1, { "pdd", max_degree = 3 }))[1], 1, 3)
    tap.between(chosen(runs.fit(case, 60, 1, { "pdd", max_candidates = 10 }))[2], 1, 1)
end)

tap.test("the search beats choosing by the leave-one-out error of a greedy selection", function()
    local points, by_search, by_loo = runs.unit(200, 4, 99), 0, 0
    local truth = runs.array(#points, function(i) return 3 * points:get(i, 1) end)
    for seed = 1, 5 do
        local x, noise = runs.unit(30, 4, seed), runs.unit(30, 1, 10 + seed)
        local y = runs.array(#x, function(i) return 3 * x:get(i, 1) + noise:get(i, 1) - 0.5 end)
        local function fit(degree, interactions)
            return surro.fit(x, y,
                { "pdd", selector = "stepwise_error", max_degree = 4, degree = degree, interactions = interactions })
        end
        local models = runs.array(16, function(i) return fit(i % 4 + 1, (i + 3) // 4) end)
        table.sort(models, function(a, b) return a:loo() < b:loo() end)
        by_search = by_search + surro.metric("mse", truth, fit():predict(points))
        by_loo = by_loo + surro.metric("mse", truth, models[1]:predict(points))
    end
    tap.between(by_search, 0, by_loo / 2)
end)

tap.test("with 100 inputs the search stays bounded, and a given set that is too large is refused", function()
    local case = on_cube(100, function(x) return x[3] + x[50] * x[97] end)
    tap.equal(runs.fit(case, 60, 1, "pdd"):describe().summary, "3 PDD terms (degree 1, interactions = 2)")
    tap.fails("162196001 candidate terms, and the limit with 60 runs is 200000; lower the degree or interactions",
        runs.fit, case, 60, 1, { "pdd", degree = 10, interactions = 3 })
end)

tap.test("too few runs give the simplest set, or a sentence", function()
    for _, selector in ipairs { "forward", "stepwise_error", "stepwise_variance", "all" } do
        tap.near(chosen(surro.fit({ 0, 1, 2 }, { 1, 3, 5 }, { "pdd", selector = selector })), { 1, 1 }, 0)
    end
    tap.fails("degree 1 with interactions = 1 in 3 inputs: too few runs", runs.fit, ishigami, 4, 1,
        { "pdd", selector = "all" })
end)

tap.test("PDD-Kriging of degree 10 has an RMSE on Ishigami under 0.01 at 80 runs and 0.003 at 640", function()
    local function rmse(n, designs, spec)
        return math.sqrt(runs.median_error(ishigami, n, designs, spec) * ishigami.variance)
    end
    tap.between(rmse(80, 5, { "pdd_kriging", degree = 10 }), 0, 0.01)
    tap.between(rmse(640, 1, { "pdd_kriging", degree = 10, interactions = 3 }), 0, 0.003)
end)

tap.test("pdd_kriging is kriging on the pdd trend", function()
    local points = runs.of(ishigami, 5, 2)
    tap.near(runs.fit(ishigami, 40, 1, { "pdd_kriging", degree = 3 }):predict(points),
        runs.fit(ishigami, 40, 1, { "kriging", trend = { "pdd", degree = 3 } }):predict(points), 0)
end)

local ACTIVE, DROPPING = { 2, 4 }, { "pdd_kriging", degree = 3, interactions = 2, drop_inputs = true }
local sparse = on_cube(5, function(x) return math.exp(x[2]) * math.sin(2 * x[4] + 1) end)

local function dropping(options)
    for key, value in pairs(DROPPING) do
        options[key] = value
    end
    return options
end

tap.test("with inputs dropped, it equals a fit that never had them, also once loaded", function()
    local x, y = runs.of(sparse, 50, 1)
    local points = runs.of(sparse, 6, 2)
    local model = surro.fit(x, y, dropping { lengths = { 9, 0.8, 9, 0.6, 9 }, noise = 0 }, sparse.inputs)
    local small = surro.fit(x:select(ACTIVE), y, dropping { lengths = { 0.8, 0.6 }, noise = 0 },
        { { "uniform", min = -1, max = 1, name = "x2" }, { "uniform", min = -1, max = 1, name = "x4" } })
    tap.equal(model:describe().terms, small:describe().terms)
    model:save "dropped.json"
    for _, large in ipairs { model, surro.load "dropped.json" } do
        tap.equal(table.concat(large:describe().dropped, " "), "x1 x3 x5")
        tap.contains(tostring(large), "in 2 of 5 inputs", "x2 0.8, x4 0.6\n")
        tap.near({ large:predict(points, { variance = true }) }, { small:predict(points, { variance = true }) }, 1e-10)
        tap.near(large:covariance(points, points:rows { 2, 3 }), small:covariance(points, points:rows { 2, 3 }), 1e-12)
        tap.near(large:gradient(points):select(ACTIVE), small:gradient(points), 1e-9)
        tap.between(large:gradient(points):select { 1, 3, 5 }, 0, 0)
        local total, expected = large:sobol("exact").total, small:sobol("exact").total
        tap.near({ total[2], total[4] }, { expected[1], expected[2] }, 1e-9)
        tap.between({ total[1], total[3], total[5] }, 0, 0)
    end
end)

tap.test("no input is dropped unless asked, or if the trend is a constant", function()
    tap.equal(runs.fit(sparse, 50, 1, { "pdd_kriging", degree = 3, interactions = 2 }):describe().dropped, nil)
    tap.equal(runs.fit(sparse, 30, 1, { "pdd_kriging", degree = 0, drop_inputs = true }):describe().dropped, nil)
end)

tap.test("runs that differ only in a dropped input count as noisy", function()
    local case = on_cube(2, function(x) return math.exp(x[1]) + 0.01 * x[2] end)
    local x, y = runs.of(case, 36, 1, "grid")
    local spec = dropping { selector = { "stepwise_variance", threshold = 1e-3 } }
    local model = surro.fit(x, y, spec, case.inputs)
    tap.equal(model:describe().dropped[1], "x2")
    tap.near(math.sqrt(model:describe().noise), 0.007, 0.002)
    tap.near(model:predict(x), y, 0.011)
end)

tap.test("folds may drop other inputs than the whole fit", function()
    local case = on_cube(3, function(x) return math.abs(x[3]) + 0.008 * x[1] + 0.008 * x[2] end)
    for seed = 1, 3 do
        tap.between(runs.fit(case, 60, seed, dropping {}):validate().rel_mse, 0, 0.01)
    end
end)

tap.test("the tail guard lowers the degree that the search chose", function()
    local function variance(guard)
        return runs.median(runs.array(5, function(seed)
            return runs.fit(runs.waves, 80, seed, { "pdd", guard_tails = guard }):moments().variance
        end))
    end
    tap.near(variance(true), runs.waves.variance, 0.5)
    tap.between(variance(false), runs.waves.variance + 0.5, math.huge)
end)

tap.test("the search does not hide a basis that fails at a high degree", function()
    surro.register("basis", "short", function(k, _, u)
        assert(k < 3, "no third function")
        return math.sqrt(2) * math.cos(k * math.pi * u)
    end)
    tap.fails("no third function", runs.fit, ishigami, 40, 1, { "pdd", basis = "short" })
end)

tap.done()
