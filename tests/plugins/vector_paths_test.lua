-- Each vector path of this processor against the formulas in plain Lua.
local core = require "surro.core"
local runs = require "support.runs"
local tap = require "support.tap"

local PROFILES = {
    { "exponential", function(h) return math.exp(-h) end },
    { "gaussian", function(h) return math.exp(-h ^ 2 / 2) end },
    { { "matern", nu = 1.5 }, function(h) return (1 + 3 ^ 0.5 * h) * math.exp(-3 ^ 0.5 * h) end },
    { { "matern", nu = 2.5 }, function(h) return (1 + 5 ^ 0.5 * h + 5 * h ^ 2 / 3) * math.exp(-5 ^ 0.5 * h) end },
}

local function probe(kernel, n, lengths)
    local a, b = runs.unit(n, 3, n), runs.unit(3, 3, 1)
    return core.probe_kernel(kernel, a, b, surro.matrix(lengths), runs.unit(n, 3, 2)), a, b
end

local function check_kernel(kernel, profile, n, lengths, path)
    core.vector_path("baseline")
    local plain = probe(kernel, n, lengths)
    core.vector_path(path)
    local result, a, b = probe(kernel, n, lengths)
    tap.near(result.r, runs.matrix(n, #b, function(i, j)
        local product = 1
        for k, length in ipairs(lengths) do
            product = product * profile(math.abs(a:get(i, k) - b:get(j, k)) / length)
        end
        return product
    end), 2e-15)
    tap.near({ result.by_length, result.by_point }, { plain.by_length, plain.by_point }, 1e-11)
end

for _, path in ipairs { "baseline", "avx2", "avx512" } do
    if not pcall(core.vector_path, path) then
        tap.skip(path, "this processor lacks it")
        goto next
    end

    tap.test(path .. ": kernels, at sizes around a vector and a strip, and where exp underflows", function()
        for _, case in ipairs(PROFILES) do
            for _, n in ipairs { 1, 7, 31, 32, 33, 70 } do
                check_kernel(case[1], case[2], n, { 0.3, 2, 0.7 }, path)
            end
            check_kernel(case[1], case[2], 40, { 1e-3, 1e-90, 1 }, path)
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
    ::next::
end

tap.done()
