local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local inputs = surro.inputs { { "uniform", name = "width" }, { "normal", name = "load" } }
local x = surro.design(inputs, { "lhs", n = 20, seed = 1 })

tap.test("evaluate gives inputs by position and name, and takes outputs in any form", function()
    local expected = runs.matrix(20, 2, function(i, j) return x:get(i, j) end)
    tap.near(surro.evaluate(function(p) return p.width, p[2] end, x), expected, 0)
    tap.near(surro.evaluate(function(p) return { p[1], p.load } end, x), expected, 0)
    tap.near(surro.evaluate(function(p) return { v = p[1], u = p[2] } end, x):select { "v", "u" }, expected, 0)
    tap.fails("at row 2 the function gave the outputs a, b, but before that only a", surro.evaluate,
        function(p) return { a = 1, b = p[1] == 2 and 5 or nil } end, { 1, 2 })
    tap.fails("at row 1 the function gave nil for output 1", surro.evaluate, function() end, x)
end)

tap.test("a model shows its inputs, runs and full spec", function()
    local model = surro.fit(x, x:column(1), "kriging", inputs)
    tap.equal(model.inputs.load.spec.method, "normal")
    tap.equal(model.spec.kernel.nu, 2.5)
    tap.near(surro.fit(model.x, model.y, model.spec, model.inputs):predict(x), model:predict(x), 0)
end)

tap.test("without inputs, each is uniform over its observed range, and the summary says so", function()
    local model = surro.fit({ 2, 3, 7, 4 }, { 4, 6, 14, 8 })
    tap.near({ model:moments().mean, model:moments().variance }, { 9, 100 / 12 }, 1e-2)
    tap.contains(tostring(model), "uniform over its observed range")
end)

tap.test("inputs without names take those of the columns; inputs with names pick their columns", function()
    tap.equal(surro.fit(x, x:column(1), "pce", { "uniform", "normal" }).inputs.names[2], "load")
    tap.equal(#surro.fit(x, x:column(2), "pce", { { "normal", name = "load" } }).inputs, 1)
    tap.fails("no column for the inputs 'x1', 'x2'", surro.fit, { { width = 1, load = 2 } }, { 1 }, "pce",
        { "uniform", "normal" })
    tap.noted("not among the inputs were left out: 'width'")
end)

tap.test("an error points to the user's line", function()
    system.write("mine.lua", "local x = 1\nsurro.fit({ 1, 2, 3 }, { 1, 2, 3 }, { 'pck', kernal = x })\nprint(x)")
    tap.fails("mine.lua:2: model 'pck': unknown option 'kernal'; did you mean 'kernel'?", dofile, "mine.lua")
end)

tap.test("common slips get a hint", function()
    local model, cycle = surro.fit(x, x:column(1), "pce"), { "pck" }
    cycle.kernel = cycle
    tap.fails("call it with a colon: model:predict(...)", model.predict, x)
    tap.fails("one point is one row", model.predict, model, { 0.5, 0.5 })
    tap.fails("unknown option 'variances'; did you mean 'variance'?", model.predict, model, x, { variances = true })
    tap.fails("the inputs come after the spec", surro.fit, x, x, inputs)
    tap.fails("contains itself", surro.fit, x, x:column(1), cycle)
    tap.fails("'folds' must be a whole number from 2 up", model.validate, model, { folds = 1 })
end)

tap.test("help covers every method, option and function", function()
    for _, method in ipairs(surro.plugins()) do
        for _, option in ipairs(method.options) do
            tap.contains(surro.help(method.name), method.summary, "\n  " .. option.name)
        end
    end
    for name, f in pairs(surro) do
        if type(f) == "function" then
            assert(surro.help(f):find("^surro%." .. name .. "%(.*%)\n  %u"), name)
        end
    end
    tap.contains(surro.help("fit"), "surro.fit(x, y, [spec], [laws], [options])")
    tap.fails("did you mean 'kriging'", surro.help, "krigging")
end)

tap.test("the collector is told about large blocks", function()
    local large, collected = surro.design({ "uniform" }, { "random", n = 200000 }), 0
    for _ = 1, 50 do
        setmetatable({ large:select(1) }, { __gc = function() collected = collected + 1 end })
    end
    tap.between(collected, 25, 50)
end)

if system.is_sanitized or system.run("command -v lua5.4").status ~= 0 then
    tap.skip("stock Lua loads the library", "it needs lua5.4, and a build without sanitizers")
else
    tap.test("stock Lua loads the library", function()
        tap.equal(system.output(([[B=%s; LUA_PATH_5_4="$B/share/lua/5.4/?.lua;$B/share/lua/5.4/?/init.lua" \
            LUA_CPATH_5_4="$B/lib/lua/5.4/?.so" lua5.4 -e 'local surro = require "surro"
            print(("%%.3f"):format(surro.fit({ 1, 2, 3, 4 }, { 2, 4, 6, 8 }):predict { 2.5 }:get(1, 1)))']])
            :format(system.quote(system.build))), "5.000\n")
    end)
end

tap.test("laws without names are never given to named fields in alphabetical order", function()
    local laws, rows = { "uniform", "normal" }, { { width = 0.5, load = 0.1 }, { width = 0.2, load = -2 } }
    tap.fails("'x1'", surro.extend, laws, rows, { "lhs", n = 2 })
    tap.fails("'x1'", surro.triangulate, rows, laws)
    tap.fails("'x1'", surro.enrich, { inputs = laws, x = rows, y = { 1, 2 }, f = error, budget = 5 })
    tap.equal(surro.extend(laws, x, { "lhs", n = 2 }).names[1], "width")
end)

tap.test("plots and the laws of indices show no fields, and help lists the methods of each object", function()
    local model = surro.fit(x, x:column(1), { "blm", theta = 2, terms = 12 }, inputs)
    local law, plot = model:index_law "first(width)", surro.plot.lines(x)
    tap.equal(next(law) or next(plot), nil)
    tap.contains(surro.help(law), "index_law:interval([level])")
    local study = surro.study { case = "rosenbrock", sizes = 8, methods = "pce", replications = 1, test_size = 10 }
    tap.contains(surro.help(study), "study:result(method, [size], [design])", "Fields: designs")
end)

tap.test("loo takes an output, as the other calls do", function()
    local model = surro.fit(x, surro.evaluate(function(p) return p[1], math.abs(p[2]) end, x), "pce", inputs)
    tap.near({ model:loo { output = "y2" } }, { (select(2, model:loo())) }, 0)
    tap.fails("unknown option 'outptu'", model.loo, model, { outptu = 2 })
end)

tap.test("one name stands for a list of one", function()
    local function f(p) return p[1] end
    x:write("x.csv")
    local loop = surro.enrich { inputs = inputs, f = f, design = { "lhs", n = 8 }, budget = 8, model = "pce",
        outputs = "load" }
    for _, m in ipairs { surro.evaluate(f, x, "load"), surro.matrix({ 1 }, "load"), loop.y,
        surro.read("x.csv", { only = "load" }), surro.read("x.csv", { ignore = "width" }) } do
        tap.equal(table.concat(m.names), "load")
    end
end)

tap.done()
