-- Exported C, compiled strictly, predicts as the model does.
local expect = require "surro.conformance.expect"
local export = require "surro.conformance.export"
local format = require "surro.format"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local EPSILON = 2 ^ -52
local WARNINGS = "-Wvla -Wshadow -Wmissing-prototypes -Wconversion"
local FLAGS = WARNINGS .. system.sanitizer_flags

local BUNDLED, covered, files = surro.plugins(), {}, {}

local function with(spec, options)
    local copy = table.move(spec, 1, 1, 1, {})
    for _, from in ipairs { spec, options } do
        for key, value in pairs(from) do
            copy[key] = value
        end
    end
    return copy
end

-- Marks the methods of a spec, at any depth.
local function cover(kind, spec)
    spec = type(spec) == "table" and spec or { spec }
    covered[kind .. " " .. (spec.method or spec[1])] = true
    for _, inner in ipairs { "kernel", "trend", "basis", "triangulation" } do
        if spec[inner] then
            cover(inner, spec[inner])
        end
    end
end

local function simulate(inputs, x, outputs)
    return runs.matrix(#x, outputs or 1, function(i, j)
        local sum, product = 0, 1
        for k = 1, #inputs do
            local u = inputs[k].sd > 0 and (x:get(i, k) - inputs[k].mean) / inputs[k].sd or 1
            sum, product = sum + math.sin(u * (1 + j / 4) + k), product * math.atan(u)
        end
        return 3 + sum + product
    end)
end

local function fit(spec, laws, n, outputs)
    local inputs = surro.inputs(laws)
    local x = surro.design(inputs, { "lhs", n = n or 40, seed = 1 })
    for _, law in ipairs(laws) do
        cover("distribution", law)
    end
    return surro.fit(x, simulate(inputs, x, outputs), spec, inputs)
end

-- The runs, new points of the laws, and points up to a third of the runs' range beyond it; positive where they are.
local function points_for(model)
    local d = #model.inputs
    local unit = runs.unit(60, d, 3)
    local beyond = runs.matrix(#unit, d, function(i, k)
        local low, high = math.min(table.unpack(model.x:column(k))), math.max(table.unpack(model.x:column(k)))
        local value = low + (high - low) * (unit:get(i, k) * 5 - 1) / 3
        return low > 0 and math.max(value, low / 2) or value
    end)
    return model.x:append(surro.design(model.inputs, { "random", n = 60, seed = 2 }))
        :append(surro.matrix(beyond, model.x.names))
end

-- The largest sum of absolute values among the file's arrays of this name.
local function largest_sum(text, name)
    local largest = 0
    for numbers in text:gmatch("_" .. name .. "_%d+[][%d]+ = (%b{})") do
        local sum = 0
        for number in numbers:gmatch("[^{}, \n]+") do
            sum = sum + math.abs(tonumber(number))
        end
        largest = math.max(largest, sum)
    end
    return largest
end

local function compiled(model, points, options)
    local prefix = "m" .. #files + 1
    files[#files + 1] = prefix .. ".c"
    model:export(files[#files], with({}, { prefix = prefix, output = options and options.output }))
    local outputs = options and #options.output or #model.outputs
    return export.run(files[#files], points, outputs, { prefix = prefix, flags = FLAGS }), system.read(files[#files])
end

-- Round-off is in proportion to the terms that are added, not to their sum. In Kriging and splines they are
-- weights times numbers of about 1, and the weights grow with the condition number.
local function expect_same(model, points)
    cover("model", model.spec)
    points = points or points_for(model)
    local got, text = compiled(model, points)
    local means, weights = model:predict(points), largest_sum(text, "weights")
    for i = 1, #points do
        local size = math.max(expect.size(model.y), expect.size(means:row(i)))
        tap.near(got[i], means:row(i), 1e-12 * size + 4 * EPSILON * weights, "point " .. i)
    end
    return text, weights
end

local function test(spec, laws, n, outputs)
    tap.test(format.literal(spec) .. " in " .. #laws .. " inputs", function()
        expect_same(fit(spec, laws, n, outputs))
    end)
end

local PLAIN = { { "uniform", min = -1, max = 2 }, { "uniform", min = 100, max = 300 }, { "normal", sd = 0.01 } }

for _, spec in ipairs {
    { "pce" }, { "pce", degree = 0 }, { "pdd", max_degree = 4 }, { "pck" }, { "pdd_kriging", max_degree = 3 },
    { "blm" }, { "blm", preset = "paper" }, { "blm", degree = 2, theta = 3, kernel = { "matern", nu = 1.2 } },
    { "kriging", noise = "estimate" }, { "kriging", trend = { "known", mean = -2.5 } },
    { "kriging", trend = "linear" }, { "kriging", trend = "quadratic" }, { "kriging", trend = "chaos" },
    { "kriging", trend = { "pdd", max_degree = 3 } },
} do
    test(spec, PLAIN)
end

for _, kernel in ipairs {
    "gaussian", "exponential", "linear", "dirac", "additive", { "exponential", form = "radial" },
    { "matern", nu = 1.5 }, { "matern", form = "radial" }, { "matern", nu = 0.01 }, { "matern", nu = 3.7 },
    { "matern", nu = 1, form = "radial" }, { "additive", kernel = { "matern", nu = 0.8 } },
    { "rational_quadratic", alpha = "estimate" }, { "rational_quadratic", alpha = 0.3, form = "radial" },
    { "sum", inputs = { { 1, 3 }, { 2, 3 } }, scales = { 1, 0.5 } }, { "product", inputs = { 2, { 1, 3 } } },
} do
    test({ "kriging", kernel = kernel, lengths = { 1.5, 120, 0.02 } }, PLAIN)
end

for power = 1, 3 do
    test({ "rbf", power = power }, PLAIN, 40, 2)
end
for d = 1, 5 do
    test({ "linear" }, runs.array(d, function(k) return PLAIN[k % 3 + 1] end), 40, 2)
end
for _, method in ipairs { "linear", "rbf" } do
    test({ method }, { { "loguniform", min = 1e-9, max = 10 }, { "lognormal", log_mean = 1, log_sd = 3 } })
end
test({ "kl" }, PLAIN, 20, 4)
test({ "kl", route = "covariance", interpolator = "rbf" }, PLAIN, 40, 4)

-- Every law: whole, then bounded on the left, and within its upper tail.
local SAMPLE = { 3.1, 1.2, 2.5, 7.4, 4, 1.9, 5.5 }
local LAWS = {
    { "uniform", min = 1, max = 8 }, { "normal", mean = 3, sd = 2 }, { "lognormal", mean = 3, sd = 1.5 },
    { "loguniform", min = 0.5, max = 9 }, { "gamma", shape = 2.5, scale = 1.2 }, { "empirical", sample = SAMPLE },
    { "beta", alpha = 2, beta = 3.5, min = 0, max = 9 }, { "triangular", min = 0, mode = 2, max = 9 },
    { "gumbel", mean = 3, sd = 1.5 }, { "weibull", shape = 1.7, scale = 4 },
}
for _, bounds in ipairs { false, { 2, math.huge }, { 5, 7 } } do
    local laws = runs.array(#LAWS, function(k) return with(LAWS[k], { bounds = bounds or nil }) end)
    for _, basis in ipairs { false, "legendre", "hermite", "laguerre", "jacobi", "stieltjes", "eigen" } do
        test({ "pce", basis = basis or nil, degree = 3, interactions = 1, selector = "all" }, laws, 60)
    end
    test({ "blm", theta = 2, terms = 60 }, laws, 60)
end

local DISCRETE = { { "empirical", sample = { 1, 2, 2, 3, 5, 8 }, interpolate = false },
    { "empirical", sample = { 1, 2, 2, 3, 5, 8 } },
    { "empirical", sample = SAMPLE, interpolate = false, bounds = { 4, 9 } } }
for _, spec in ipairs { { "blm", theta = 2 }, { "pck" }, { "pce", basis = { "eigen", degree = 1 } } } do
    test(spec, DISCRETE)
end

tap.test("ill-conditioned Kriging differs by the last bits of its weights, and no more", function()
    local model = fit({ "kriging", kernel = "gaussian", lengths = { 6, 400 } }, { PLAIN[1], PLAIN[2] }, 80)
    local _, weights = expect_same(model)
    tap.between(weights / expect.size(model.y), 1e6, math.huge)
end)

tap.test("a Matérn kernel of any order, from next to a run to far from all", function()
    local model = fit({ "kriging", kernel = { "matern", nu = 0.05 }, lengths = 1 }, { "uniform" }, 5)
    expect_same(model, surro.matrix(runs.array(140, function(i) return model.x:get(1, 1) + 2 ^ (i / 2 - 50) end)))
end)

tap.test("linear on a grid, whose simplices tie, and far outside it", function()
    local inputs = surro.inputs(PLAIN)
    local x = surro.design(inputs, { "grid", n = 64 })
    local model = surro.fit(x, simulate(inputs, x), "linear", inputs)
    expect_same(model, points_for(model):append { { 50, 1e4, -3 }, { 1e300, -1e300, 1e300 } })
end)

tap.test("auto, as a blend, after saving and loading", function()
    fit({ "auto", candidates = { "kriging", { "kriging", trend = "linear" }, "rbf" } }, PLAIN, 20):save("auto.json")
    local model = surro.load("auto.json")
    tap.between(#model:describe().members, 2, math.huge)
    expect_same(model)
end)

local POSITIVE = { { "loguniform", min = 0.01, max = 10 }, { "lognormal", mean = 2, sd = 1 }, PLAIN[1] }
for _, spec in ipairs { { "warped" }, { "warped", directions = 2, kernel = "cauchy" },
    { "warped", directions = 1, kernel = "matern52" }, { "warped", directions = 0, kernel = "matern32" },
    { "kriging" }, { "transformed", model = "pce", powers = { x1 = "log", x2 = -0.5, y = 0.5 } },
    { "transformed", model = "kriging", powers = { y = "log" } } } do
    test(spec, POSITIVE)
end

tap.test("warped with a step", function()
    local x = runs.unit(50, 2, 1)
    local model = surro.fit(x, surro.evaluate(function(p) return p[2] ^ 2 + (p[1] > 0.4 and 2 or 0) end, x), "warped")
    tap.equal(#model:describe().steps, 1)
    expect_same(model)
end)

tap.test("inputs that drop_inputs leaves out", function()
    local x = runs.unit(60, 3, 1)
    local y = surro.evaluate(function(p) return math.exp(p[2]) + p[3] ^ 2 end, x)
    local model = surro.fit(x, y, { "pdd_kriging", drop_inputs = true, degree = 2, interactions = 1 })
    tap.equal(model:describe().dropped[1], "x1")
    expect_same(model)
end)

for _, spec in ipairs { "pck", "rbf", "kl" } do
    tap.test(spec .. " with constant inputs and outputs, and with some of its outputs", function()
        local model = fit(spec, { PLAIN[1], { "fixed", value = 7 }, PLAIN[2] }, 20, 2)
        local y = runs.matrix(20, 3, function(i, j) return j == 2 and -0.1 or model.y:get(i, (j + 1) // 2) end)
        model = surro.fit(model.x, y, spec, model.inputs)
        tap.contains(expect_same(model), 'x[1]  "x2", always 7, and so without effect', 'y[1]  "y2", always -0.1')
        local points = points_for(model)
        tap.near(compiled(model, points, { output = { "y3", 2 } }), model:predict(points):select { 3, 2 }, 1e-9)
        expect_same(surro.fit(model.x, y:select(2):join(surro.matrix(y:select(2), { "again" })), spec))
    end)
end

tap.test("every bundled method of these kinds was covered", function()
    local KINDS = { model = true, kernel = true, trend = true, basis = true, distribution = true, triangulation = true }
    for _, method in ipairs(BUNDLED) do
        local name = method.kind .. " " .. method.name
        assert(covered[name] or not KINDS[method.kind], name .. " is in no test above")
    end
end)

tap.test("a point that predict refuses gives NaN", function()
    local rooted = fit({ "transformed", model = "kriging", powers = { x1 = 0.5 } }, POSITIVE, 20)
    local value = compiled(rooted, surro.matrix({ { -1, 2, 0 } }, rooted.x.names))[1][1]
    assert(value ~= value)
    local positive = fit({ "pce", degree = 2, selector = "all" }, { LAWS[3], LAWS[1] }, 20)
    local rows = compiled(positive, surro.matrix { { 0, 2 }, { -1, 2 }, { 1, math.huge } })
    table.move(compiled(fit("linear", PLAIN), surro.matrix { { 0, 0 / 0, 0 } }), 1, 1, 4, rows)
    for i = 1, 4 do
        assert(rows[i][1] ~= rows[i][1], "point " .. i .. " gave a number")
    end
end)

tap.test("names stay inside the comment", function()
    local names = { "*/ int a = ; /*", "/*/", "??/", "end\\", "a\n#error\r", "%s%n", "<b>", "$x @", "é\"", "\u{202E}x" }
    local x = surro.matrix(runs.unit(20, #names, 1), names)
    local text = expect_same(surro.fit(x, surro.matrix(x:select(1), { "???/\n*/" }), "rbf"))
    tap.contains(text, [["*\/ int a = ; /\*", from 0.0]], [["?\?/"]], [["end\\"]], [["a\x0A#error\x0D"]], '"%s%n"',
        '"<b>"', '"$x @"', [["é\""]], "surro " .. surro.version .. ': "rbf"')
end)

tap.test("the comment has the warnings of the exported outputs, as text", function()
    local x, name = runs.unit(30, 2, 1), "*/ y /* ??/ %s\\ \n#error"
    local y = runs.matrix(30, 2, function(i, j) return j == 2 and i == 7 and -9999 or x:get(i, 1) end)
    local model = surro.fit(x, surro.matrix(y, { "fine", name }), "rbf")
    local comment = expect_same(model):match("^(.-)%*/")
    tap.contains(comment, [[Warning (suspect_runs) on "*\/ y]], [['*\/ y /\* ?\?/ %s\\  #error' is -9999 in run 7]],
        "Warning (poor_fit)", "link with -lm")
    model:export("fine.c", { output = "fine" })
    assert(not system.read("fine.c"):find("Warning"))
end)

-- The first file with each sort of definition: compiling all of them again would take long.
local function varied_files()
    local chosen, seen = {}, {}
    for _, file in ipairs(files) do
        for stem in system.read(file):gmatch("\nstatic [%a ]+ m%d+_([%a_]+)_%d") do
            if not seen[stem] and chosen[#chosen] ~= file then
                chosen[#chosen + 1] = file
            end
            seen[stem] = true
        end
    end
    return chosen
end

tap.test("exports go together, optimised or as C++, need only math.h, and show one symbol each", function()
    local chosen = varied_files()
    tap.between(#chosen, 10, #files)
    system.write("all.c", '#include "' .. table.concat(chosen, '"\n#include "') .. '"\n')
    tap.equal(system.output("grep -h '^#include' m[0-9]*.c | sort -u"), "#include <math.h>\n")
    system.output(("cc %s %s -O2 -c all.c"):format(export.STRICT, WARNINGS))
    local symbols = system.output("nm --defined-only all.o | grep -v ' [tr] '") -- less constants and static functions
    tap.equal(select(2, symbols:gsub("\n", "")), #chosen)
    tap.equal(select(2, symbols:gsub(" T m%d+_predict\n", "")), #chosen)
    if system.run("command -v c++").status == 0 then
        system.output("c++ -std=c++11 -Wall -Wextra -pedantic -Werror -x c++ -c all.c -o cxx.o")
        tap.contains(system.output("nm cxx.o"), " T m1_predict\n")
    end
end)

tap.test("the command writes to a file or to standard output, in any locale", function()
    local model = fit({ "auto", candidates = { "pce", "kriging" } }, { PLAIN[1], with(LAWS[2], { bounds = { 1, 4 },
        basis = "hermite" }) }, 20, 2)
    model:save("m.json")
    system.output("surro export m.json --prefix wing --output Y2 -o wing.c")
    tap.near(export.run("wing.c", model.x, 1, { prefix = "wing" }), model:predict(model.x):select(2), 1e-9)
    local text = system.output("surro export m.json")
    tap.contains(text, "\nvoid surro_predict(const double *x, double *y)\n{")
    system.output("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8")
    tap.equal(system.output([[LOCPATH=$PWD surro -e 'assert(os.setlocale("de_DE.UTF-8"))
        surro.load("m.json"):export("-")']]), text)
end)

tap.test("bad requests are refused, and leave the old file", function()
    local model = surro.load("m.json")
    system.write("old.c", "old")
    for _, prefix in ipairs { "", "2d", "a-b", "a b", "é" } do
        tap.fails("is not a name in C", model.export, model, "old.c", { prefix = prefix })
    end
    tap.fails("unknown output 'lift'", model.export, model, "old.c", { output = "lift" })
    tap.fails("there is no output 3", model.export, model, "old.c", { output = { 1, 3 } })
    tap.fails("no output to export", model.export, model, "old.c", { output = {} })
    tap.fails("cannot write nowhere/a.c", model.export, model, "nowhere/a.c")
    tap.equal(system.read("old.c"), "old")
    tap.contains(system.run("surro export m.json -o m.json").err, "would overwrite")
    tap.equal(system.run("surro export m.json >/dev/full").status, 1)
end)

tap.test("a method that cannot be exported is named, at any depth", function()
    surro.load_plugin(system.plugin("outside"))
    surro.load_plugin(system.plugin("faulty"))
    surro.register("kernel", "in_lua", function(a, b, lengths) return math.exp(-math.abs(a[1] - b[1]) / lengths[1]) end)
    for message, spec in pairs {
        ["model 'ramp' cannot be exported as C: it has no slot 'write_c'"] = "ramp",
        ["trend 'sine' cannot"] = { "kriging", trend = "sine" },
        ["input 'x1': basis 'cosines' cannot"] = { "pck", basis = "cosines" },
        ["basis 'eigen': kernel 'in_lua' cannot"] = { "pce", basis = { "eigen", kernel = "in_lua" } },
        ["model 'auto': model 'kriging': kernel 'additive': kernel 'cauchy' cannot"] =
            { "auto", candidates = { { "kriging", kernel = { "additive", kernel = "cauchy" } } } },
        ["nothing fills $length in 'faulty'"] = { "kriging", kernel = { "faulty", fault = "blank" } },
        ["its 'write_c' named no function"] = { "kriging", kernel = { "faulty", fault = "nameless" } },
    } do
        local model = fit(spec, { "uniform" }, 15)
        tap.fails(message, model.export, model, "old.c")
    end
    tap.equal(system.read("old.c"), "old")
end)

tap.done()
