-- Noisy runs that share points, and Kriging on a part of the points.
local runs = require "support.runs"
local tap = require "support.tap"

local inputs = surro.inputs { "uniform", "uniform" }
local elsewhere = surro.design(inputs, { "random", n = 200, seed = 9 })

local function f(p)
    return math.sin(4 * p[1]) + p[1] * p[2]
end

local function error_of(model)
    return surro.metric("rel_mse", surro.evaluate(f, elsewhere), model:predict(elsewhere))
end

-- Point p has copies(p) runs, which are not next to one another.
local function replicated(points, copies, deviation)
    local point_of = {}
    for round = 1, 1000 do
        for p = 1, points do
            point_of[#point_of + 1] = round <= copies(p) and p or nil
        end
    end
    local x = surro.design(inputs, { "lhs", n = points, seed = 1 }):rows(point_of)
    local truth, shocks = surro.evaluate(f, x), surro.design({ "normal" }, { "random", n = #x, seed = 2 })
    return x, surro.matrix(runs.array(#x, function(i) return truth:get(i, 1) + deviation * shocks:get(i, 1) end)),
        point_of
end

local x, y, point_of = replicated(20, function(p) return 1 + p % 4 end, 0.1)

-- Moved by a hair, the runs are distinct points, and the process has a row for each.
local apart = surro.matrix(runs.array(#x, function(i) return { x:get(i, 1) + 1e-13 * i, x:get(i, 2) } end))
for name, spec in pairs {
    ["estimated noise"] = { "kriging", noise = "estimate", lengths = 0.7 },
    ["the plain likelihood"] = { "kriging", noise = "estimate", lengths = 0.7, estimator = "ml", trend = "linear" },
    ["a fixed variance"] = { "kriging", noise = "estimate", lengths = 0.7, variance = 2 },
    ["known noise"] = { "kriging", noise = 0.01, lengths = 0.7 },
    ["noise for each run"] = { "kriging", noise = runs.array(#x, function(i) return 0.002 * (1 + i % 7) end),
        lengths = 0.7 },
} do
    tap.test("Kriging on the points' means is Kriging on all the runs, with " .. name, function()
        local model, unmerged = surro.fit(x, y, spec, inputs), surro.fit(apart, y, spec, inputs)
        local means, variances = model:predict(elsewhere, { variance = true })
        local expected_means, expected_variances = unmerged:predict(elsewhere, { variance = true })
        tap.near(means, expected_means, 1e-3)
        tap.near(variances, expected_variances, 1e-4)
        tap.near((model:describe().noise or 1) / (unmerged:describe().noise or 1), 1, 0.01)
    end)
end

tap.test("a run without noise outweighs the others at its point", function()
    local model = surro.fit({ 0, 0.5, 0.5, 1 }, { 0, 3, 5, 1 }, { "kriging", noise = { 1, 0, 1, 1 } })
    tap.near(model:predict { 0.5 }, 3, 1e-6)
end)

for _, spec in ipairs {
    { "kriging", lengths = 0.7, variance = 2, noise = 0.01 },
    { "pce", selector = "all", degree = 3, q = 1 },
} do
    tap.test(spec[1] .. "'s leave-one-out equals refits without each point", function()
        local model = surro.fit(x, y, spec, inputs)
        tap.near(model:loo() / model:validate({ folds = 20 }).rel_mse, 1, 1e-8)
    end)
end

tap.test("a chaos takes the terms that the means call for", function()
    local sums, counts = {}, {}
    for i, p in ipairs(point_of) do
        sums[p], counts[p] = (sums[p] or 0) + y:get(i, 1), (counts[p] or 0) + 1
    end
    local means = runs.array(20, function(p) return sums[p] / counts[p] end)
    for _, method in ipairs { "pce", "pdd" } do
        tap.equal(surro.fit(x, y, method, inputs):describe().summary,
            surro.fit(x:rows(runs.array(20, tonumber)), means, method, inputs):describe().summary)
    end
end)

tap.test("thousands of runs at a few points give a better model than a few do", function()
    local many_x, many_y = replicated(25, function() return 280 end, 0.3)
    local model = surro.fit(many_x, many_y, "auto", inputs)
    tap.near(error_of(model), 0, 5e-3)
    tap.near(surro.fit(many_x, many_y, "kriging", inputs):describe().noise, 0.09, 0.005)
end)

tap.test("scatter is noise, even if the means are all the same", function()
    local levels, signs = { 1, 1, 2, 2, 3, 3, 4, 4, 5, 5 }, runs.array(10, function(i) return 3 + (-1) ^ i end)
    for _, method in ipairs { "kriging", "pce", "pck", "auto" } do
        local mean, variance = surro.fit(levels, signs, method):predict({ 2.5 }, { variance = true })
        tap.near(mean, 3, 1e-9)
        tap.near(variance, 1.5, 1.5)
    end
end)

tap.test("a screening design with replicates gives every main effect, with no point to spare", function()
    local rows, outputs = {}, {}
    for i = 1, 32 do
        local a, b, c = i % 2, i // 2 % 2, i // 4 % 2
        rows[i], outputs[i] = { a, b, c, a ~ b, a ~ c, b ~ c, a ~ b ~ c }, 0.01 * (-1) ^ (i // 8)
        for k = 1, 7 do
            outputs[i] = outputs[i] + k * rows[i][k]
        end
    end
    for _, spec in ipairs { "auto", "pce", { "kriging", trend = "linear" } } do
        local model = surro.fit(surro.matrix(rows), outputs, spec)
        tap.near(model:predict(surro.matrix { { 1, 1, 1, 1, 1, 1, 1 } }):get(1, 1), 28, 1e-6)
    end
end)

tap.test("the scatter gives the noise, also where leave-one-out errors give the lengths", function()
    local many_x, many_y = replicated(25, function() return 40 end, 0.3)
    tap.near(surro.fit(many_x, many_y, { "kriging", estimator = "cv" }, inputs):describe().noise, 0.09, 0.01)
end)

tap.test("scatter near round-off costs no accuracy", function()
    local exact_x, exact_y = replicated(40, function() return 1 end, 0)
    local twin_x, twin_y = replicated(40, function() return 2 end, 1e-10)
    local model = surro.fit(twin_x, twin_y, "kriging", inputs)
    tap.near(error_of(model), 0, 2 * error_of(surro.fit(exact_x, exact_y, "kriging", inputs)))
    tap.near(model:describe().noise / 1e-20, 1, 0.6)
end)

tap.test("a selected trend is cut to half of max_points", function()
    local all_x, all_y = runs.of({ inputs = inputs, f = function(p) return math.exp(f(p)) end }, 120, 3)
    local model = surro.fit(all_x, all_y, { "pck", mode = "sequential", max_points = 20 }, inputs)
    tap.contains(model:describe().summary, "on 20 of 120 points")
    tap.equal(model:describe().terms, 10)
end)

tap.test("max_points fits a part, and its leave-one-out error is that on all the runs", function()
    local all_x, all_y = runs.of({ inputs = inputs, f = f }, 40, 3)
    local spec = { "kriging", kernel = "exponential", lengths = 1 }
    local model = surro.fit(all_x, all_y, { "kriging", kernel = "exponential", lengths = 1, max_points = 15 }, inputs)
    tap.contains(model:describe().summary, "on 15 of 40 points")
    local fitted, used = model:predict(all_x), {}
    for i = 1, 40 do
        used[#used + 1] = math.abs(fitted:get(i, 1) - all_y:get(i, 1)) < 1e-9 and i or nil
    end
    tap.equal(#used, 15)
    local refits = runs.array(40, function(i)
        local rest = {}
        for _, row in ipairs(used) do
            rest[#rest + 1] = row ~= i and row or nil
        end
        return surro.fit(all_x:rows(rest), all_y:rows(rest), spec, inputs):predict(all_x:rows { i }):get(1, 1)
    end)
    tap.near(model:loo() / surro.metric("rel_mse", all_y, refits), 1, 1e-9)
end)

tap.done()
