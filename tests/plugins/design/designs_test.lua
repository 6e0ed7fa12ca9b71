local measures = require "support.cube"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local cube, filled_boxes = measures.inputs, measures.filled_boxes

tap.test("a Latin hypercube has one point in each stratum of probability", function()
    local inputs = surro.inputs { { "normal", mean = 3, sd = 2 }, { "uniform", min = -5, max = 1 } }
    local u = inputs:cdf(surro.design(inputs, { "lhs", n = 37 }))
    tap.near({ filled_boxes(u, { 37 }), (filled_boxes(u, { [2] = 37 })) }, { 37, 37 }, 0)
end)

tap.test("a Latin hypercube extended to twice its size is one again", function()
    local x = surro.design(cube(3), { "lhs", n = 20, seed = 1 })
    local all = x:append(surro.extend(cube(3), x, { "lhs", n = 20, seed = 1 }))
    for k = 1, 3 do
        tap.equal(filled_boxes(all, { [k] = 40 }), 40)
    end
end)

tap.test("by any step, the new points of a Latin hypercube take strata that were empty", function()
    for _, maximin in ipairs { false, true } do
        local x = surro.design(cube(3), { "lhs", n = 40, seed = 1, maximin = maximin })
        for _, n in ipairs { 1, 10, 17 } do
            local all = x:append(surro.extend(cube(3), x, { "lhs", n = n, seed = 1, maximin = maximin }))
            for k = 1, 3 do
                tap.equal(filled_boxes(all, { [k] = #all }), filled_boxes(x, { [k] = #all }) + n)
            end
            x = all
        end
    end
end)

tap.test("random points are not drawn again, even from the same stream", function()
    local spec = { "random", n = 5, seed = 1 }
    local added = surro.extend(cube(2), surro.design(cube(2), spec), spec)
    assert(measures.least_distance(added:append(surro.extend(cube(2), added, spec))) > 1e-3)
end)

tap.test("Sobol' points equal SciPy's, to the last dimension", function()
    local reference = system.reference("sobol")
    local inputs, columns = cube(1111), runs.array(8, function(j) return reference.columns[j] + 1 end)
    for i, skip in ipairs(reference.rows) do
        local point = surro.design(inputs, { "sobol", n = 1, skip = skip, scramble = false })
        tap.near(point:select(columns), reference.points[i], 0)
    end
    tap.fails("1112 inputs are more than its 1111", surro.design, cube(1112), { "sobol", n = 1 })
end)

tap.test("scrambled Sobol' points are still a net, and extending goes on with the sequence", function()
    local x = surro.design(cube(1000), { "sobol", n = 64, seed = 3 })
    for bits = 0, 6 do
        tap.equal(filled_boxes(x, { 1 << bits, 64 >> bits }), 64)
    end
    tap.equal(filled_boxes(x, { [1000] = 64 }), 64)
    tap.near(surro.extend(cube(1000), x:rows { 1, 2, 3 }, { "sobol", n = 2, seed = 3 }), x:rows { 4, 5 }, 0)
end)

tap.test("the origin stays finite under an unbounded law", function()
    local x = surro.design({ "normal" }, { "sobol", n = 8, scramble = false })
    tap.near(surro.inputs { "normal" }:cdf(x):get(1, 1), 1 / 16, 1e-15)
end)

tap.test("without a seed, designs differ within a script and repeat from run to run", function()
    local script = [[surro -e 'for _, m in ipairs { "lhs", "lhs", "random", "random", "sobol", "sobol" } do
        print(surro.design({ "uniform" }, { m, n = 4 }):get(1, 1)) end']]
    tap.equal(system.output(script), system.output(script))
    tap.equal(system.output(script .. " | sort -u | wc -l"), "6\n")
end)

tap.done()
