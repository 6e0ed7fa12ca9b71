-- surro.compare, and studies of tables, with several metrics and with jobs.
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local case = surro.functions.borehole
local x, y = runs.of(case, 60, 1)

tap.test("compare ranks by each model's own cross-validation, and records a failure", function()
    local ranking = surro.compare({ "pce", { "pce", degree = 5, q = 1, selector = "all", name = "full" }, "kriging" },
        x, y,
        case.inputs, { metrics = "max_error", folds = 5 })
    for _, name in ipairs { "pce", "kriging" } do
        local own = surro.fit(x, y, name, case.inputs):validate { folds = 5, metrics = "max_error" }
        tap.near({ ranking[name].rel_mse, ranking[name].metrics.max_error }, { own.rel_mse, own.metrics.max_error }, 0)
    end
    assert(ranking[1].rel_mse < ranking[2].rel_mse and ranking[3].name == "full")
    tap.contains(tostring(ranking), "60 runs", "max_error", "full failed: ", "too few runs")
    tap.noted("full failed")
    tap.fails("did you mean 'kriging'", surro.compare, { "pce", "krigin" }, x, y)
    tap.fails("one output, and y has 2", surro.compare, "pce", x, y:with("z", 1))
    tap.fails("60 rows of inputs but 3", surro.compare, { "pce", "pck" }, x, y:head(3))
end)

tap.test("the folds are the same for a method that sorts its runs and one that does not", function()
    local plain = { "pce", degree = 1, selector = "all" }
    local ranking = surro.compare({ plain = plain, sorted = { "auto", candidates = { plain } } }, x, y)
    tap.near(ranking.plain.residuals, ranking.sorted.residuals, 1e-9)
    assert(math.abs(surro.fit(x, y, plain):validate().rel_mse / ranking.plain.rel_mse - 1) > 1e-6)
end)

tap.test("compare keeps groups whole", function()
    local labels = runs.array(60, function(i) return (i - 1) // 5 end)
    local ranking = surro.compare("pce", x, y, nil, { groups = labels })
    tap.near(ranking.pce.rel_mse, surro.fit(x, y, "pce", nil, { groups = labels }):validate().rel_mse, 0)
    tap.contains(tostring(ranking), "keep 12 groups whole")
end)

tap.test("a study of a table fits to some rows and tests on others", function()
    local study = surro.study { case = { x = x, y = y, inputs = case.inputs }, methods = "pce", sizes = { 20, 45 },
        replications = 3, metrics = { "rmse", "max_error" }, seed = 2 }
    local order = surro.random(2000003):permutation(60)
    local train, test = { table.unpack(order, 1, 20) }, { table.unpack(order, 46) }
    local errors = surro.fit(x:rows(train), y:rows(train), "pce", case.inputs):validate(x:rows(test), y:rows(test))
    local result = study:result("pce", 20)
    tap.near({ study.test_size, result.errors[3], result.scores.max_error[3], study:matrix("max_error"):get(3, "pce") },
        { 15, errors.rmse, errors.max_error, errors.max_error }, 1e-12)
    assert(study:matrix("seconds").pce:min() > 0 and result.medians.rmse == result.median)
    tap.contains(tostring(study), "rmse on 15 test points", "max_error  seconds")
    tap.fails("60 rows cannot give 60 to fit and 2 to test", surro.study, { case = { x = x, y = y }, sizes = 60 })
    tap.fails("takes no 'designs'", surro.study, { case = { x = x, y = y }, sizes = 9, designs = "lhs" })
    tap.fails("row 1 of the table", surro.study, { case = { x = x, y = y * (0 / 0) }, sizes = 9 })
end)

tap.test("jobs give the same results, with a noisy function, a method in Lua and fits that fail", function()
    surro.register("trend", "line", function(p) return { 1, p[1] } end)
    local function results(jobs)
        math.randomseed(1)
        local study = surro.study { case = { inputs = case.inputs, f = function(p)
            return case.f(p) + math.random()
        end },
            methods = { "pck", { "kriging", trend = "line" }, { "kriging", trend = "quadratic" } }, sizes = { 20, 50 },
            replications = 4, test_size = 50, metrics = { "rel_mse", "q2" }, jobs = jobs }
        for _, result in ipairs(study.results) do
            result.seconds, result.medians.seconds = nil, nil
        end
        return surro.json.encode(study.results)
    end
    local alone = results(1)
    tap.contains(alone, "too few runs")
    tap.equal(results(3), alone)
end)

tap.test("a job that dies is an error, and Ctrl-C leaves no job behind", function()
    local script = [[surro.register("trend", "t", function() %s end)
        surro.study { case = "ishigami", methods = { { "kriging", trend = "t" } }, sizes = 9, test_size = 9,
            jobs = 2 }]]
    system.write("dies.lua", script:format("os.exit(3)"))
    tap.contains(system.run("surro dies.lua").err, "a job died")
    system.write("hangs.lua", script:format([[io.open("pids", "a"):write(io.open("/proc/self/stat"):read("n"), "\n")
        :close() while true do end]]))
    local ended = system.run([[: > pids; surro hangs.lua & until [ "$(wc -l < pids)" = 2 ]; do sleep 0.05; done
        kill -INT $!; wait; for pid in $(cat pids); do if [ -d /proc/$pid ]; then echo left; fi; done]])
    tap.equal(ended.out .. ended.err, "surro: interrupted\n")
end)

tap.done()
