-- Ordinary functions that a careless surrogate fits badly, or reports wrongly on.
local runs = require "support.runs"
local tap = require "support.tap"

local function unit(d)
    return runs.array(d, function() return "uniform" end)
end

local function error_of(model, case)
    local points, truth = runs.of(case, 2000, 99, "random")
    return surro.metric("rel_mse", truth, model:predict(points))
end

tap.test("an undeclared input that spans decades does not make it explode beside the runs", function()
    local case = { inputs = { { "loguniform", min = 1e-11, max = 1e-7 }, { "uniform", min = 1, max = 2 },
        { "uniform", min = 1, max = 2 } }, f = function(x) return x[2] * math.log(x[3] / x[1]) end }
    for seed = 1, 8 do
        local model = surro.fit(runs.of(case, 50, seed, "random"))
        tap.between(error_of(model, case), 0, 1e-6 + 10 * model:validate().rel_mse)
    end
end)

tap.test("Kriging sees a log-uniform input by its logarithm", function()
    local case = { inputs = { { "loguniform", min = 1e-6, max = 0.1 }, "uniform" },
        f = function(x) return math.sin(math.log(x[1]) / 2) + x[2] / 2 end }
    for _, spec in ipairs { "kriging", "auto" } do
        local model = runs.fit(case, 60, 1, spec)
        tap.between({ model:validate().rel_mse, error_of(model, case) }, 0, 1e-4)
    end
end)

tap.test("a narrow peak is fitted as well as Kriging fits it, with no swing at the ends", function()
    local case = { inputs = { { "uniform", min = -1, max = 1 } }, f = function(x) return math.exp(-50 * x[1] ^ 2) end }
    for seed = 1, 20 do
        local model = runs.fit(case, 16, seed)
        tap.between(error_of(model, case), 0, math.max(0.01, 2 * error_of(runs.fit(case, 16, seed, "kriging"), case)))
        tap.near(model:predict { -1, 1 }, { 0, 0 }, 0.1)
    end
end)

tap.test("the low quantiles of a positive output are positive", function()
    local case = { inputs = unit(4), f = function(x) return math.exp(5 * x[1] + 3 * x[2] * x[3] - 2 * x[4]) end }
    local truth = surro.evaluate(case.f, surro.design(case.inputs, { "sobol", n = 20000 })):column(1)
    table.sort(truth)
    for seed = 1, 3 do
        local quantiles = runs.fit(case, 60, seed):quantiles({ 0.01 }, { n = 1 << 14 })
        tap.near(quantiles[1], truth[200], 0.05 * truth[200])
    end
end)

tap.test("a sum of inputs is called exact from few runs", function()
    for _, size in ipairs { { 3, 10 }, { 3, 6 }, { 5, 10 }, { 8, 12 } } do
        local case = { inputs = unit(size[1]), f = function(x)
            local sum = 0
            for k = 1, size[1] do sum = sum + x[k] end
            return sum
        end }
        for seed = 1, 4 do
            local model = runs.fit(case, size[2], seed)
            tap.between({ model:validate().rel_mse, error_of(model, case) }, 0, 1e-12)
        end
    end
end)

tap.test("the order of the rows makes no difference", function()
    local case = { inputs = unit(5), f = function(x)
        return 10 * math.sin(math.pi * x[1] * x[2]) + 20 * (x[3] - 0.5) ^ 2 + 10 * x[4] + 5 * x[5]
    end }
    local x, y = runs.of(case, 40, 1)
    local order, points = runs.array(40, function(i) return i * 17 % 40 + 1 end), runs.unit(50, 5, 2)
    for _, spec in ipairs { "auto", "warped" } do
        local given, shuffled = surro.fit(x, y, spec), surro.fit(x:rows(order), y:rows(order), spec)
        tap.near(shuffled:predict(points), given:predict(points), 0)
        for _, options in ipairs { {}, { folds = 3 } } do
            local residuals = given:validate(options).residuals
            tap.near(shuffled:validate(options).residuals, runs.array(40, function(i) return residuals[order[i]] end),
                0)
        end
    end
end)

tap.test("pdd follows a wavy function of one input as pce does", function()
    local case = { inputs = unit(1), f = function(x) return (6 * x[1] - 2) ^ 2 * math.sin(12 * x[1] - 4) end }
    for seed = 1, 8 do
        tap.between(error_of(runs.fit(case, 15, seed, "pdd"), case), 0,
            0.02 + 2 * error_of(runs.fit(case, 15, seed, "pce"), case))
    end
end)

tap.test("pce finds a pair among 80 inputs", function()
    local case = { inputs = runs.array(80, function() return { "uniform", min = -1, max = 1 } end),
        f = function(x) return x[1] + x[2] + 0.9 * x[3] * x[4] end }
    tap.near(runs.fit(case, 300, 1, "pce"):sobol().total[3], 0.09 / (2 / 3 + 0.09), 1e-9)
end)

tap.test("blm finds a plane from the corners of a cube", function()
    local x = runs.matrix(8, 3, function(i, k) return (i - 1) >> (k - 1) & 1 end)
    local model = surro.fit(x, surro.evaluate(function(p) return p[1] + p[2] + p[3] end, x), "blm")
    tap.near(model:gradient { { 0.5, 0.5, 0.5 }, { 0.2, 0.7, 0.9 } }, { 1, 1, 1, 1, 1, 1 }, 0.02)
end)

tap.test("pure noise is not taken for a function", function()
    local reported, actual, least = 0, 0, math.huge
    local function noise(n, seed) return surro.design({ "normal" }, { "random", n = n, seed = seed }) end
    local seeds, points, truth = 30, runs.unit(1000, 5, 1), noise(1000, 1000)
    for seed = 1, seeds do
        local model = surro.fit(runs.unit(20, 5, 100 + seed), noise(20, seed), nil, unit(5))
        local rel_mse = model:validate().rel_mse
        reported, least = reported + rel_mse / seeds, math.min(least, rel_mse)
        actual = actual + surro.metric("rel_mse", truth, model:predict(points)) / seeds
    end
    tap.between(reported / actual, 0.93, 1.3)
    tap.between(least, 0.5, math.huge)
end)

tap.done()
