local cube = require "support.cube"
local enrich = require "surro.enrich"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local inputs = surro.inputs { { "uniform", name = "a" }, { "uniform", name = "b" } }
local calls = 0

local function smooth(x)
    return math.sin(5 * x.a) + x.a * x.b
end

-- A small study with these changes; false takes an option out. The simulator is told its call's number.
local function study(changes)
    local options = { inputs = inputs, design = { "lhs", n = 8, seed = 1 }, extend = { "lhs", n = 5 },
        model = "kriging", budget = 20 }
    for name, value in pairs(changes) do
        options[name] = value or nil
    end
    calls = 0
    options.f = function(x)
        calls = calls + 1
        return (changes.f or smooth)(x, calls)
    end
    return enrich(options)
end

local function sizes(result)
    return table.concat(runs.array(#result.history, function(i) return result.history[i].runs end), " ")
end

tap.test("it ends at the first step that reaches the target", function()
    local result = study { target = 0.999, budget = 100 }
    tap.equal(result.reason, "target")
    tap.near(result.q2, surro.fit(result.x, result.y, "kriging", inputs):validate().q2, 1e-12)
    assert(result.q2 >= 0.999 and result.history[#result.history - 1].q2 < 0.999)
    tap.near(result.y, surro.evaluate(smooth, result.x), 0)
    tap.equal(#result.model.x, calls)
    tap.contains(tostring(result), "runs  failed", "Q²", "y by kriging: ", "the target was reached")
end)

tap.test("the last step is cut to fit the budget", function()
    local result = study { target = 1 }
    tap.equal(("%s after %d: %s"):format(result.reason, calls, sizes(result)), "budget after 20: 8 13 18 20")
    tap.equal(sizes(study { extend = false, model = "pce" }), "8 10 13 17 20")
end)

tap.test("a sequence goes on, with or without a seed", function()
    local x = study({ design = { "sobol", n = 8 }, extend = { "sobol", n = 4 }, budget = 16 }).x
    tap.equal(cube.filled_boxes(x, { 4, 4 }), 16)
end)

tap.test("the worst output counts", function()
    local result = study { f = function(x) return { easy = x.a, hard = math.sin(40 * x.b) } end, target = 0.99 }
    tap.equal(result.reason .. " " .. result.history[1].output, "budget hard")
    tap.near(result.q2, result.model:validate({ output = "hard" }).q2, 0)
end)

tap.test("the callbacks see each step, and stop ends the loop", function()
    local seen = {}
    local result = study {
        on_step = function(model, step) seen[#seen + 1] = #model.x + step.runs end,
        stop = function(model) return #model.x > 10 end,
    }
    tap.equal(result.reason .. " " .. table.concat(seen, " "), "stop 16 26")
end)

tap.test("it starts from runs, which count in the budget", function()
    local x = surro.design(inputs, { "lhs", n = 12 })
    local result = study { design = false, x = x:select { "b", "a" }, y = surro.evaluate(smooth, x) }
    tap.equal(calls .. ": " .. sizes(result), "8: 12 17 20")
    tap.near(result.x:row(12), x:row(12), 0)
end)

tap.test("failed runs are left out, count, and are not tried again", function()
    local result = study { design = { "halton", n = 8 }, extend = { "halton", n = 5 },
        f = function(x, call) return (call < 7 or call == 13) and 0 / 0 or { u = x.a, v = smooth(x) } end }
    tap.near({ calls, #result.x, #result.failed, result.history[4].failed }, { 20, 13, 7, 7 }, 0)
    assert(cube.least_distance(result.x:append(result.failed)) > 1e-3)
    tap.noted("run 13 failed")
    tap.contains(tostring(result.history), "none: too few runs")
    tap.equal(study({ f = function() return 0 / 0 end }).error .. " " .. calls, "every run has failed 8")
end)

tap.test("in surro.evaluate, one NaN fails all outputs", function()
    local y = surro.evaluate(function(x) return x[1] == 1 and 0 / 0 or { u = 1, v = 2 } end, { 1, 2 })
    assert(y:get(1, "v") ~= y:get(1, "v") and y:get(2, "v") == 2)
end)

tap.test("an error in the simulator, a fit or a callback returns the runs so far", function()
    local function at_run_11(f)
        return { f = function(x, call) return (call == 11 and f or smooth)(x) end }
    end
    for _, case in ipairs {
        { 10, "no licence", at_run_11(function() error("no licence") end) },
        { 10, "at run 11 the function gave nil", at_run_11(function() end) },
        { 10, "run 11 has 2 outputs, not 1", at_run_11(function() return 1, 2 end) },
        { 13, "too large to square", at_run_11(function() return 1e200 end) },
        { 8, "no plot", { on_step = function() error("no plot") end } },
    } do
        local result = study(case[3])
        tap.equal(result.reason, "error")
        tap.near({ #result.x, #result.y, #result.model.x }, { case[1], case[1], 8 }, 0)
        tap.contains(result.error, case[2])
        tap.noted(case[2])
    end
end)

tap.test("Ctrl-C in the REPL returns the runs so far", function()
    system.write("typed.lua", [[
        function f(x) n = (n or 0) + 1 if n == 6 then io.popen("kill -INT $PPID"):close() end return x[1] end
        r = require "surro.enrich" { inputs = { "uniform" }, f = f, design = { "lhs", n = 8 }, budget = 8 }
        print(r.reason, #r.x)]])
    tap.equal(system.output("surro < typed.lua"), "interrupted\t5\n")
end)

tap.test("the file has each run at once, and a second call goes on from it", function()
    study { file = "runs.csv", f = function(x, call)
        assert(call == 1 or #surro.read("runs.csv") == call - 1)
        assert(call < 6, "the power is out")
        return call == 2 and 0 / 0 or smooth(x)
    end }
    local result = study { file = "runs.csv" }
    tap.near({ calls, #result.failed }, { 15, 1 }, 0)
    tap.near(surro.read("runs.csv"):select { "a", "b" }, study({}).x, 0)
    tap.fails("has runs already", study, { file = "runs.csv", design = false, x = result.x, y = result.y })
end)

tap.test("in the file, an output may have the name of an input", function()
    local function f(x) return { a = smooth(x) } end
    study { file = "clash.csv", f = f, budget = 8 }
    tap.equal(table.concat(surro.read("clash.csv").names, " "), "a b a_output")
    tap.equal(study({ file = "clash.csv", f = f, budget = 9 }).model.outputs[1] .. calls, "a1")
end)

tap.test("wrong options fail before the first run", function()
    for _, case in ipairs {
        { "'budget' is required", { budget = false } },
        { "did you mean 'target'", { traget = 0.9 } },
        { "'target' is a Q²", { target = 99 } },
        { "'stop' must be a function", { stop = 0.1 } },
        { "there are 8 to start from", { budget = 7 } },
        { "nothing to start from", { design = false } },
        { "either 'design'", { x = { { 0, 0 } }, y = { 0 } } },
        { "1 rows in 'x' but 2", { design = false, x = { { 0, 0 } }, y = { 0, 1 } } },
        { "nearest sizes", { design = { "grid", n = 8 } } },
        { "cannot extend", { extend = "grid" } },
        { "'n'", { extend = { "lhs", n = 0 } } },
        { "krigging", { model = "krigging" } },
        { "lengths", { model = { "kriging", lengths = { 1, 2, 3 } } } },
        { "no/such.csv", { file = "no/such.csv" } },
        { "'u'", { outputs = { "u", "u" } } },
        { "'b'", { file = system.write("other.csv", "a,y\n1,2\n") } },
    } do
        tap.fails(case[1], study, case[2])
        tap.equal(calls, 0)
    end
end)

tap.done()
