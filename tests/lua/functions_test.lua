local format = require "surro.format"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local functions, reference = surro.functions, system.reference("functions")

tap.test("none is loaded until it is asked for, yet pairs lists them all", function()
    tap.equal(package.loaded["surro.functions.ohagan"], nil)
    tap.equal(table.concat(format.sorted_keys(functions), " "),
        "borehole front ishigami morris ohagan rastrigin rosenbrock sobol20 sobol8")
    tap.equal(functions.sobol8, functions.sobol8)
    tap.equal(functions.exact, nil)
end)

for name, expected in pairs(reference) do
    tap.test(name .. " has the moments and indices that quadrature on a full grid gives", function()
        local case = functions[name]
        tap.near({ case.mean / expected.mean, case.variance / expected.variance }, { 1, 1 }, 1e-11)
        tap.near({ case.first, case.total }, { expected.first, expected.total }, 1e-11)
        local _, y = runs.of(case, 4096, 1, "sobol")
        local squares = surro.metric("mse", y, runs.array(#y, function() return expected.mean end))
        tap.near(squares / expected.variance, 1, 0.03)
    end)
end

tap.test("ohagan and ishigami have their known moments and indices", function()
    tap.near({ functions.ohagan.mean, functions.ohagan.variance }, { 8.98519, 60.15496 }, 5e-6)
    tap.near({ functions.ishigami.variance, functions.ishigami.first, functions.ishigami.total },
        { 13.8446, { 0.3139, 0.4424, 0 }, { 0.5576, 0.4424, 0.2437 } }, 5e-5)
end)

tap.test("values at points that can be worked out by hand", function()
    local function at(count, value) return runs.array(count, function() return value end) end
    tap.near(functions.rosenbrock.f { -1, 2 }, 104, 0)
    tap.near(functions.rastrigin.f { 0.5, 1 }, 8.75, 1e-14)
    tap.near(functions.front.f { 0, 0 }, -7.2, 1e-14)
    tap.near(functions.sobol8.f(at(8, 0)), 8 / 3 * 52 / 51 * 102 / 101 * 502 / 501, 1e-14)
    tap.near(functions.sobol20.f(at(20, 0)) / functions.sobol8.f(at(8, 0)), (502 / 501) ^ 12, 1e-14)
    -- Every w is 1: the lines give 200, the pairs -15 * 15 - 7, the triples -100, and the last term 5.
    tap.near(functions.morris.f(at(20, 1)), -127, 1e-12)
end)

-- Pick-and-freeze estimates, on a Sobol' design in twice the inputs.
local function sampled(case, n)
    local d = #case.inputs
    local both = surro.design(runs.array(2 * d, function(k) return case.inputs[(k - 1) % d + 1].spec end),
        { "sobol", n = n, seed = 1 })
    local mean, square, first, total = 0, 0, {}, {}
    for i = 1, n do
        local row = both:row(i)
        local a, b = table.move(row, 1, d, 1, {}), table.move(row, d + 1, 2 * d, 1, {})
        local at_a, at_b = case.f(a), case.f(b)
        mean, square = mean + (at_a + at_b) / (2 * n), square + (at_a ^ 2 + at_b ^ 2) / (2 * n)
        for k = 1, d do
            a[k], b[k] = b[k], a[k]
            local forth, back = case.f(a) - at_a, at_b - case.f(b)
            first[k] = (first[k] or 0) + forth * back / (2 * n) / case.variance
            total[k] = (total[k] or 0) + (forth ^ 2 + back ^ 2) / (4 * n) / case.variance
            a[k], b[k] = b[k], a[k]
        end
    end
    return mean, square - mean ^ 2, first, total
end

for _, name in ipairs(format.sorted_keys(functions)) do
    local case = functions[name]
    if case.variance and not reference[name] then
        tap.test(name .. " agrees with sampling of its own f", function()
            local mean, variance, first, total = sampled(case, 2048)
            tap.near({ (mean - case.mean) / math.sqrt(case.variance), variance / case.variance }, { 0, 1 }, 0.02)
            tap.near({ first, total }, { case.first, case.total }, 0.02)
        end)
    end
end

tap.done()
