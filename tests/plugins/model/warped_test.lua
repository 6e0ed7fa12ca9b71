local runs = require "support.runs"
local tap = require "support.tap"
local warned = require "support.warned"

local borehole = surro.functions.borehole
local PLAIN = { maps = "none", directions = 0, anova = false, steps = 0 }

local function plain(options)
    local spec = { "warped" }
    for _, from in ipairs { PLAIN, options } do
        for key, value in pairs(from) do spec[key] = value end
    end
    return spec
end

local function case_of(d, f, law)
    return { inputs = runs.array(d, function() return law or "uniform" end), f = f }
end

local function gain(case, n)
    return runs.median_error(case, n, 3, "kriging") / runs.median_error(case, n, 3, "warped")
end

local function findings(model)
    return table.concat(model:describe().findings, "; ")
end

local power_law = case_of(3, function(x) return x[1] ^ 2 * math.sqrt(x[2]) / x[3] end, { "uniform", min = 1, max = 4 })
local jump = case_of(3, function(x) return math.sin(2 * x[1]) + x[2] ^ 2 + (x[3] > 0.6 and 1 + x[1] or 0) end)

tap.test("with no maps or directions it is Kriging, at the same length scales", function()
    local case = surro.functions.ishigami
    local points = runs.of(case, 20, 2)
    for name, kernel in pairs { gaussian = "gaussian", matern52 = "matern", matern32 = { "matern", nu = 1.5 } } do
        local model = runs.fit(case, 40, 1, plain { kernel = name, noise = 0 })
        local kriging = runs.fit(case, 40, 1, { "kriging", kernel = kernel, lengths = model:describe().lengths })
        tap.near(model:predict(points), kriging:predict(points), 1e-8)
        tap.near(model:gradient(points), kriging:gradient(points), 1e-8)
        tap.near(model:loo(), kriging:loo(), 1e-8)
        local own, other = model:covariance(points), kriging:covariance(points)
        local calibration = own:get(1, 1) / other:get(1, 1) -- which given length scales do not get
        tap.near(own, runs.matrix(20, 20, function(i, j) return calibration * other:get(i, j) end), 1e-7)
    end
end)

tap.test("and it finds about the length scales that Kriging does, once the runs outweigh its prior", function()
    local case = case_of(2, function(x) return math.sin(9 * x[1]) * math.cos(4 * x[2]) end)
    local own = runs.fit(case, 100, 1, plain { kernel = "matern32", noise = 0 }):describe().lengths
    local other = runs.fit(case, 100, 1, { "kriging", kernel = { "matern", nu = 1.5 } }):describe().lengths
    tap.between({ own.x1 / other.x1, own.x2 / other.x2 }, 0.75, 1.25)
end)

tap.test("it gains on Kriging where maps, a direction, additivity or a step help", function()
    tap.between(gain(power_law, 30), 1000, math.huge)
    tap.between(gain(case_of(6, function(x) return math.sin(x[1] + 2 * x[2] - x[3] + x[4] - 2 * x[5] + x[6]) end), 60),
        1000, math.huge)
    tap.between(gain(case_of(5, function(x)
        return math.sin(6 * x[1]) + math.abs(x[2] - 0.4) + math.cos(7 * x[3]) + x[4] * x[5]
    end), 60), 5, math.huge)
    tap.between(gain(jump, 60), 4, math.huge)
end)

tap.test("it says what it found", function()
    local model = runs.fit(power_law, 40, 1, "warped")
    tap.contains(tostring(model), "y varies about as x1^2 * x2^0.5 * x3^-1")
    local exponents = model:describe().exponents
    tap.near({ exponents.x1, exponents.x2, exponents.x3 }, { 2, 0.5, -1 }, 1e-3)
    local partly = case_of(2, function(x) return x[1] * x[2] / (1 + x[2]) end, { "uniform", min = 0.2, max = 4 })
    tap.contains(findings(runs.fit(partly, 30, 1, "warped")), "y varies about as x1, times a function of the other")
    local step = runs.fit(jump, 60, 1, "warped"):describe().steps[1]
    assert(step.input == "x3" and step.from < 0.6 and step.to > 0.6)
    local ridge = runs.fit(case_of(4, function(x) return math.sin(x[1] + x[2] - x[3]) end,
        { "uniform", min = -1, max = 1 }),
        50, 1, "warped")
    tap.contains(findings(ridge), "one combination of the mapped inputs", "100%")
    local along = ridge:describe().direction
    tap.near({ along.x2 / along.x1, along.x3 / along.x1, along.x4 }, { 1, -1, 0 }, 0.02)
    tap.contains(findings(runs.fit(case_of(3, function(x)
        return math.exp(3 * math.sin(4 * x[1]) + 2 * x[2] ^ 2 - math.cos(5 * x[3]))
    end), 50, 1, "warped")), "the output is fitted as its logarithm")
end)

tap.test("and finds nothing in noise", function()
    local said = 0
    for seed = 1, 10 do
        local y = surro.design({ "normal" }, { "random", n = 40, seed = seed })
        said = said + #surro.fit(runs.unit(40, 4, 20 + seed), y, "warped"):describe().findings
    end
    tap.between(said, 0, 1)
end)

tap.test("intervals and paths of a positive output are skewed, and stay positive", function()
    local case = case_of(3, function(x) return math.exp(6 * x[1] + 2 * math.sin(7 * x[2] * x[3])) end)
    local points, truth = runs.of(case, 500, 9, "random")
    for _, spec in ipairs { "warped", "auto" } do
        local model = runs.fit(case, 30, 1, spec)
        local means, low, high = model:predict(points, { interval = 0.95 })
        local skews, inside = {}, 0
        for i = 1, #points do
            skews[i] = (high:get(i, 1) - means:get(i, 1)) / (means:get(i, 1) - low:get(i, 1))
            inside = inside + (low:get(i, 1) <= truth:get(i, 1) and truth:get(i, 1) <= high:get(i, 1) and 1 or 0)
        end
        tap.between(runs.median(skews), 1.1, 10)
        tap.between(low, 0, math.huge)
        tap.between(inside / #points, 0.85, 1)
        local paths = model:sample(points:rows { 1 }, { n = 4000 }):row(1)
        table.sort(paths)
        tap.near({ paths[100] / low:get(1, 1), paths[2000] / means:get(1, 1), paths[3900] / high:get(1, 1) },
            { 1, 1, 1 }, 0.08)
    end
end)

tap.test("noise that grows with the output is found, and is left out where that is asked", function()
    local x = runs.unit(200, 1, 1)
    local shocks = surro.design({ { "normal", sd = 0.1 } }, { "random", n = 200, seed = 2 })
    local y = runs.array(200, function(i) return math.exp(4 * x:get(i, 1) + shocks:get(i, 1)) end)
    local model = surro.fit(x, y, "warped")
    local _, with = model:predict({ 0.2, 0.8 }, { variance = true })
    local _, without = model:predict({ 0.2, 0.8 }, { variance = true, noise = false })
    for i, at in ipairs { 0.2, 0.8 } do
        tap.between(math.sqrt(with:get(i, 1)) / (0.1 * math.exp(4 * at)), 0.75, 1.35)
        tap.between(without:get(i, 1) / with:get(i, 1), 1e-4, 0.1)
    end
end)

tap.test("ties, zeros, both signs, a constant column, 1 input and 100, and far points give sane numbers", function()
    local cases = {
        { 40, 3, function(x) return math.floor(3 * x[1]) end },
        { 40, 3, function(x) return math.max(x[1] + x[2] - 1.2, 0) end },
        { 40, 3, function(x) return x[1] > 0.97 and 1 or 0 end },
        { 40, 3, function(x) return math.exp(4 * x[1]) - 10 * x[2] end },
        { 40, 3, function(x) return -math.exp(30 * x[1] * x[2]) end },
        { 40, 3, function(x) return 1e9 + 1e-3 * math.sin(3 * x[1]) end },
        { 12, 1, function(x) return 1 / (0.05 + x[1]) end },
        { 3, 2, function(x) return x[1] end },
        { 120, 100, function(x) return math.exp(x[1]) + x[50] * x[100] end },
    }
    for _, case in ipairs(cases) do
        local n, d, f = table.unpack(case)
        local x = runs.unit(n, d, 1)
        local y = surro.evaluate(f, x)
        local low, high = math.min(table.unpack(y:column(1))), math.max(table.unpack(y:column(1)))
        local function widened(points) return runs.matrix(#points, d + 1, function(i, k) return k > d and 7
            or points:get(i, k) end) end
        local model = surro.fit(widened(x), y, "warped")
        tap.between(model:predict(widened(runs.unit(200, d, 2))), low - 20 * (high - low), high + 20 * (high - low))
        for _, far in ipairs { -1, 2, 10, -1e3, 1e8 } do
            local point, reach = widened(runs.matrix(1, d, function() return far end)), 1e4 * math.abs(far)
                * (high - low)
            tap.between(model:predict(point), low - reach, high + reach)
            tap.between(model:gradient(point), -1e300, 1e300)
            tap.between(n > 3 and select(2, model:predict(point, { variance = true })) or 0, 0, 1e300)
        end
    end
end)

tap.test("replicates count as their means and their scatter", function()
    local x = runs.unit(15, 2, 1)
    x = x:append(x):append(x):append(x)
    local shocks = surro.design({ { "normal", sd = 0.05 } }, { "random", n = 60, seed = 3 })
    local y = runs.array(60, function(i) return math.sin(3 * x:get(i, 1)) + x:get(i, 2) + shocks:get(i, 1) end)
    tap.near(math.sqrt(surro.fit(x, y, "warped"):describe().noise), 0.05, 0.012)
    tap.near(surro.fit(x, y, { "warped", noise = 0 }):predict(x:rows { 1 }), (y[1] + y[16] + y[31] + y[46]) / 4, 1e-4)
end)

tap.test("many runs are tuned in rounds, and a fold that keeps the parameters is still honest", function()
    local model = runs.fit(jump, 700, 1, "warped")
    tap.equal(model:describe().steps[1].input, "x3")
    model = runs.fit(borehole, 400, 1, "warped")
    local actual = warned.true_error(model, borehole.f, borehole.inputs)
    tap.between(actual, 0, 1e-8)
    tap.between(actual / model:validate().rel_mse, 0, 5)
    tap.contains(runs.fit(borehole, 120, 1, { "warped", max_points = 60 }):describe().summary, "on 60 of 120 points")
end)

tap.test("directions that the runs cannot afford are refused, and exact indices declined", function()
    tap.fails("too many to learn directions", surro.fit, runs.unit(10, 30, 1), runs.unit(10, 1, 2),
        { "warped", directions = 2 })
    local model = runs.fit(power_law, 30, 1, "warped")
    tap.fails("not a sum of products", model.sobol, model, "exact")
end)

tap.test("its moments and indices are those of the output, not of its map", function()
    local case = case_of(2, function(x) return math.exp(3 * x[1] + x[2]) end)
    local function mean(a) return (math.exp(a) - 1) / a end
    local variance = mean(6) * mean(2) - (mean(3) * mean(1)) ^ 2
    local indices = runs.fit(case, 25, 1, "warped"):sobol()
    tap.near({ indices.mean / (mean(3) * mean(1)), indices.variance / variance, indices.first[1] },
        { 1, 1, (mean(6) - mean(3) ^ 2) * mean(1) ^ 2 / variance }, 1e-3)
end)

tap.done()
