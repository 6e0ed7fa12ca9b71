local core = require "surro.core"
local expect = require "surro.conformance.expect"
local format = require "surro.format"
local quadrature = require "surro.conformance.quadrature"
local runs = require "support.runs"
local tap = require "support.tap"

local function values(spec, law, degree, x)
    return core.probe_basis(spec, surro.inputs { law }, degree, surro.matrix(x)).values
end

-- Integrates the density between corners, whereas the bases come from closed forms or the quantile.
local function rule_of_density(law, corners, count)
    local x, weights, unit, shares = {}, {}, quadrature.rule(count or 500)
    for k = 2, #corners do
        local width = corners[k] - corners[k - 1]
        for i, u in ipairs(unit) do
            x[#x + 1], weights[#x + 1] = corners[k - 1] + u * width, shares[i] * width
        end
    end
    for i, density in ipairs(surro.inputs { law }:pdf(x):column(1)) do
        weights[i] = density < math.huge and weights[i] * density or 0
    end
    return x, weights
end

local function check_orthonormal(spec, law, x, weights, degree)
    local found = values(spec, law, 20, x)
    tap.equal(select(2, found:size()), (degree or 20) + 1)
    tap.near(expect.size(quadrature.overlaps(found, weights)), 0, 1e-8)
    tap.near(values(spec, law, 2, x):column(2), found:column(2), 0)
end

local function decades(first, last)
    return runs.array(last - first + 1, function(i) return 10.0 ^ (first + i - 1) end)
end

-- Each law with its natural basis, or with "stieltjes" where that is the default.
for _, case in ipairs {
    { { "uniform", min = 2, max = 7 }, { 2, 7 } },
    { { "normal", mean = 3, sd = 2 }, { -30, 3, 36 } },
    { { "lognormal", mean = 200, sd = 10 }, { 80, 200, 500 } },
    { { "lognormal", log_mean = 0, log_sd = 2 }, decades(-13, 13), count = 80 },
    { { "loguniform", min = 1e-3, max = 1e3 }, decades(-3, 3), count = 120 },
    { { "gamma", shape = 0.8, scale = 2 }, { 0, 20, 400 } },
    { { "gamma", shape = 1e4, rate = 100 }, { 85, 100, 118 } },
    { { "beta", alpha = 0.7, beta = 3, min = 0, max = 9 }, { 0, 9 } },
    { { "beta", alpha = 400, beta = 90, min = -3, max = -1 }, { -2.2, -1.4, -1 } },
    { { "triangular", min = 1, mode = 2, max = 6 }, { 1, 2, 6 }, "stieltjes" },
    { { "triangular", mode = 0, bounds = { 0.2, 2 } }, { 0.2, 1 }, "stieltjes" },
    { { "empirical", sample = { 1, 2, 4, 9, 100 } }, { 1, 2, 4, 9, 100 }, "stieltjes" },
    { { "empirical", sample = { 1, 2, 4, 9 }, bounds = { 1.5, 5 } }, { 1.5, 2, 4, 5 }, "stieltjes" },
    { { "uniform", bounds = { 0.2, 0.4 } }, { 0.2, 0.4 }, "stieltjes" },
    { { "normal", bounds = { -1, 2 } }, { -1, 2 }, "stieltjes" },
    { { "normal", bounds = { 0, math.huge } }, { 0, 16 }, "stieltjes" },
    { { "normal", bounds = { -math.huge, -10 } }, { -22, -10 }, "stieltjes" },
    { { "lognormal", log_mean = 0, log_sd = 1, bounds = { 1, math.huge } }, decades(0, 7), "stieltjes", count = 120 },
    { { "loguniform", min = 1e-3, max = 1e3, bounds = { 0, 10 } }, decades(-3, 1), "stieltjes", count = 160 },
    { { "gamma", shape = 0.8, bounds = { 5, math.huge } }, { 5, 20, 200 }, "stieltjes" },
    { { "beta", alpha = 0.7, beta = 3, bounds = { 0, 0.5 } }, { 0, 0.5 }, "stieltjes" },
} do
    tap.test(format.literal(case[1]) .. " has a basis that is orthonormal to degree 20", function()
        check_orthonormal(case[3], case[1], rule_of_density(case[1], case[2], case.count))
    end)
end

tap.test("so has a large, skewed sample", function()
    local sample = surro.design({ { "gamma", shape = 2 } }, { "random", n = 200, seed = 1 }):column(1)
    local law = { "empirical", sample = sample }
    table.sort(sample)
    check_orthonormal("stieltjes", law, rule_of_density(law, sample, 64))
end)

tap.test("stieltjes finds the classical polynomials", function()
    for _, law in ipairs { "normal", "uniform", { "gamma", shape = 0.05 }, { "gamma", shape = 50 },
        { "beta", alpha = 0.5, beta = 0.5 }, { "beta", alpha = 0.02, beta = 0.05 },
        { "beta", alpha = 2, beta = 900 } } do
        local x = surro.inputs { law }:quantile { 0.01, 0.4, 0.95 }:column(1)
        tap.near(values("stieltjes", law, 20, x), values(nil, law, 20, x), 1e-8)
    end
end)

tap.test("a sample of k distinct values has k functions, orthonormal over it", function()
    for _, case in ipairs { { 2, 2 }, { 2, 10 }, { 3, 7 }, { 5, 3000 }, { 2, 3000 }, { 100, 100 } } do
        local levels, n = table.unpack(case)
        local sample = runs.array(n, function(i) return 0.1 + 0.7 * (i % levels) end)
        local weights, degree = runs.array(n, function() return 1 / n end), math.min(levels - 1, 20)
        check_orthonormal({ "stieltjes", sample = sample }, "normal", sample, weights, degree)
        check_orthonormal("stieltjes", { "empirical", sample = sample, interpolate = false }, sample, weights, degree)
    end
    tap.fails("'sample' needs at least 2 different values",
        values, { "stieltjes", sample = { 3, 3 } }, "normal", 2, { 0 })
end)

tap.test("an outlier lowers the degree rather than spoil the basis", function()
    local sample = runs.array(50, function(i) return i < 50 and i or 1000 end)
    local found = values({ "stieltjes", sample = sample }, "normal", 20, sample)
    tap.between(select(2, found:size()), 4, 20)
    tap.near(expect.size(quadrature.overlaps(found, runs.array(50, function() return 1 / 50 end))), 0, 1e-6)
end)

local function fit(law, f, spec)
    return runs.fit({ inputs = { law }, f = function(x) return f(x[1]) end }, 15, 1, spec or "pce")
end

tap.test("by default, expansions go on smoothly outside the range", function()
    for _, law in ipairs { { "beta", alpha = 2, beta = 3 }, { "gamma", shape = 2 }, { "triangular", mode = 0.3 },
        { "empirical", sample = { 0, 0.2, 0.2, 1 } }, { "normal", bounds = { 0, 1 } } } do
        local model = fit(law, function(x) return x ^ 3 - x end)
        tap.near({ model:predict { -1, 2 }, model:gradient { -1, 2 } }, { 0, 6, 2, 11 }, 1e-9)
    end
end)

tap.test("logarithmic laws are expanded in log x, bounded or not, and stieltjes gives x", function()
    for _, law in ipairs { { "loguniform", min = 1, max = 10 }, { "lognormal", mean = 3, sd = 2 },
        { "lognormal", mean = 3, sd = 2, bounds = { 1, 10 } } } do
        local model = fit(law, function(x) return math.log(x, 10) ^ 2 end)
        tap.near({ model:predict { 0.1, 100 }, model:gradient { 100 } }, { 1, 4, 0.04 / math.log(10) }, 1e-10)
        tap.fails("input 'x1': basis '", model.predict, model, { 0 })
        tap.fails("must be positive, not -2", model.predict, model, { -2 })
    end
    local moments = fit({ "lognormal", mean = 3, sd = 2, basis = "stieltjes" }, function(x) return x end):moments()
    tap.near({ moments.mean, moments.sd }, { 3, 2 }, 1e-10)
end)

tap.test("a basis that goes through probabilities refuses a law with ties", function()
    tap.fails("input 'x1': basis 'legendre': it cannot be orthonormal", fit, { "empirical", sample = { 1, 2, 2, 3 } },
        math.exp, { "pce", basis = "legendre" })
end)

tap.done()
