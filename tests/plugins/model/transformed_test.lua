-- Logarithms and powers: those that the user asks of any model, and those that Kriging takes by itself.
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"
local warned = require "support.warned"

local case = { inputs = { { "loguniform", name = "a", min = 0.01, max = 10 },
    { "uniform", name = "b", min = 1, max = 3 } },
    f = function(x) return x[1] ^ 1.5 / x[2] * math.exp(math.sin(2 * x[2]) / 4) end }
local x, y = runs.of(case, 30, 1)
local points = runs.of(case, 20, 2)

local function mapped(m, ...)
    local maps = { ... }
    return runs.matrix(#m, #maps, function(i, k) return maps[k](m:get(i, k)) end)
end

local function same(value) return value end

local LOGS = { { "uniform", min = math.log(0.01), max = math.log(10) }, { "uniform", min = 1, max = 3 } }

for _, spec in ipairs { "pce", "kriging", "rbf", "auto" } do
    tap.test(spec .. " in logarithms is that model of the logarithms, with results in the user's units", function()
        local model = surro.fit(x, y, spec, case.inputs, { log = { "a", "y" } })
        local by_hand = surro.fit(mapped(x, math.log, same), mapped(y, math.log), spec, LOGS)
        local seen = mapped(points, math.log, same)
        local means = model:predict(points)
        tap.near(mapped(means, math.log), by_hand:predict(seen), 1e-12)
        local residuals = by_hand:validate().residuals
        tap.near(model:validate().residuals,
            runs.array(30, function(i) return y:get(i, 1) * (1 - math.exp(-residuals[i])) end), 1e-10)
        tap.near(model:gradient(points):get(1, 1) * points:get(1, 1) / means:get(1, 1),
            by_hand:gradient(seen):get(1, 1), 1e-6)
        tap.between(select(2, model:predict(points, { interval = 0.95 })), 0, math.huge)
        model:save("model.json")
        tap.near(surro.load("model.json"):predict(points), means, 0)
    end)
end

tap.test("an interval is the exponential of the logarithm's", function()
    local spec = { "kriging", lengths = { 3, 0.5 }, variance = 2 }
    local model = surro.fit(x, y, { "transformed", model = spec, powers = { a = 0, y = 0 } }, case.inputs)
    local means, low, high = model:predict(points, { interval = 0.9 })
    for i = 1, #points do
        tap.near(low:get(i, 1) * high:get(i, 1) / means:get(i, 1) ^ 2, 1, 1e-9)
    end
end)

tap.test("powers, negative ones too, make a polynomial exact, and its moments are the output's", function()
    local root = { inputs = { { "uniform", min = 1, max = 4 } }, f = function(p) return 1 / (1 + math.sqrt(p[1])) end }
    local model = runs.fit(root, 10, 1, { "transformed", model = "pce", powers = { x1 = 0.5, y = -1 } })
    tap.between(model:validate().rel_mse, 0, 1e-24)
    tap.near(model:moments().mean, (2 - 2 * math.log(1.5)) / 3, 1e-5)
    tap.near(model:gradient { 2.25 }, -1 / (2.5 ^ 2 * 3), 1e-10)
    tap.contains(tostring(model), "y^-1 in x1^0.5, by pce")
end)

tap.test("where the model of a root falls below 0, the prediction is 0, and its interval is not empty", function()
    local model = surro.fit({ 1, 2, 3, 4, 5, 6 }, { 1, 4.5, 9, 15, 25, 36 },
        { "transformed", model = { "pce", degree = 1 }, powers = { y = 0.5 } })
    local mean, _, high = model:predict({ -2 }, { interval = 0.95 })
    tap.equal(mean:get(1, 1), 0)
    tap.between(select(2, model:predict({ -2 }, { variance = true })), 1e-3, math.huge)
    tap.between(high, 1, math.huge)
end)

tap.test("each output has its own transform", function()
    local both = surro.matrix(y, { "big" }):join(surro.matrix(mapped(y, function(v) return v - 5 end), { "signed" }))
    local model = surro.fit(x, both, "pce", case.inputs, { log = "big" })
    tap.contains(model:describe { output = "big" }.summary, "log big")
    tap.near(model:predict(points):select "signed",
        surro.fit(x, both:select "signed", "pce", case.inputs):predict(points), 0)
    tap.between(model:validate { output = "big", folds = 3 }.rel_mse, 0, 1)
end)

tap.test("what has no logarithm is refused by name", function()
    tap.fails("unknown column 'c'", surro.fit, x, y, "pce", case.inputs, { log = "c" })
    tap.fails("'y' has the value -1, which has no logarithm", surro.fit, { 1, 2, 3 }, { 1, -1, 2 }, "pce", nil,
        { log = "y" })
    tap.fails("the distribution of 'x1' reaches below 0", surro.fit, { 1, 2, 3 }, { 1, 4, 2 }, "pce",
        { { "normal", mean = 2 } }, { log = "x1" })
    tap.fails("'powers'", surro.fit, x, y, { "transformed", powers = { a = "root" } })
    tap.fails("'powers'", surro.fit, x, y, { "transformed", powers = { "a" } })
    local model = surro.fit(x, y, "pce", case.inputs, { log = "a" })
    tap.fails("'a' has the value 0, which has no logarithm", model.predict, model, { { 0, 2 } })
end)

tap.test("--log takes inputs and outputs, in any letter case", function()
    x:join(y):write("runs.csv")
    local fitted = warned.json("surro fit runs.csv --log A,y --method pce -o model.json")
    tap.contains(require("surro.core").to_json(fitted), "log y in log a, by pce")
    tap.near(surro.load("model.json"):predict(points), surro.evaluate(case.f, points), 0.01)
    tap.contains(system.run("surro fit runs.csv --log c").err, "unknown column 'c'")
end)

local wavy = { inputs = case.inputs, f = function(p) return math.sin(math.log(p[1])) * p[2] end }

tap.test("Kriging of a log-uniform input is Kriging of its logarithm", function()
    local values = surro.evaluate(wavy.f, x)
    local model, by_hand = surro.fit(x, values, "kriging", case.inputs),
        surro.fit(mapped(x, math.log, same), values, "kriging", LOGS)
    local seen = mapped(points, math.log, same)
    tap.near(model:predict(points), by_hand:predict(seen), 1e-4)
    tap.near(model:gradient(points):get(1, 1) * points:get(1, 1), by_hand:gradient(seen):get(1, 1), 1e-3)
    tap.near(model:sobol("exact").total, by_hand:sobol("exact").total, 1e-4)
    tap.contains(tostring(model), "(on a log scale)")
    tap.between(model:predict { { 0, 2 }, { -1, 2 } }, -10, 10)
    local again = surro.fit(x, values, { "kriging", lengths = model:describe().lengths, log_inputs = true },
        case.inputs)
    tap.near(again:predict(points), model:predict(points), 1e-12)
    model:save("model.json")
    tap.near(surro.load("model.json"):predict(points), model:predict(points), 0)
end)

tap.test("given length scales stay in the input's own units", function()
    local spec, values = { "kriging", lengths = { 2, 1 } }, surro.evaluate(wavy.f, x)
    tap.near(surro.fit(x, values, spec, case.inputs):predict(points), surro.fit(x, values, spec):predict(points), 0)
    tap.near(surro.fit(x, values, { "kriging", log_inputs = false }, case.inputs):predict(points),
        surro.fit(x, values, "kriging"):predict(points), 0)
end)

tap.done()
