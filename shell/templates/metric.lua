-- Run as: surro test.lua build/@NAME@.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- One prediction is 2 too low, one is right, and one is 4 too high.
local spec = { "@NAME@", level = 0.9 }
local loss = surro.metric(spec, { 10, 20, 30 }, { 8, 20, 34 })
assert(math.abs(loss - (0.9 * 2 + 0.1 * 4) / 3) < 1e-12, "the loss is " .. loss)

-- In use: it tells the better of two models on new points.
local case = surro.functions.borehole
local points = surro.design(case.inputs, { "lhs", n = 500, seed = 2 })
local function loss_with(runs)
    local x = surro.design(case.inputs, { "lhs", n = runs, seed = 1 })
    local model = surro.fit(x, surro.evaluate(case.f, x), "pce", case.inputs)
    return surro.metric(spec, surro.evaluate(case.f, points), model:predict(points))
end
assert(loss_with(80) < loss_with(15), "more runs should lose less")
print("@NAME@: ok")
