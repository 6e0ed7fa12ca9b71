-- Figures claim no more than the runs can show.
local runs = require "support.runs"
local simulators = require "support.simulators"
local system = require "support.system"
local tap = require "support.tap"
local truth = require "support.truth"
local warned = require "support.warned"

local friedman, holds = simulators.friedman, warned.holds

local function share(count, is_true)
    local sum = 0
    for seed = 1, count do
        sum = sum + (is_true(seed) and 1 or 0)
    end
    return sum / count
end

tap.test("the probability of the four-branch function is in its interval, or the runs are said not to tell", function()
    tap.between(share(8, function(seed)
        local model = runs.fit(simulators.four_branch, 100, seed)
        tap.notes = {}
        local held = holds(select(2, model:probability(0, { below = true, n = 1 << 17 })), 4.457331e-3)
        assert(held or table.concat(tap.notes):find("these runs cannot tell"), "seed " .. seed)
        return held
    end), 0.6, 1)
end)

tap.test("so is that of a lognormal tail, where a model that has to extrapolate says so", function()
    local threshold = math.exp(3.090232 * 0.5 * math.sqrt(3.25)) -- the output is lognormal too
    tap.between(share(4, function(seed)
        local model = runs.fit(simulators.power_law, 150, seed, "kriging")
        local _, whole = model:probability(threshold, { n = 1 << 16 })
        local _, sampled = model:probability(threshold, { n = 1 << 16, model_error = false })
        assert(whole.low <= sampled.low and whole.high > sampled.high)
        tap.noted("these runs cannot tell")
        tap.notes = {}
        return holds(select(2, runs.fit(simulators.power_law, 150, seed):probability(threshold, { n = 1 << 16 })), 1e-3)
    end), 0.75, 1)
end)

tap.test("runs that all agree bound a probability only by their number", function()
    local x = warned.lhs(2, 30, 1)
    local _, interval = warned.fit(function() return 0 end, x):probability(0.1)
    tap.near(interval, { 0, 0.1 }, 1e-3)
    tap.noted("the same in every run")
end)

tap.test("the indices of a poor model have wide intervals, few digits and a warning", function()
    local x, y = runs.of(friedman, 12, 3, "random")
    x:join(surro.matrix(y, { "y" })):write("poor.csv")
    system.output("surro fit poor.csv -o poor.json")
    local result, text = warned.json("surro sobol poor.json"), system.output("surro sobol poor.json")
    warned.of(result, "poor_fit")
    assert(result.first_interval.x4[1] < 0.35 and result.first_interval.x4[2] > 0.35)
    assert(text:find("x4 +%d%.%d%d %[%d%.%d%d, %d%.%d%d%]") and text:find("poor_fit"), text)
end)

tap.test("every sort of model holds the true indices, moments and quantiles about as often as it says", function()
    local known, quantile = truth.indices(friedman, 1 << 14), truth.quantiles(friedman, 1 << 16)
    for _, spec in ipairs { "auto", "pce", "kriging", "pck", "rbf", "pdd" } do
        local indices, others = 0, 0
        for seed = 1, 6 do
            local model = runs.fit(friedman, 35, seed, spec)
            local found = model:sobol(spec == "rbf" and { n = 4096 } or nil)
            indices = indices + share(10, function(i)
                local kind, k = i > 5 and "first" or "total", (i - 1) % 5 + 1
                return holds(found[kind .. "_interval"][k], known[kind][k])
            end) / 6
            local _, intervals = model:quantiles({ 0.05, 0.9 }, { n = 4096 })
            others = others + share(4, function(i)
                return holds(({ found.mean_interval, found.sd_interval, intervals[1], intervals[2] })[i],
                    ({ known.mean, known.sd, quantile(0.05), quantile(0.9) })[i])
            end) / 6
        end
        tap.between({ indices, others }, 0.8, 1 + 1e-9, spec)
    end
end)

tap.test("intervals narrow with the error, and vanish for an exact fit", function()
    local widths = runs.array(3, function(i)
        local interval = runs.fit(friedman, 20 << i, 1, "kriging"):sobol().first_interval.x4
        return interval.high - interval.low
    end)
    assert(widths[1] > 2 * widths[2] and widths[2] > 2 * widths[3], table.concat(widths, " "))
    local exact = runs.fit(surro.functions.rosenbrock, 30, 1):sobol()
    local first = surro.functions.rosenbrock.first[1]
    tap.near(exact.first_interval.x1, { first, first }, 1e-9)
    tap.equal(runs.fit(friedman, 30, 1, "pce"):sobol { model_error = false }.first_interval, nil)
end)

tap.test("prediction intervals and variances from 12 runs hold new points", function()
    local points, values = runs.of(friedman, 400, 999, "random")
    for _, spec in ipairs { "kriging", "pce", "pck", "rbf", "blm" } do
        local covered = 0
        for seed = 1, 20 do
            local model = runs.fit(friedman, 12, seed, spec)
            local means, low, high = model:predict(points, { interval = 0.95 })
            covered = covered + share(400, function(i)
                return holds({ low = low:get(i, 1), high = high:get(i, 1) }, values:get(i, 1))
            end) / 20
            if spec ~= "rbf" and spec ~= "blm" and #model.warnings < 2 then
                local _, variances = model:predict(points:rows { 1 }, { variance = true, noise = true })
                tap.near((high:get(1, 1) - means:get(1, 1)) / math.sqrt(variances:get(1, 1)), 1.959964, 1e-5)
            end
        end
        tap.between(covered, 0.85, spec == "blm" and 1 or 0.995, spec)
    end
end)

tap.test("the variance comes with the noise or without", function()
    local x, noise = warned.lhs(1, 200, 1), surro.design({ "normal" }, { "random", n = 200, seed = 2 })
    local y = runs.array(200, function(i) return math.sin(5 * x:get(i, 1)) + 0.1 * noise:get(i, 1) end)
    for _, spec in ipairs { "auto", "pce", { "kriging", noise = "estimate" }, { "kriging", noise = 0.01 },
        { "blm", nugget = "estimate" } } do
        local model = surro.fit(x, y, spec)
        local _, with = model:predict({ 0.5 }, { variance = true, noise = true })
        local _, without = model:predict({ 0.5 }, { variance = true, noise = false })
        tap.near(with:get(1, 1) - without:get(1, 1), 0.01, 0.004)
        tap.between(without, 1e-5, 1.5e-3)
        local _, low, high = model:predict({ 0.5 }, { interval = 0.5 })
        tap.near(high:get(1, 1) - low:get(1, 1), 2 * 0.6745 * 0.1, 0.03)
        tap.fails("between 0 and 1", model.predict, model, { 0.5 }, { interval = 95 })
    end
end)

tap.test("a few large runs make Q² uncertain, and are said to", function()
    local case = simulators.corner_peak
    tap.between(share(8, function(seed)
        local model = runs.fit(case, 80, seed, "kriging")
        warned.of(model, "skewed_output")
        return holds(model:validate().q2_interval, 1 - warned.true_error(model, case.f, case.inputs))
    end), 0.75, 1)
end)

tap.test("test runs give the error by its definition, with an interval that holds the truth", function()
    local model = runs.fit(friedman, 40, 1, "kriging")
    local q2 = 1 - warned.true_error(model, friedman.f, friedman.inputs)
    tap.between(share(100, function(seed)
        local x, y = runs.of(friedman, 60, seed, "random")
        local errors = model:validate(x, y)
        tap.near({ errors.q2, errors.max_error, errors.runs },
            { surro.metric("q2", y, model:predict(x)), surro.metric("max_error", y, model:predict(x)), 60 }, 1e-12)
        return holds(errors.q2_interval, q2)
    end), 0.9, 1)
    local x, y = runs.of(friedman, 5, 1)
    tap.contains(tostring(model:validate(x, y)), "on 5 runs")
    tap.fails("need their outputs", model.validate, model, x)
    tap.fails("5 test points and 2 rows", model.validate, model, x, { 1, 2 })
    tap.fails("row 2", model.validate, model, x, { 1, 0 / 0, 3, 4, 5 })
    tap.fails("unknown option 'folds'", model.validate, model, x, y, { folds = 3 })
end)

tap.test("enrich stops at a target only when new runs confirm it", function()
    local case = simulators.corner_peak
    tap.between(share(6, function(seed)
        local result = surro.enrich { inputs = case.inputs, f = case.f, design = { "lhs", n = 10, seed = seed },
            target = 0.95, budget = 150 }
        assert(result.reason ~= "target" or result.history[#result.history].unseen_q2 >= 0.95)
        return result.reason ~= "target" or warned.true_error(result.model, case.f, case.inputs) < 0.1
    end), 0.8, 1)
end)

tap.test("enrich goes on while every run is the same", function()
    local function hinge(x) return math.max(0, x[1] + x[2] - 1.6) end
    local seed = 0
    repeat
        seed = seed + 1
    until surro.metric("max_error", surro.evaluate(hinge, warned.lhs(2, 10, seed)),
        runs.array(10, function() return 0 end)) == 0
    local result = surro.enrich { inputs = warned.uniform(2), f = hinge, design = { "lhs", n = 10, seed = seed },
        target = 0.95, budget = 30 }
    tap.equal(result.reason .. #result.x, "budget30")
end)

tap.done()
