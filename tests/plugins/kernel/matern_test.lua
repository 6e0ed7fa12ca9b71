local core = require "surro.core"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local reference = system.reference("kernels")

-- In one input, from 0 to each distance: the correlations, and their derivatives by log(length).
local function profile(spec, distances)
    local result = core.probe_kernel(spec, surro.matrix { 0 }, surro.matrix(distances), surro.matrix { 1 },
        runs.matrix(1, #distances, function() return 1 end))
    return result.r:row(1), runs.array(#distances, function(j) return -distances[j] * result.by_point:get(j, 1) end)
end

for _, case in ipairs(reference.matern) do
    tap.test("correlations and slopes equal those from SciPy's Bessel K, at nu = " .. case.nu, function()
        for _, form in ipairs { "product", "radial" } do
            local r, by_length = profile({ "matern", nu = case.nu, form = form }, case.h)
            tap.near({ r, by_length }, { case.r, case.by_length }, 1e-13)
            for j, expected in ipairs(case.r) do
                tap.near(r[j], expected, 1e-12 * expected + 1e-40)
            end
        end
    end)
end

local SWEEP = runs.array(2000, function(i) return 2 ^ (i / 50 - 35) end)

tap.test("next to a closed form, every piece of the table agrees with it to round-off", function()
    for _, nu in ipairs { 0.5, 1.5, 2.5 } do
        tap.near({ profile({ "matern", nu = nu * (1 + 2 ^ -52) }, SWEEP) }, { profile({ "matern", nu = nu }, SWEEP) },
            3e-15)
    end
end)

tap.test("at large nu it tends to the Gaussian kernel, with the known first correction", function()
    for _, nu in ipairs { 1e4, 1e7, 1e12, 1e308 } do
        tap.near(profile({ "matern", nu = nu }, SWEEP), runs.array(#SWEEP, function(j)
            local square = SWEEP[j] ^ 2
            return math.exp(-square / 2) * (1 + square * (square - 4) / 8 / nu)
        end), 1 / nu ^ 2 + 3e-15)
    end
end)

tap.test("at any distance it falls from 1 to 0, with finite slopes", function()
    local distances = { 0, 5e-324, 1e-300, 1e-160, 1e-40, 1e-3, 1, 4096, 1e40, 1e160, 1e308 }
    for _, nu in ipairs { 0.001, 0.5, 1, 2.5, 300 } do
        for _, form in ipairs { "product", "radial" } do
            local r, by_length = profile({ "matern", nu = nu, form = form }, distances)
            tap.near({ r[1], r[#r] }, { 1, 0 }, 0)
            for j = 2, #r do
                tap.between(r[j], 0, r[j - 1])
            end
            tap.between(by_length, 0, 1)
        end
    end
end)

for _, case in ipairs(reference.kriging) do
    tap.test("radial Kriging equals OpenTURNS's: " .. require("surro.format").literal(case.spec.kernel), function()
        local means, variances = surro.fit(case.x, case.y, case.spec):predict(case.points, { variance = true })
        tap.near({ means, variances }, { case.means, case.variances }, 1e-8)
    end)
end

tap.test("a tuned model of any nu is accurate, and is the same once saved and loaded", function()
    local borehole = surro.functions.borehole
    local points, truth = runs.of(borehole, 200, 2, "random")
    local model = runs.fit(borehole, 50, 1, { "kriging", kernel = { "matern", nu = 3.2, form = "radial" } })
    tap.between(surro.metric("rel_mse", truth, model:predict(points)), 0, 2e-3)
    model:save("model.json")
    tap.near(surro.load("model.json"):predict(points), model:predict(points), 0)
end)

tap.test("wrong options are named", function()
    tap.fails("'nu' must be 'estimate', or a number in [0.001, inf), not 0", profile, { "matern", nu = 0 }, { 1 })
    tap.fails("'form' must be one of 'product', 'radial'", profile, { "matern", form = "round" }, { 1 })
end)

tap.test("a block that goes to the kernel in parts is whole", function()
    local inputs, lengths = { "uniform", "uniform" }, surro.matrix { 0.4, 1.5 }
    local a, b = surro.design(inputs, { "random", n = 2200 }), surro.design(inputs, { "random", n = 1001 })
    local function correlations(points)
        local row = points:column(1)
        local weights = surro.evaluate(function() return row end, a)
        return core.probe_kernel("matern", a, points, lengths, weights).r
    end
    local columns = { 1, 250, 251, 500, 501, 1001 }
    tap.near(correlations(b):select(columns), correlations(b:rows(columns)), 1e-14)
end)

tap.done()
