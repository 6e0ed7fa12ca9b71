local cube = require "support.cube"
local runs = require "support.runs"
local tap = require "support.tap"

local function sorted(values)
    table.sort(values)
    return values
end

tap.test("a maximin hypercube is Latin, and its points are farther apart than in 30 plain ones", function()
    for _, d in ipairs { 2, 8 } do
        local inputs = cube.inputs(d)
        local x = surro.design(inputs, { "lhs", n = 40, maximin = true, seed = 1 })
        for k = 1, d do
            tap.equal(cube.filled_boxes(x, { [k] = 40 }), 40)
        end
        local plain = runs.array(30, function(seed)
            return cube.least_distance(surro.design(inputs, { "lhs", n = 40, seed = seed }))
        end)
        tap.between({ cube.least_distance(x) }, 1.1 * math.max(table.unpack(plain)), math.huge)
    end
end)

tap.test("a maximin extension keeps away from the existing points, even with one point", function()
    local inputs = cube.inputs(3)
    local x = surro.design(inputs, { "lhs", n = 30, seed = 1 })
    for _, n in ipairs { 1, 15 } do
        local function typical_gap(maximin)
            return runs.median(runs.array(9, function(seed)
                local added = surro.extend(inputs, x, { "lhs", n = n, seed = seed, maximin = maximin })
                return cube.least_distance(x:append(added), 31)
            end))
        end
        assert(typical_gap(true) > typical_gap(false))
    end
end)

-- For uniform points, the squared distance to the centre has variance d / 180.
tap.test("in many inputs, maximin points do not crowd onto a shell", function()
    local x = surro.design(cube.inputs(10), { "lhs", n = 200, maximin = true, seed = 1 })
    local centre, variance = runs.array(10, function() return 0.5 end), 0
    for _, row in ipairs(cube.rows(x)) do
        variance = variance + (cube.distance(row, centre) ^ 2 - 10 / 12) ^ 2 / #x
    end
    tap.between({ variance / (10 / 180) }, 0.75, 1.25)
end)

tap.test("farthest points halve the widest gap, whatever the fixed inputs", function()
    local inputs = { { "fixed", value = 7 }, { "uniform", min = 0, max = 8 } }
    local added = surro.extend(inputs, { { 7, 0 }, { 7, 6 } }, { "farthest", n = 4 }):column(2)
    tap.near({ added[1], added[2] }, { 3, 8 }, 0.02)
    tap.near(sorted { added[3], added[4] }, { 1.5, 4.5 }, 0.02)
    tap.fails("3 candidates are too few for 4", surro.design, inputs, { "farthest", n = 4, candidates = 3 })
end)

-- The quantisers of least squared error: even for a uniform law, and +-sqrt(2 / pi) for a normal.
tap.test("k-means finds the best quantisers, in the shape of the law", function()
    tap.near(sorted(surro.design({ "uniform" }, { "kmeans", n = 4 }):column(1)), { 1 / 8, 3 / 8, 5 / 8, 7 / 8 }, 0.02)
    local half = math.sqrt(2 / math.pi)
    tap.near(sorted(surro.design({ "normal" }, { "kmeans", n = 2 }):column(1)), { -half, half }, 0.04)
end)

tap.test("k-means does not depend on the units", function()
    local scaled = surro.inputs { { "uniform", min = 2e11, max = 2.1e11 }, { "uniform", min = 0, max = 1e-7 } }
    local spec = { "kmeans", n = 9, seed = 1 }
    tap.near(scaled:cdf(surro.design(scaled, spec)), surro.design(cube.inputs(2), spec), 1e-9)
end)

-- With a centre held at 0, the other, c, is the middle of [c / 2, 1].
tap.test("k-means extends around centres that stay", function()
    tap.near(surro.extend({ "uniform" }, { 0 }, { "kmeans", n = 1 }):get(1, 1), 2 / 3, 0.02)
    tap.fails("3 samples are too few for 4", surro.design, { "uniform" }, { "kmeans", n = 4, samples = 3 })
end)

tap.test("sizes that would take hours are refused", function()
    for _, spec in ipairs { { "kmeans", n = 1e5 }, { "farthest", n = 1e5 }, { "lhs", n = 1e5, maximin = true } } do
        tap.fails("100000 points are more than the 10000", surro.design, { "uniform" }, spec)
    end
end)

tap.done()
