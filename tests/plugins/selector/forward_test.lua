local runs = require "support.runs"
local tap = require "support.tap"

local ishigami, spec = surro.functions.ishigami, { "pce", selector = "forward" }

tap.test("it finds Ishigami's few terms from 40 runs, and all of them from 64", function()
    tap.between(runs.median_error(ishigami, 40, 9, spec), 0, 1e-3)
    tap.between(runs.median_error(ishigami, 64, 5, spec), 0, 1e-12)
end)

tap.test("pruning leaves exactly the terms of a sparse polynomial", function()
    local case = { inputs = runs.array(6, function() return { "uniform", min = -1, max = 1 } end) }
    function case.f(x) return x[1] * x[2] + x[3] ^ 3 - 0.2 * x[4] * x[5] * x[6] end
    for seed = 1, 5 do
        tap.equal(runs.fit(case, 50, seed, spec):describe().terms, 5)
    end
end)

tap.test("it takes more terms than half the runs if they fit exactly", function()
    local grid = surro.design({ "uniform", "uniform" }, { "grid", n = 9 })
    local y = surro.evaluate(function(x) return x[1] * x[2] + x[1] ^ 2 + x[2] ^ 2 end, grid)
    tap.near(surro.fit(grid, y, spec):predict { { 0.2, 0.7 } }, 0.14 + 0.04 + 0.49, 1e-12)
    tap.near(surro.fit({ 0, 0.25, 0.5, 0.75, 1 }, { 0, 0.0625, 0.25, 0.5625, 1 }, "pdd"):predict { 0.1 }, 0.01, 1e-12)
end)

tap.test("among thousands of candidates, it takes hardly any for noise", function()
    tap.between(runs.median(runs.array(5, function(seed)
        return surro.fit(runs.unit(60, 8, seed), runs.unit(60, 1, 10 + seed), spec):describe().terms
    end)), 1, 2)
end)

tap.test("a set that is too large is refused with its count", function()
    tap.fails("degree 10: that makes 30045015 candidate terms", surro.fit, runs.unit(9, 20, 1), runs.unit(9, 1, 2),
        { "pce", selector = "forward", degree = 10, q = 1 })
end)

tap.done()
