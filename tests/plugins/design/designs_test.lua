local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local function cube(d)
    return surro.inputs(runs.array(d, function() return "uniform" end))
end

-- How many of the boxes, with so many cuts along each column, hold a point.
local function filled_boxes(x, cuts)
    local seen, count = {}, 0
    for i = 1, #x do
        local box = 0
        for k, pieces in pairs(cuts) do
            box = box * pieces + math.floor(x:get(i, k) * pieces)
        end
        count, seen[box] = count + (seen[box] and 0 or 1), true
    end
    return count
end

tap.test("a Latin hypercube has one point in each stratum of probability", function()
    local inputs = surro.inputs { { "normal", mean = 3, sd = 2 }, { "uniform", min = -5, max = 1 } }
    local u = inputs:cdf(surro.design(inputs, { "lhs", n = 37 }))
    tap.near({ filled_boxes(u, { 37 }), filled_boxes(u, { [2] = 37 }) }, { 37, 37 }, 0)
end)

tap.test("a Latin hypercube extended to twice its size is one again", function()
    local x = surro.design(cube(3), { "lhs", n = 20, seed = 1 })
    local all = x:append(surro.extend(cube(3), x, { "lhs", n = 20, seed = 1 }))
    for k = 1, 3 do
        tap.equal(filled_boxes(all, { [k] = 40 }), 40)
    end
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
