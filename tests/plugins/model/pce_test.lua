local runs = require "support.runs"
local tap = require "support.tap"

local ishigami = surro.functions.ishigami

tap.test("closed-form leave-one-out equals n real refits", function()
    local spec = { "pce", degree = 3, q = 1, selector = "all" }
    local x, y = runs.of(ishigami, 40, 1)
    local refits = runs.refit_error(x, y, spec, ishigami.inputs)
    tap.near(surro.fit(x, y, spec, ishigami.inputs):loo(), refits, 1e-10 * refits)
end)

tap.test("the variance is that of a regression line's prediction", function()
    local model = surro.fit({ -1, 0, 1, 2 }, { 0, 1, 1, 3 }, { "pce", degree = 1, selector = "all" })
    local means, variances = model:predict({ 3 }, { variance = true })
    tap.near({ means, variances }, { 3.5, 0.7 / 2 * (1 + 1 / 4 + 2.5 ^ 2 / 5) }, 1e-13)
end)

tap.test("a line gets two terms", function()
    local x = runs.unit(12, 1, 1)
    for _, spec in ipairs { { "pce", max_degree = 5 }, { "pce", degree = 5 }, { "pce", selector = "all" } } do
        tap.equal(surro.fit(x, surro.evaluate(function(p) return 2 + 3 * p[1] end, x), spec):describe().terms, 2)
    end
end)

tap.test("the search goes on past a degree that gains nothing", function()
    local case = { inputs = { { "uniform", min = -1, max = 1 } }, f = function(x) return math.cos(4 * x[1]) end }
    tap.between(runs.median_error(case, 60, 1, "pce"), 0, 1e-12)
end)

tap.test("Ishigami with 128 runs, and its indices", function()
    tap.between(runs.median_error(ishigami, 128, 3, "pce"), 0, 1e-7)
    local indices = runs.fit(ishigami, 128, 1, "pce"):sobol()
    tap.equal(indices.method, "exact")
    tap.near({ indices.first, indices.total, indices.mean }, { ishigami.first, ishigami.total, 3.5 }, 1e-4)
end)

tap.test("the guard on the tails lowers a degree that would swing, and leaves one that is exact", function()
    local spec = { "pce", guard_tails = true }
    tap.near(runs.fit(runs.waves, 80, 3, spec):moments().variance, runs.waves.variance, 0.5)
    tap.between(runs.fit(runs.waves, 80, 3, "pce"):moments().variance, 3, math.huge)
    tap.noted("from tails of the inputs that no run checks")
    local polynomial = { inputs = { "normal" }, f = function(x) return x[1] ^ 7 end }
    tap.between(runs.median_error(polynomial, 40, 3, spec), 0, 1e-20)
end)

tap.test("another basis for a law keeps the moments right", function()
    local case = { inputs = { { "normal", mean = 1, sd = 2, basis = "legendre" } } }
    function case.f(x) return surro.inputs(case.inputs):cdf(x):get(1, 1) ^ 2 end
    local moments = runs.fit(case, 12, 1, "pce"):moments()
    tap.near({ moments.mean, moments.variance }, { 1 / 3, 4 / 45 }, 1e-12)
end)

tap.test("with 100 inputs, a huge set is refused with its count and a hyperbolic one is fitted", function()
    local x = runs.unit(60, 100, 1)
    local y = surro.evaluate(function(p) return p[7] - 2 * p[93] end, x)
    tap.fails("46897636623981 candidate terms", surro.fit, x, y, { "pce", degree = 10, q = 1 })
    tap.near(surro.fit(x, y, { "pce", degree = 4, q = 0.5 }):sobol().first[93], 0.8, 0.01)
end)

tap.test("least squares on more terms than runs is refused", function()
    tap.fails("too few runs: 20 terms need more than 15", runs.fit, ishigami, 15, 1,
        { "pce", degree = 3, q = 1, selector = "all" })
end)

tap.done()
