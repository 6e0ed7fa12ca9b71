-- Ordinary runs that break other tools, through every model.
local runs = require "support.runs"
local tap = require "support.tap"

local unit = runs.unit(30, 2, 1)
local points = runs.unit(20, 2, 2):rows { 3, 4, 5, 6 }
local function smooth(x) return math.sin(3 * x[1]) + x[1] * x[2] end
local function mapped(x, f) return runs.matrix(#x, #f(x:row(1)), function(i, j) return f(x:row(i))[j] end) end
local y = surro.evaluate(smooth, unit)

for _, spec in ipairs { "pce", "kriging", "pck", "auto" } do
    local plain = surro.fit(unit, y, spec)
    local function test(name, body) tap.test(spec .. ": " .. name, body) end

    test("equal rows are merged, with a note", function()
        local x, squares = { 0, 0.25, 0.5, 0.5, 0.75, 1 }, { 0, 0.0625, 0.25, 0.25, 0.5625, 1 }
        local model = surro.fit(x, squares, spec)
        tap.noted("equal rows were merged, which leaves 5 of the 6 runs")
        tap.near(model:predict(x), squares, 1e-3)
        tap.equal(#model:validate().residuals, 6)
    end)

    test("runs that differ at one point are averaged", function()
        local model = surro.fit({ 0, 0.25, 0.5, 0.5, 0.75, 1 }, { 0, 0.0625, 0.2, 0.3, 0.5625, 1 }, spec)
        tap.near(model:predict { 0.5 }, 0.25, 0.02)
        tap.noted("runs at the same point differ", "noise")
    end)

    test("a constant output is predicted, and has no variance to share out", function()
        local model = surro.fit(unit, runs.array(30, function() return 0.1 end), spec)
        tap.near(model:predict(points), { 0.1, 0.1, 0.1, 0.1 }, 0)
        tap.near({ model:moments().mean, model:moments().variance, model:validate().rel_mse }, { 0.1, 0, 0 }, 0)
        tap.fails("no variance to share out", model.sobol, model)
    end)

    test("a tiny output is not taken for a constant", function()
        local model = surro.fit(unit, surro.evaluate(function(x) return 1e-15 * x[1] end, unit), spec)
        tap.near(model:sobol().first, { 1, 0 }, 1e-3)
    end)

    test("a constant column changes nothing, is named, and has the index 0", function()
        local function widen(x) return { x[1], 7, x[2] } end
        local model = surro.fit(mapped(unit, widen), y, spec)
        tap.noted("input 'x2' is 7 in every run")
        tap.near(model:predict(mapped(points, widen)), plain:predict(points), 0)
        tap.near(model:gradient(mapped(points, widen)):select { 1, 3 }, plain:gradient(points), 0)
        tap.near(model:sobol().total, { plain:sobol().total[1], 0, plain:sobol().total[2] }, 2e-3)
        tap.equal(model:sobol().total.x2, 0)
    end)

    test("the inputs' units and origins change nothing", function()
        local function rescale(x) return { 2e11 + 1e10 * x[1], 1e-7 * x[2] } end
        local model = surro.fit(mapped(unit, rescale), y, spec)
        tap.near(model:predict(mapped(points, rescale)), plain:predict(points), 1e-4)
        tap.near(model:validate().rel_mse, plain:validate().rel_mse, 0.2 * plain:validate().rel_mse)
    end)

    test("a large mean costs no more digits than it must", function()
        local model = surro.fit(unit, mapped(y, function(v) return { 1e9 + v[1] } end), spec)
        tap.near(mapped(model:predict(points), function(v) return { v[1] - 1e9 } end), plain:predict(points), 1e-3)
    end)

    test("an input that repeats another is fitted, with a note", function()
        local x = mapped(unit, function(p) return { p[1], p[1] } end)
        local squares = surro.evaluate(smooth, x)
        tap.near(surro.fit(x, squares, spec):predict(x), squares, 1e-3)
        tap.noted("indices assume independent inputs, and these are not")
    end)

    test("failed runs and too few runs are refused", function()
        tap.fails("outputs: a value is missing or not finite in rows 2, 4", surro.fit,
            { 1, 2, 3, 4, 5 }, { 1, 0 / 0, 3, 1 / 0, 5 }, spec)
        tap.fails("inputs: a value is missing or not finite in row 3", surro.fit, { 1, 2, 0 / 0 }, { 1, 2, 3 }, spec)
        tap.fails("too few runs: 2 distinct points", surro.fit, { 1, 2, 2 }, { 1, 2, 3 }, spec)
        tap.fails("4 rows of inputs but 3 of outputs", surro.fit, { 1, 2, 3, 4 }, { 1, 2, 3 }, spec)
        tap.fails("'y' are too large", surro.fit, { 1, 2, 3 }, { 1e200, 2, 3 }, spec)
    end)

    test("points are matched by name; one that is missing is named; far points get one note", function()
        local shuffled = surro.matrix(mapped(points, function(x) return { x[2], 0 / 0, x[1] } end), { "x2", "z", "x1" })
        tap.near(plain:predict(shuffled), plain:predict(points), 0)
        tap.fails("no column for the input 'x1' among x2, z", plain.predict, plain, shuffled:select { "x2", "z" })
        tap.notes = {}
        plain:predict { { 2, 0.5 }, { 3, -1 } }
        tap.equal(#tap.notes, 1)
        tap.noted("'x1' (2 outside", "'x2' (1 outside")
        tap.fails("x2: a value is missing or not finite in row 1", plain.predict, plain, { { 0.5, 0 / 0 } })
    end)

    test("cross-validation does not take noise in many inputs for something learnt", function()
        tap.between(runs.median(runs.array(5, function(seed)
            return surro.fit(runs.unit(24, 12, seed), runs.unit(24, 1, 50 + seed), spec):validate { folds = 6 }.q2
        end)), -math.huge, 0.1)
    end)

    test("with normal inputs, the model does not swing away in the tails without a word", function()
        local case = { inputs = { "normal", "normal" } }
        function case.f(x) return math.atan(2 * x[1]) + math.sin(x[2]) end
        for seed = 1, 4 do
            local model = runs.fit(case, 80, seed, spec)
            if spec == "pce" and model:moments().variance > 1.8 then
                tap.contains(model.notes[1], "from tails of the inputs that no run checks")
            else
                tap.near(model:moments().variance, 0.856 + 0.432, spec == "pce" and 0.6 or 0.15) -- by quadrature
            end
        end
    end)

    test("several outputs are each fitted as they would be alone", function()
        local outputs = surro.evaluate(function(x) return { a = x[2] ^ 2, b = smooth(x), c = 4 } end, unit)
        local model = surro.fit(unit, outputs, spec)
        tap.near(model:predict(points):select("b"), plain:predict(points), 0)
        tap.near(model:gradient(points, { output = "b" }), plain:gradient(points), 0)
        tap.near({ select(2, model:loo()) }, { plain:loo(), 0 }, 0)
        tap.near(model:validate { output = 2 }.rel_mse, plain:validate().rel_mse, 0)
        tap.near(model:sobol { output = "a" }.first, { 0, 1 }, 1e-3)
        tap.fails("unknown output 'd'", model.moments, model, { output = "d" })
    end)
end

tap.test("a length on its bound, in a model that has learnt nothing, is said plainly with what to try", function()
    local x = runs.array(40, function(i) return i end)
    local model = surro.fit(x, runs.array(40, function(i) return (-1) ^ i end), "kriging")
    tap.between(model:validate().q2, -math.huge, 0)
    tap.contains(tostring(model), "This model is no good", "The length of x1 ended on its lower bound", "Try more runs")
end)

tap.test("cross-validation with a fold a run equals real refits", function()
    local spec = { "pce", degree = 4 }
    local inputs = { "uniform", "uniform" }
    local refits = runs.refit_error(unit, y, spec, inputs)
    tap.near(surro.fit(unit, y, spec, inputs):validate { folds = 30 }.rel_mse, refits, 1e-9 * refits)
end)

tap.test("cross-validation selects again, so it is not fooled by noise as leave-one-out is", function()
    local model = surro.fit(runs.unit(40, 10, 3), runs.unit(40, 1, 4), { "pck", mode = "path" })
    tap.between(model:loo(), 0, 0.5)
    tap.between(model:validate().rel_mse, 0.9, math.huge)
    tap.contains(tostring(model), "This model is no good", "Try more runs")
end)

tap.done()
