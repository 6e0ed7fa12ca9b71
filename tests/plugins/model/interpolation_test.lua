-- The models linear and rbf.
local cube = require "support.cube"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local SQUARE = cube.inputs(2)

local function wave(x)
    return math.sin(5 * x[1]) + x[1] * x[2]
end

tap.test("both agree with SciPy", function()
    for _, case in ipairs(system.reference("interpolation")) do
        local inputs = cube.inputs(#case.x[1])
        tap.near(surro.fit(case.x, case.y, "linear", inputs):predict(case.inside), case.linear, 1e-12)
        for power, expected in ipairs(case.rbf) do
            tap.near(surro.fit(case.x, case.y, { "rbf", power = power }, inputs):predict(case.points), expected, 1e-9)
        end
    end
end)

for _, method in ipairs { "linear", "rbf" } do
    tap.test(method .. " passes through the runs of each output, and keeps a constant one exact", function()
        local x = runs.unit(40, 2, 1)
        local y = surro.evaluate(function(u) return { wave(u), 0.1, 1e-9 * u[2] } end, x)
        local model, points = surro.fit(x, y, method, SQUARE), runs.unit(50, 2, 2)
        tap.near(model:predict(x), y, 1e-10)
        tap.near(model:predict(points):column(2), runs.array(50, function() return 0.1 end), 0)
        tap.near(model:predict(points):column(1), surro.fit(x, y:column(1), method, SQUARE):predict(points), 1e-10)
    end)

    tap.test(method .. " is exact for a plane on a grid", function()
        local function plane(u) return 1 + u[1] - 2 * u[2] + 3 * u[3] end
        local x, points = surro.design(cube.inputs(3), { "grid", n = 64 }), runs.unit(200, 3, 1)
        tap.near(surro.fit(x, surro.evaluate(plane, x), method):predict(points), surro.evaluate(plane, points), 1e-11)
    end)

    tap.test(method .. " does not depend on the inputs' units and origins", function()
        local far = surro.inputs { { "uniform", min = 2e11, max = 2.1e11 }, { "uniform", min = 0, max = 1e-7 } }
        local x, points = runs.unit(40, 2, 1), runs.unit(100, 2, 2)
        local y = surro.evaluate(wave, x)
        tap.near(surro.fit(far:quantile(x), y, method, far):predict(far:quantile(points)),
            surro.fit(x, y, method, SQUARE):predict(points), 1e-9)
    end)

    tap.test(method .. " takes a law of many decades by its logarithm", function()
        local wide = surro.inputs { { "loguniform", min = 1e-12, max = 1e3 }, "uniform" }
        local x, points = runs.unit(100, 2, 1), runs.unit(50, 2, 2)
        local y, at = surro.evaluate(wave, x), wide:quantile(points)
        local model, plain = surro.fit(wide:quantile(x), y, method, wide), surro.fit(x, y, method, SQUARE)
        tap.near(model:predict(model.x), y, 1e-9)
        tap.near(model:predict(at), plain:predict(points), 1e-9)
        local slopes = model:gradient(at)
        tap.near(runs.matrix(#at, 2, function(i, k)
            return slopes:get(i, k) * (k == 1 and at:get(i, 1) * math.log(1e15) or 1)
        end), plain:gradient(points), 1e-7)
        tap.near(model:predict { { 0, 0.5 } }, plain:predict { { -1 / math.log(1e15), 0.5 } }, 1e-6)
    end)

    tap.test(method .. " passes through the runs of a wide lognormal law, and keeps a narrow one as it is", function()
        local x = surro.design({ { "lognormal", log_mean = 0, log_sd = 6 } }, { "lhs", n = 100, seed = 1 })
        local y = surro.evaluate(function(p) return math.sin(math.log(p[1]) / 3) end, x)
        tap.near(surro.fit(x, y, method, { { "lognormal", log_mean = 0, log_sd = 6 } }):predict(x), y, 1e-8)
        local ends = { 1, 30, 1000 }
        tap.near(surro.fit(ends, ends, method, { { "loguniform", min = 1, max = 1000 } }):predict { 500 }, 500, 1e-9)
    end)

    tap.test(method .. " averages the runs at one point", function()
        local model = surro.fit({ 0, 0.25, 0.5, 0.5, 0.75, 1 }, { 0, 0.0625, 0.2, 0.3, 0.5625, 1 }, method)
        tap.near(model:predict { 0.5, 0.75 }, { 0.25, 0.5625 }, 1e-12)
        tap.noted("averaged, which leaves 5 of the 6")
    end)

    tap.test(method .. " takes runs that nearly meet", function()
        local x = { 0, 0.5, 0.5 + 1e-9, 1 }
        local model = surro.fit(x, runs.array(4, function(i) return x[i] ^ 2 end), method)
        tap.near(model:predict { 0.25, 0.5 }, { 0.0625, 0.25 }, 0.07)
    end)
end

tap.test("linear in one input joins the runs by lines, and holds the ends", function()
    tap.near(surro.fit({ 3, 0, 1 }, { 0, 2, 4 }, "linear"):predict { -5, 0.5, 2.5, 9 }, { 2, 3, 1, 0 }, 1e-14)
end)

tap.test("outside the hull, linear has the value at the hull's nearest point", function()
    local model = surro.fit({ { 0, 0 }, { 1, 0 }, { 0, 1 }, { 0.2, 0.2 } }, { 1, 2, 4, 50 }, "linear", SQUARE)
    tap.near(model:predict { { 1, 1 }, { 1, 0.5 }, { 0.5, -3 }, { -1, -1 }, { 7, 0 } }, { 3, 2.5, 1.5, 1, 2 }, 1e-12)
end)

tap.test("linear has the slope of a plane at every run, also on the hull, and along the hull outside", function()
    local grid = surro.design({ { "uniform", max = 2 }, { "uniform", max = 20 } }, { "grid", n = 9 })
    local model = surro.fit(grid, surro.evaluate(function(p) return 2 * p[1] + 3 * p[2] end, grid), "linear")
    tap.near(model:gradient(grid), runs.matrix(9, 2, function(_, k) return k + 1 end), 1e-12)
    tap.near(model:gradient { { 3, 5 }, { 3, 30 } }, { { 0, 3 }, { 0, 0 } }, 1e-12)
end)

tap.test("linear refuses flat runs, and too many inputs", function()
    tap.fails("span 1 of 2 dimensions", surro.fit, { { 0, 0 }, { 1, 2 }, { 2, 4 }, { 3, 6 } }, { 1, 2, 3, 5 }, "linear")
    local x = runs.unit(200, 9, 1)
    tap.fails("200 points in 9 inputs make too many simplices", surro.fit, x, x:column(1), "linear")
    tap.fails("so use 'rbf' or 'kriging'", surro.fit, x, x:column(1), "linear")
end)

tap.test("rbf in one input is the natural cubic spline", function()
    local model = surro.fit({ -1, 0, 1 }, { 1, 0, 1 }, "rbf")
    tap.near(model:predict { 0.5, 2 }, { 1.5 * 0.25 - 0.5 * 0.125, 2.5 }, 1e-12)
    tap.near(model:gradient { 0, 1 }, { 0, 1.5 }, 1e-12)
end)

tap.test("rbf's leave-one-out error is that of real refits", function()
    local x = runs.unit(20, 2, 1)
    local y = surro.evaluate(wave, x)
    for power = 1, 3 do
        local spec = { "rbf", power = power }
        tap.near(surro.fit(x, y, spec, SQUARE):loo() / runs.refit_error(x, y, spec, SQUARE), 1, 1e-8)
    end
    local replicated = surro.fit(x:append(x:rows { 4 }), y:append { 0.3 }, "rbf", SQUARE)
    tap.near(replicated:loo() / replicated:validate({ folds = 20 }).rel_mse, 1, 1e-8)
    local needy = surro.fit({ { 0, 0 }, { 1, 0 }, { 2, 0 }, { 3, 0 }, { 1, 1 } }, { 1, 3, 2, 5, 4 }, "rbf")
    tap.fails("some run alone determines a term", needy.loo, needy)
end)

tap.test("on collinear inputs, rbf is the spline along their line", function()
    local t, y = { 0, 0.2, 0.5, 0.6, 1 }, { 1, 3, 2, 5, 4 }
    local model = surro.fit(runs.matrix(5, 2, function(i, k) return 3 + k * t[i] end), y, "rbf")
    tap.near(model:predict { { 3.3, 3.6 } }, surro.fit(t, y, "rbf"):predict { 0.3 }, 1e-10)
    tap.noted("span 1 of 2 dimensions")
end)

tap.test("rbf says so when it cannot pass through the runs", function()
    tap.near(surro.fit({ 0, 0.5, 0.5 + 1e-9, 1 }, { 0, 0.2, 0.3, 1 }, "rbf"):predict { 0.5 }, 0.25, 0.05)
    tap.noted("too near each other")
end)

tap.done()
