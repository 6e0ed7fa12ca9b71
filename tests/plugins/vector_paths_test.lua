-- Each vector path of this processor against the formulas in plain Lua.
local core = require "surro.core"
local runs = require "support.runs"
local tap = require "support.tap"

local function exponential(h) return math.exp(-h) end
local function gaussian(h) return math.exp(-h ^ 2 / 2) end
local function matern32(h) return (1 + 3 ^ 0.5 * h) * math.exp(-3 ^ 0.5 * h) end
local function matern52(h) return (1 + 5 ^ 0.5 * h + 5 * h ^ 2 / 3) * math.exp(-5 ^ 0.5 * h) end
local function triangle(h) return math.max(0, 1 - h) end

local function matern72(h)
    local a = 7 ^ 0.5 * h
    return (1 + a + 2 * a ^ 2 / 5 + a ^ 3 / 15) * math.exp(-a)
end

local function product(profile, h) return profile(h[1]) * profile(h[2]) * profile(h[3]) end
local function radial(profile, h) return profile(math.sqrt(h[1] ^ 2 + h[2] ^ 2 + h[3] ^ 2)) end
local function additive(profile, h) return (profile(h[1]) + profile(h[2]) + profile(h[3])) / 3 end

local KERNELS = {
    { "exponential", product, exponential },
    { "gaussian", product, gaussian },
    { { "matern", nu = 1.5 }, product, matern32 },
    { { "matern", nu = 2.5 }, product, matern52 },
    { { "matern", nu = 3.5 }, product, matern72 },
    { "linear", product, triangle },
    { "dirac", product, function(h) return h == 0 and 1 or 0 end },
    { { "exponential", form = "radial" }, radial, exponential },
    { { "gaussian", form = "radial" }, radial, gaussian },
    { { "matern", nu = 1.5, form = "radial" }, radial, matern32 },
    { { "matern", nu = 2.5, form = "radial" }, radial, matern52 },
    { { "matern", nu = 3.5, form = "radial" }, radial, matern72 },
    { "additive", additive, matern52 },
    { { "additive", kernel = "linear" }, additive, triangle },
}

-- The correlations, and their weighted derivatives by central differences.
local function in_plain_lua(form, profile, a, b, lengths, weights)
    local r, by_length, by_point = {}, { 0, 0, 0 }, runs.array(#b, function() return { 0, 0, 0 } end)
    for i = 1, #a do
        r[i] = {}
        for j = 1, #b do
            local offsets = runs.array(3, function(k) return a:get(i, k) - b:get(j, k) end)
            local function stretched(input, by)
                return form(profile, runs.array(3, function(k)
                    return math.abs(offsets[k]) / lengths[k] * (k == input and by or 1)
                end))
            end
            r[i][j] = stretched()
            for k, offset in ipairs(offsets) do
                local slope = (stretched(k, 1 - 1e-5) - stretched(k, 1 + 1e-5)) / 2e-5
                by_length[k] = by_length[k] + weights:get(i, j) * slope
                by_point[j][k] = by_point[j][k] + (offset ~= 0 and weights:get(i, 1) * slope / offset or 0)
            end
        end
    end
    return r, by_length, by_point
end

local function check_kernel(case, n, lengths, path)
    local a, weights = runs.unit(n, 3, n), runs.unit(n, 3, 2)
    local b = runs.unit(2, 3, 1000):append(a:rows { n })
    core.vector_path("baseline")
    local baseline = core.probe_kernel(case[1], a, b, surro.matrix(lengths), weights)
    core.vector_path(path)
    local result = core.probe_kernel(case[1], a, b, surro.matrix(lengths), weights)
    local r, by_length, by_point = in_plain_lua(case[2], case[3], a, b, lengths, weights)
    tap.near(result.r, r, 2e-15)
    tap.near({ result.by_length, result.by_point }, { by_length, by_point }, 1e-6)
    tap.near({ result.by_length, result.by_point }, { baseline.by_length, baseline.by_point }, 1e-11)
    tap.equal(result.is_product, case[2] == product or case[3] == gaussian)
end

for _, path in ipairs { "baseline", "avx2", "avx512" } do
    if not pcall(core.vector_path, path) then
        tap.skip(path, "this processor lacks it")
        goto next
    end

    tap.test(path .. ": kernels, at sizes around a vector and a strip, and where exp underflows", function()
        for _, case in ipairs(KERNELS) do
            for _, n in ipairs { 1, 7, 31, 32, 33, 270 } do
                check_kernel(case, n, { 0.3, 2, 0.7 }, path)
            end
            check_kernel(case, 40, { 1e-3, 1e-90, 1 }, path)
        end
    end)

    tap.test(path .. ": bases, and the products of a chaos", function()
        local x = runs.unit(37, 2, 1)
        local function term(p)
            local z = 2 * p[1] - 1
            return 7 ^ 0.5 * (5 * z ^ 3 - 3 * z) / 2, (p[2] ^ 4 - 6 * p[2] ^ 2 + 3) / 24 ^ 0.5
        end
        local expected = surro.evaluate(term, x)
        local legendre = core.probe_basis(nil, surro.inputs { "uniform" }, 4, x:select(1)).values
        local hermite = core.probe_basis(nil, surro.inputs { "normal" }, 4, x:select(2)).values
        tap.near(legendre:select(4):join(hermite:select(5)), expected, 1e-14)

        local function polynomial(p) return 1 + p[1] ^ 2 * p[2] - p[2] ^ 3 end
        local model, points = surro.fit(x, surro.evaluate(polynomial, x), "pce"), runs.unit(19, 2, 2)
        tap.near(model:predict(points), surro.evaluate(polynomial, points), 1e-12)
        tap.near(model:gradient(points),
            surro.evaluate(function(p) return 2 * p[1] * p[2], p[1] ^ 2 - 3 * p[2] ^ 2 end, points), 1e-11)
    end)

    tap.test(path .. ": warped Kriging tunes well, and predicts as on the plain path", function()
        local case = surro.functions.borehole
        local model, points, truth = runs.fit(case, 45, 1, "warped"), runs.of(case, 200, 2)
        local means = model:predict(points)
        tap.between(surro.metric("rel_mse", truth, means), 0, 3e-5)
        core.vector_path("baseline")
        tap.near(model:predict(points), means, 1e-4)
        core.vector_path(path)
    end)
    ::next::
end

tap.done()
