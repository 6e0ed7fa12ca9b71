local core = require "surro.core"
local pronzato = require "support.pronzato"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local ishigami = surro.functions.ishigami
local case_one = pronzato.fit(ishigami, 64)

tap.test("the g-function has the indices of Pronzato's Table 4", function()
    local g = pronzato.g(10)
    tap.near(g.first, { 0.4183, 0.1859, 0.1046, 0.0669, 0.0465, 0.0342, 0.0261, 0.0207, 0.0167, 0.0138 }, 5e-5)
    tap.near(g.total, { 0.4631, 0.2150, 0.1229, 0.0792, 0.0552, 0.0407, 0.0312, 0.0247, 0.0200, 0.0165 }, 5e-5)
    local found = pronzato.fit(g, (runs.of(g, 512, 1))):sobol()
    tap.near({ found.first, found.total }, { g.first, g.total }, 0.05)
end)

tap.test("it is the default, and gives the reference indices and deviations", function()
    local s = case_one:sobol { groups = { { 1, 3 } } }
    tap.equal(s.method, "posterior")
    tap.near(s.first[1], 0.3337, 5e-5)
    tap.near({ s.first, s.total }, { 0.333662, 0.473341, 0.008670, 0.503970, 0.502757, 0.184795 }, 2e-6)
    tap.near({ s.second[1][2], s.second[3][1], s.second[2][3] }, { 0.008202, 0.154911, 0.014020 }, 2e-6)
    tap.near(runs.array(3, function(k) return pronzato.sd(s.first[k], s.first_interval[k]) end),
        { 0.032846, 0.043777, 0.010807 }, 2e-6)
    tap.equal(s.first_interval[3].low, 0)
    local group = s.groups[1] -- the complement of the second input
    tap.near({ group.closed, group.total, group.total_interval.low },
        { 1 - s.total[2], 1 - s.first[2], 1 - s.first_interval[2].high }, 1e-12)
end)

tap.test("other Sobol' points give their reference values", function()
    tap.near(pronzato.fit(ishigami, pronzato.points(ishigami.inputs, 64, 0, 3)):sobol().first[1], 0.32479, 2e-5)
    tap.near(pronzato.fit(ishigami, pronzato.points(ishigami.inputs, 64, 1)):sobol().first[1], 0.33494, 2e-5)
end)

tap.test("the exact law has the reference values", function()
    local law = case_one:index_law "first(x1)"
    tap.near({ law:cdf(0.3), law:pdf(0.3), law:interval() }, { 0.378061, 12.554737, 0.250528, 0.369383 }, 1e-5)
    tap.near(law:quantile { 0, 0.378061, 1 }, { 0, 0.3, 1 }, 1e-6)
    tap.near(law:cdf { -1, 0.01, 0.9, 2 }, { 0, 0, 1, 1 }, 1e-9)
end)

tap.test("the prior of two equal terms is the arcsine law, whose shortest interval is at an end", function()
    local law = pronzato.fit(pronzato.g(2), 8, { terms = 3 }):index_law("first(1)", { prior = true })
    tap.near({ law:cdf(0.25), law:pdf(0.25) }, { 1 / 3, 0.735105194 }, 1e-8)
    local interval = law:interval(0.5)
    tap.near({ interval.high - interval.low, interval.low * (1 - interval.high) }, { 0.5, 0 }, 1e-6)
end)

tap.test("the exact law agrees with draws of the coefficients", function()
    for _, index in ipairs { "first(x3)", "interaction(1, 3)", "total(x1, x3)", "closed(2, 3)" } do
        for _, prior in ipairs { false, true } do
            local exact = case_one:index_law(index, { prior = prior })
            local drawn = case_one:index_law(index, { prior = prior, draws = 10000 })
            local at = drawn:quantile { 0.05, 0.5, 0.95 }
            tap.near(exact:cdf(at), { 0.05, 0.5, 0.95 }, 0.015, index)
            tap.near(drawn:pdf(at[2]) / exact:pdf(at[2]), 1, 0.1, index)
        end
    end
    tap.near(case_one:index_law("first(1)", { draws = 20000 }):interval(), { 0.250528, 0.369383 }, 0.006)
end)

tap.test("the exact law agrees with the indices of the model's own paths", function()
    local NODES, PATHS = 6, 3000 -- with all terms kept, paths on the nodes hold the whole function
    local case = pronzato.g(2)
    local model = pronzato.fit(case, 12, { nodes = NODES, terms = NODES ^ 2 })
    local grid = runs.matrix(NODES ^ 2, 2, function(i, k)
        return (k == 1 and (i - 1) // NODES or (i - 1) % NODES) / (NODES - 1)
    end)
    local paths = model:sample(grid, { n = PATHS, seed = 1 })
    local shares = runs.array(PATHS, function(j)
        local y, mean, square, between = paths:column(j), 0, 0, 0
        for row = 0, NODES - 1 do
            local sum = 0
            for i = row * NODES + 1, (row + 1) * NODES do
                sum, square = sum + y[i], square + y[i] ^ 2 / #y
            end
            mean, between = mean + sum / #y, between + (sum / NODES) ^ 2 / NODES
        end
        return (between - mean ^ 2) / (square - mean ^ 2)
    end)
    table.sort(shares)
    tap.near(model:index_law("first(1)"):cdf { shares[300], shares[1500], shares[2700] }, { 0.1, 0.5, 0.9 }, 0.03)
end)

tap.test("calibration makes the intervals of a fitted kernel cover", function()
    local covered = { [true] = 0, [false] = 0 }
    for seed = 1, 15 do
        local model = runs.fit(ishigami, 64, seed, "blm")
        for calibrate, s in pairs { [true] = model:sobol(), [false] = model:sobol { calibrate = false } } do
            for k = 1, 6 do
                local kind, input = k <= 3 and "first" or "total", (k - 1) % 3 + 1
                local truth, interval = ishigami[kind][input], s[kind .. "_interval"][input]
                local covers = interval.low <= truth and truth <= interval.high
                covered[calibrate] = covered[calibrate] + (covers and 1 / 90 or 0)
            end
        end
    end
    tap.between(covered[true], 0.88, 1.001)
    tap.between(covered[false], 0.5, covered[true] - 0.05)
end)

tap.test("an index with no kept term is false, and is printed as such", function()
    local model = pronzato.fit(ishigami, 32, { amplitude = { 1, 1, 1e-6 }, terms = 10 })
    local s = model:sobol()
    tap.equal(s.first.x3 or s.total[3] or s.total_interval[3] or s.second[1][3], false)
    tap.near(s.first[1] + s.total[2], 1, 1e-12)
    tap.fails("no kept term carries total(x3)", model.index_law, model, "total(x3)")
    model:save("model.json")
    local text = system.output("surro sobol model.json")
    tap.contains(text, "95% interval", ("[%.2f, 1.00]"):format(s.first_interval[1].low), "keeps no term")
    assert(text:find("x3 +no term +no term"), text)
    local json = core.from_json(system.output("surro sobol model.json --json"))
    tap.equal(json.first.x3 or json.first_interval.x3, false)
    tap.near(json.first_interval.x1, s.first_interval[1], 1e-9)
    model.x:join(model.y):write("runs.csv")
    tap.contains(system.output([[surro fit runs.csv --method '{"blm", amplitude = {1, 1, 1e-6}, terms = 10}']]),
        "no term")
end)

tap.test("an input that is held has the index 0, and a tiny output has indices", function()
    local x = runs.matrix(12, 2, function(i, k) return k == 1 and 7 or i end)
    local s = surro.fit(x, runs.array(12, function(i) return 1e-15 * i end), "blm"):sobol()
    tap.near({ s.first, s.total_interval }, { 0, 1, 0, 0, 1, 1 }, 1e-12)
end)

tap.test("a constant output has no indices", function()
    local model = surro.fit(runs.unit(30, 2, 1), runs.array(30, function() return 0.1 end), "blm")
    tap.fails("no variance to share out", model.sobol, model)
    tap.fails("no variance to share out", model.index_law, model, "first(1)")
end)

tap.test("wrong questions are refused", function()
    for index, problem in pairs {
        ["frist(1)"] = "first", ["first(x9)"] = "x9", ["first(4)"] = "'4'", ["first(1"] = "')' is missing",
        ["first(1, 2)"] = "takes one input", ["total(1, x1)"] = "named twice", ["closed"] = "needs inputs",
        ["total"] = "a law is of one index", ["closed(1, 2, 3)"] = "every kept term", [""] = "index",
    } do
        tap.fails(problem, case_one.index_law, case_one, index)
    end
    local law, other = case_one:index_law "first(1)", runs.fit(ishigami, 20, 1, "pce")
    tap.fails("2 is not a probability", law.quantile, law, 2)
    tap.fails("is not a number", law.cdf, law, 0 / 0)
    tap.fails("call it with a colon", law.cdf, 0.5)
    tap.fails("not a Bayesian linear model", other.sobol, other, "posterior")
end)

tap.done()
