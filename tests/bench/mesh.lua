-- The cost of the mesh design, and of the models that interpolate. The first row is the one with a
-- target: 50 points added to 270 in 8 inputs within 5 s and 300 MB.
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local samples = require "surro.conformance.samples"
local usage = require "support.usage"

local function timed(f, ...)
    local start = os.clock()
    local result = f(...)
    return os.clock() - start, result
end

local function runs_of(d, n)
    local inputs = surro.inputs(samples.array(d, function() return "uniform" end))
    local x = surro.design(inputs, { "lhs", n = n, seed = 1 })
    return inputs, x, surro.evaluate(function(u) return math.sin(5 * u[1]) * u[2] + math.abs(u[d] - 0.4) end, x)
end

local case = surro.functions.sobol8
local design = surro.design(case.inputs, { "lhs", n = 270, seed = 1 })
local fitted = surro.fit(design, surro.evaluate(case.f, design), "kriging", case.inputs)
local seconds, added = timed(surro.extend, case.inputs, design, { "mesh", n = 50 }, fitted)
local megabytes = usage.peak_kibibytes() / 1000
print(("sobol8: %d points added to 270 in %.2f s of CPU and %.0f MB"):format(#added, seconds, megabytes))
assert(#added == 50 and seconds < 5 and megabytes < 300, "the target is missed")

print("\nSeconds to add 50 points to 270\ninputs  triangulate    test")
for d = 2, 6 do
    local inputs, x, y = runs_of(d, 270)
    local model = surro.fit(x, y, "kriging", inputs)
    local function time_of(edges)
        return (timed(surro.extend, inputs, x, { "mesh", n = 50, edges = edges }, model))
    end
    print(("%6d %12.2f %7.2f"):format(d, time_of("triangulate"), time_of("test")))
end

print("\nSeconds to fit 200 runs, and to predict a million points\ninputs      linear           rbf")
for _, d in ipairs { 2, 3, 5 } do
    local inputs, x, y = runs_of(d, 200)
    local points, row = surro.design(inputs, { "random", n = 1000000, seed = 2 }), { ("%6d"):format(d) }
    for _, method in ipairs { "linear", "rbf" } do
        local fitting, model = timed(surro.fit, x, y, method, inputs)
        row[#row + 1] = ("%6.3f %5.1f"):format(fitting, (timed(model.predict, model, points)))
    end
    print(table.concat(row, "  "))
end
