-- Methods written in Lua, inside the C models.
local conformance = require "surro.conformance"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local ishigami = surro.functions.ishigami
local x, y = runs.of(ishigami, 30, 1)
local points = runs.of(ishigami, 700, 2, "random")

local function fitted(spec)
    return surro.fit(x, y, spec, ishigami.inputs)
end

local function gaussian(a, b, lengths)
    local sum = 0
    for k = 1, #a do
        sum = sum + ((a[k] - b[k]) / lengths[k]) ^ 2
    end
    return math.exp(-sum / 2)
end

surro.register("kernel", "bell", { correlate = gaussian, is_product = true })
surro.register("basis", "cosines", function(k, _, u) return math.sqrt(2) * math.cos(k * math.pi * u) end)
surro.register("trend", "plane", function(at) return { 1, table.unpack(at) } end)
surro.register("metric", "power_mean", {
    options = { power = { default = 2, range = "[1, inf)", help = "of the errors" } },
    examples = { { power = 1 }, { power = 3 } },
    compare = function(truth, other, options)
        local sum = 0
        for i = 1, #truth do
            sum = sum + math.abs(truth[i] - other[i]) ^ options.power / #truth
        end
        return sum ^ (1 / options.power)
    end,
})
surro.register("design", "scatter", function(n, d, design)
    return runs.array(n, function() return runs.array(d, design.random) end)
end)
surro.register("selector", "simplest", function(_, _, terms)
    return runs.array(#terms, function(t) return t end)
end)

for _, method in ipairs(surro.plugins()) do
    if method.file:find("register_test") then
        conformance.run(method, tap.report)
    end
end

tap.test("twins of bundled methods give the same results, on threads too", function()
    local function kriging(kernel, trend)
        return fitted { "kriging", kernel = kernel, trend = trend, lengths = { 1.5, 1, 2 } }
    end
    local ours, bundled = kriging("bell", "plane"), kriging("gaussian", "linear")
    tap.near({ ours:predict(points, { variance = true }) }, { bundled:predict(points, { variance = true }) }, 1e-7)
    tap.near(ours:gradient(x), bundled:gradient(x), 1e-5)
    tap.near(ours:validate().residuals, bundled:validate().residuals, 1e-7)
    tap.near(ours:sobol { "monte_carlo", n = 256 }.total, bundled:sobol { "monte_carlo", n = 256 }.total, 1e-7)
    tap.near(surro.metric("power_mean", y, x:select(1)), surro.metric("rmse", y, x:select(1)), 1e-12)
end)

tap.test("a basis in Lua serves one input, and its expansion has exact indices", function()
    local inputs = { { "uniform", basis = "cosines" }, "uniform" }
    local at = surro.design(inputs, { "lhs", n = 20, seed = 1 })
    local model = surro.fit(at, surro.evaluate(function(p) return math.cos(2 * math.pi * p[1]) + p[2] end, at), "pce",
        inputs)
    tap.near(model:sobol().first[1], (1 / 2) / (1 / 2 + 1 / 12), 1e-9)
end)

tap.test("a design sees the old points and the model, and may call surro", function()
    surro.register("design", "highest", function(_, _, design)
        local candidates = surro.design(design.inputs, { "sobol", n = 64, seed = 1 })
        local means, best = design.model:predict(candidates):column(1), 1
        for i, mean in ipairs(means) do
            best = mean > means[best] and i or best
        end
        assert(#design.existing == #x)
        return design.inputs:cdf(candidates:rows { best })
    end)
    local model = fitted { "kriging", kernel = "bell" }
    local added = surro.extend(ishigami.inputs, x, { "highest", n = 3 }, model)
    local all = model:predict(surro.design(ishigami.inputs, { "sobol", n = 64, seed = 1 })):column(1)
    tap.near(model:predict(added), math.max(table.unpack(all)), 1e-9)
end)

tap.test("a selector decides how many terms are kept", function()
    surro.register("selector", "two", function() return { 3, 1, 2, 4 }, 3 end)
    tap.contains(fitted { "pce", selector = "two", degree = 2, q = 1 }:describe().summary, "3 chaos terms")
end)

tap.test("an error comes back with its line, from any depth, and all goes on working", function()
    local calls, limit = 0, 0
    local line = debug.getinfo(1, "l").currentline + 3
    surro.register("kernel", "brittle", function(...)
        calls = calls + 1
        return calls < limit and gaussian(...) or error("snapped")
    end)
    for _, allowed in ipairs { 0, 1000, 20000 } do
        calls, limit = 0, allowed
        tap.fails(("register_test.lua:%d: snapped"):format(line), function()
            return fitted { "pck", kernel = "brittle" }:validate()
        end)
    end
    limit = math.huge
    local model = fitted { "kriging", kernel = "brittle" }
    limit = 0
    tap.fails("kernel 'brittle': ", model.predict, model, points)
    limit = math.huge
    tap.near(coroutine.wrap(model.predict)(model, x), y, 1e-3)
end)

tap.test("wrong answers are errors at the function's line", function()
    for _, case in ipairs {
        { "kernel", function() return 0 / 0 end, "gave nan, not a finite number", { "kriging", kernel = "wrong" } },
        { "kernel", function() error({}) end, "no text", { "kriging", kernel = "wrong" } },
        { "kernel", coroutine.yield, "yield", { "kriging", kernel = "wrong" } },
        { "kernel", function() return fitted { "kriging", kernel = "wrong" } end, "kernel 'wrong'",
            { "kriging", kernel = "wrong" } },
        { "trend", function(at) return { 1, at[1] > 0 and 1 or nil } end, "not an array of",
            { "kriging", trend = "wrong" } },
        { "selector", function() return { 2, 2 } end, "a repeat", { "pce", selector = "wrong" } },
        { "selector", function() return { 2 }, 5 end, "keeps 5", { "pce", selector = "wrong" } },
    } do
        surro.register(case[1], "wrong", case[2])
        tap.fails(case[3], fitted, case[4])
    end
    surro.register("design", "wrong", function() return { { 2 } } end)
    tap.fails("outside the unit cube", surro.design, { "uniform" }, { "wrong", n = 1 })
    surro.register("metric", "wrong", function() end)
    tap.fails(("register_test.lua:%d: the function gave nil"):format(debug.getinfo(1, "l").currentline - 1),
        surro.metric, "wrong", { 1 }, { 1 })
end)

tap.test("options are declared, checked and explained", function()
    tap.contains(surro.help("power_mean"), "of the errors", "[1, inf)", "default: 2")
    tap.fails("did you mean 'power'", surro.metric, { "power_mean", powr = 1 }, { 1 }, { 1 })
    tap.fails("in [1, inf)", surro.metric, { "power_mean", power = 0 }, { 1 }, { 1 })
    local seen
    surro.register("metric", "typed", { compare = function(_, _, options) seen = options return 0 end,
        options = { flag = false, list = { 1, 2 }, side = { default = "up", range = "up|down" }, word = "a" } })
    surro.metric({ "typed", side = "down" }, { 1 }, { 1 })
    tap.equal(("%s %s %s %s"):format(seen.flag, seen.list[2], seen.side, seen.word), "false 2.0 down a")
end)

tap.test("bad definitions are refused, and leave the earlier method in place", function()
    tap.fails("already taken", surro.register, "kernel", "matern", gaussian)
    tap.fails("written in C", surro.register, "runner", "mine", gaussian)
    tap.fails("did you mean 'correlate'", surro.register, "kernel", "bell", { corelate = gaussian })
    tap.fails("its default", surro.register, "kernel", "bell",
        { correlate = error, options = { p = { default = -1, range = "(0, 1)" } } })
    tap.near(fitted { "kriging", kernel = "bell" }:predict(x), y, 1e-3)
end)

tap.test("a model keeps the method that it was fitted with", function()
    surro.register("kernel", "changing", gaussian)
    local model = fitted { "kriging", kernel = "changing" }
    surro.register("kernel", "changing", error)
    collectgarbage()
    tap.near(model:predict(x), y, 1e-3)
    tap.fails("'changing' was registered again", model.validate, model)
    model:save("changing.json")
    surro.register("kernel", "changing", function(...) return gaussian(...) ^ 3 end)
    surro.load("changing.json")
    tap.noted("one of its methods has changed")
end)

tap.test("claims that indices rest on are checked", function()
    surro.register("basis", "powers", function(k, at) return at ^ k end)
    tap.fails("not orthonormal", fitted, { "pce", basis = "powers" })
    surro.register("kernel", "radial", { is_product = true,
        correlate = function(...) return 1 / (1 - math.log(gaussian(...) + 1e-300)) end })
    tap.fails("leave out is_product", fitted, { "kriging", kernel = "radial" })
end)

tap.test("a script is a plugin for the commands, and a model that lacks it says so", function()
    system.write("tent.lua", [[surro.register("kernel", "tent", function(a, b, lengths)
        local r = 1
        for k = 1, #a do r = r * math.max(0, 1 - math.abs(a[k] - b[k]) / lengths[k]) end
        return r end)]])
    x:join(y):write("runs.csv")
    system.output([[export SURRO_PLUGIN_PATH=tent.lua; surro check-plugin tent.lua &&
        surro fit runs.csv --method '{ "kriging", kernel = "tent", lengths = 4 }' -o tent.json &&
        surro predict tent.json runs.csv]])
    tap.contains(system.run("surro sobol tent.json").err, "needs the kernel 'tent'")
    local out, err = system.output("echo 'oops(' > bad.lua; SURRO_PLUGIN_PATH=bad.lua:tent.lua surro plugins kernel")
    tap.contains(out .. err, "tent", "note: plugin bad.lua")
end)

tap.test("an updated model is not validated with another kernel than its own", function()
    surro.register("kernel", "updating", gaussian)
    local model = fitted { "blm", kernel = "updating", theta = 2, terms = 12 }
    local updated = model:update(x:rows { 1 }, y:rows { 1 })
    surro.register("kernel", "updating", error)
    tap.fails("'updating' was registered again", updated.validate, updated)
end)

tap.done()
