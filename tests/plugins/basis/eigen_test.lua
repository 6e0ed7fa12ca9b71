local core = require "surro.core"
local pronzato = require "support.pronzato"
local quadrature = require "surro.conformance.quadrature"
local runs = require "support.runs"
local tap = require "support.tap"

local function paper(degree, nodes)
    return { "eigen", kernel = { "matern", nu = 1.5 }, grid = "endpoint", degree = degree, nodes = nodes }
end

local function values(spec, degree, x, law)
    return core.probe_basis(spec, surro.inputs { law or "uniform" }, degree, surro.matrix(x)).values
end

local function equal_weights(count)
    return runs.array(count, function() return 1 / count end)
end

tap.test("the eigenvalues and eigenfunctions are the reference's", function()
    local function leading(degree)
        local found = pronzato.fit(pronzato.g(1), 16, { degree = degree }):describe().eigenvalues.x1
        return { table.unpack(found, 1, 3) }
    end
    tap.near(leading(0), { 0.2151005, 0.0671045, 0.0183715 }, 1e-7)
    tap.near(leading(2), { 0.0239347, 0.0100188, 0.0033737 }, 1e-7)
    local at = values(paper(0, 100), 3, { 0.3 }):row(1)
    tap.near(runs.array(4, function(k) return math.abs(at[k]) end), { 1, 0.888159, 0.479933, 1.276827 }, 2e-6)
end)

tap.test("the inner products on [0, 1] are those of Pronzato's Tables 1 and 2", function()
    local PAIRS = { { 1, 5 }, { 2, 4 }, { 2, 6 }, { 3, 5 }, { 4, 4 }, { 4, 6 }, { 5, 5 }, { 6, 6 } }
    local x = runs.array(4000, function(i) return (i - 0.5) / 4000 end)
    for nodes, expected in pairs {
        [20] = { 0.0803, 0.1468, 0.1447, 0.1879, 0.9208, 0.1295, 0.9314, 0.92465 },
        [100] = { 0.0180, 0.0304, 0.0322, 0.0408, 0.9799, 0.0320, 0.9779, 0.9762 },
    } do
        local overlaps = quadrature.overlaps(values(paper(2, nodes), 5, x), equal_weights(#x))
        tap.near(runs.array(#PAIRS, function(i)
            local j, k = table.unpack(PAIRS[i])
            return math.abs(overlaps:get(j, k) + (j == k and 1 or 0))
        end), expected, 1e-4)
    end
end)

tap.test("it is orthonormal over a sample, with ties, for any kernel", function()
    local sample = runs.array(40, function(i) return math.sin(i % 31) end)
    for _, kernel in ipairs(surro.plugins("kernel")) do
        local found = values({ "eigen", kernel = kernel.examples[1], sample = sample }, 4, sample, "normal")
        tap.equal(select(2, found:size()), 5)
        tap.between(quadrature.overlaps(found, equal_weights(40)), -1e-9, 1e-9, kernel.name)
    end
end)

tap.test("a law of three values has three functions", function()
    local law = { "empirical", sample = { 1, 1, 1, 2, 2, 5, 5, 5, 5, 5 }, interpolate = false }
    local found = values({ "eigen", degree = 4 }, 6, { 1, 2, 5 }, law)
    tap.equal(select(2, found:size()), 3)
    tap.between(quadrature.overlaps(values("eigen", 6, { 1, 2, 5 }, law),
        { 0.3, 0.2, 0.5 }), -1e-9, 1e-9)
end)

tap.test("with polynomials first, it is still orthonormal under a discrete law and over a sample", function()
    local sample = { 1, 1, 1, 1, 1, 1, 2, 2, 3, 5, 5, 5, 8, 13 }
    local law = { "empirical", sample = sample, interpolate = false }
    for degree = 1, 6 do
        for _, found in ipairs {
            values({ "eigen", degree = degree }, 5, sample, law),
            values({ "eigen", degree = degree, sample = sample }, 5, sample, { "uniform", max = 20 }),
        } do
            tap.equal(select(2, found:size()), 6)
            tap.between(quadrature.overlaps(found, equal_weights(#sample)), -1e-8, 1e-8, "degree " .. degree)
        end
    end
end)

tap.test("an expansion in it has the moments of a discrete law", function()
    local inputs = surro.inputs { { "empirical", sample = { 1, 1, 1, 2, 2, 5, 5, 5, 5, 9 }, interpolate = false } }
    local spec = { "pce", basis = { "eigen", degree = 2 }, degree = 2, selector = "all" }
    local moments = surro.fit({ 1, 2, 5, 9 }, { 1, 2, 3, 4 }, spec, inputs):moments()
    tap.near({ moments.mean, moments.variance }, { 2.3, 6.3 - 2.3 ^ 2 }, 1e-9)
end)

tap.test("it goes on smoothly beyond a uniform input's range", function()
    local near = values("eigen", 2, { 0.999, 1, 1.001 }):column(2)
    tap.near(near[3] - near[2], near[2] - near[1], 1e-4)
    tap.between(math.abs(near[3] - near[2]), 1e-4, 1)
end)

tap.test("a chaos expansion can use it", function()
    tap.between(runs.median_error(surro.functions.ishigami, 150, 1, { "pce", basis = "eigen" }), 0, 0.02)
end)

tap.test("a sample of one value is refused", function()
    tap.fails("at least 2 different values", values, { "eigen", sample = { 0.5, 0.5 } }, 2, { 0.5 })
end)

tap.done()
