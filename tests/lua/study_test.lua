local runs = require "support.runs"
local tap = require "support.tap"

local ishigami = surro.functions.ishigami
local CUBIC = { "pce", selector = "all", degree = 3, q = 1 } -- 20 terms

local function small(changes)
    local options = { case = "ishigami", methods = "pce", sizes = 30, replications = 2, test_size = 100 }
    for name, value in pairs(changes) do
        options[name] = value
    end
    return surro.study(options)
end

local study = small { methods = { cubic = CUBIC, gp = "kriging" }, designs = { "lhs", "sobol" }, sizes = { 25, 40 },
    replications = 4 }

tap.test("each error is that of a fit by hand, on the documented seeds", function()
    local points, truth = runs.of(ishigami, 100, 0, "random")
    tap.equal(#study.results, 8)
    for _, result in ipairs(study.results) do
        tap.near(result.errors, runs.array(4, function(seed)
            local x, y = runs.of(ishigami, result.size, seed, result.design)
            local model = surro.fit(x, y, result.method == "gp" and "kriging" or CUBIC, ishigami.inputs)
            return surro.metric("rel_mse", truth, model:predict(points))
        end), 0)
    end
end)

tap.test("quartiles interpolate between the sorted errors", function()
    local result = study:result("gp", 40, "sobol")
    local e = table.move(result.errors, 1, 4, 1, {})
    table.sort(e)
    tap.near({ result.min, result.q1, result.median, result.q3, result.max },
        { e[1], (e[1] + 3 * e[2]) / 4, (e[2] + e[3]) / 2, (3 * e[3] + e[4]) / 4, e[4] }, 1e-15)
    local single = small { replications = 1 }:result("pce")
    tap.near({ single.min, single.q3 }, { single.errors[1], single.errors[1] }, 0)
end)

tap.test("it prints as a table, and its matrix holds every error", function()
    local result = study:result("cubic", 40, "sobol")
    tap.contains(tostring(study), "rel_mse on 100 test points, over 4 replications", "40  sobol   cubic",
        ("%.3g"):format(result.median))
    study:matrix():write("errors.csv")
    local errors = surro.read("errors.csv")
    tap.equal(table.concat(errors.names, " "), "size replication cubic/lhs gp/lhs cubic/sobol gp/sobol")
    tap.near(errors:rows { 5, 6, 7, 8 }:select { "size", "replication", "cubic/sobol" },
        runs.array(4, function(i) return { 40, i, result.errors[i] } end), 0)
end)

tap.test("a list keeps its order, and names its specs", function()
    local listed = small { methods = { "pce", { "kriging", name = "gp" }, { "pce", degree = 2 } } }
    tap.equal(table.concat(listed.methods, "; "), 'pce; gp; { "pce", degree = 2 }')
    listed:matrix():write("listed.csv")
    tap.equal(surro.read("listed.csv").names[5], listed.methods[3])
end)

tap.test("it takes any function and metric, and another seed gives other runs", function()
    local line = { inputs = { { "uniform", name = "u" } }, f = function(x) return 3 * x.u end }
    tap.near(small { case = line, metric = "q2" }:result("pce").errors, { 1, 1 }, 1e-12)
    local errors, others = small {}:result("pce").errors, small { seed = 1 }:result("pce").errors
    assert(others[1] ~= errors[1] and others[1] ~= errors[2])
end)

tap.test("fits that fail are recorded and reported, and the study goes on", function()
    local failing = small { methods = { cubic = CUBIC, gp = "kriging" }, sizes = { 10, 30 } }
    local result = failing:result("cubic", 10)
    tap.equal(#result.failures, 2)
    assert(result.median ~= result.median and result.errors[2] ~= result.errors[2])
    tap.noted("cubic failed on 2 of 2 lhs designs of 10 runs")
    tap.contains(tostring(failing), "2 failed", result.failures[1].message)
    tap.equal(#failing:result("gp", 10).failures + #failing:result("cubic", 30).failures, 0)
    failing:matrix():write("failing.csv")
    tap.equal(#surro.read("failing.csv"), 4)
end)

tap.test("quartiles leave out a replication with a failed run", function()
    local calls = 0
    local function f(x)
        calls = calls + 1
        return calls == 100 + 30 + 1 and 0 / 0 or ishigami.f(x)
    end
    local result = small { case = { inputs = ishigami.inputs, f = f }, replications = 3 }:result("pce")
    tap.equal(result.failures[1].replication, 2)
    tap.near(result.median, (result.errors[1] + result.errors[3]) / 2, 1e-15)
end)

tap.test("the notes of the fits are kept, each once, and not shown", function()
    local case = { inputs = { "uniform" }, f = function() return 2 end }
    local result = small { case = case, metric = "mse" }:result("pce")
    tap.equal(#result.notes, 1)
    tap.equal(#tap.notes, 0)
end)

tap.test("slips are refused", function()
    local function giving(...)
        local values = { ... }
        return { inputs = { "uniform" }, f = function() return table.unpack(values) end }
    end
    for _, slip in ipairs {
        { "did you mean 'sizes'", { size = 3 } },
        { "did you mean 'rastrigin'", { case = "rastrign" } },
        { "'case' must be", { case = math.sin } },
        { "did you mean 'kriging'", { methods = { "pce", "krigging" } } },
        { "one spec with options is { { ... } }", { methods = CUBIC } },
        { "'methods' has 'pce' twice", { methods = { "pce", "pce" } } },
        { "cannot be named 'size'", { methods = { size = "pce" } } },
        { "a study sets each design's 'n' and 'seed'", { designs = { { "lhs", seed = 1 } } } },
        { "'sizes' must give the numbers of runs", { sizes = {} } },
        { "'sizes' has 9 twice", { sizes = { 9, 9 } } },
        { "'replications' must be a whole number from 1 up", { replications = 0 } },
        { "'seed' must be at most", { seed = 2 ^ 60 } },
        { "unknown metric", { metric = "best" } },
        { "one output, not 2", { case = giving(1, 2) } },
        { "the function is inf at the test point", { case = giving(1 / 0) } },
    } do
        tap.fails(slip[1], small, slip[2])
    end
    tap.fails("give one of the sizes (25, 40), then one of the designs (lhs, sobol)", study.result, study, "gp", 25)
    tap.fails("call it with a colon: study:matrix(...)", study.matrix)
end)

tap.done()
