-- Run as: surro test.lua build/@NAME@.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- It passes through the runs. At the centre of a square all corners weigh the same, and far away none does.
local square = surro.fit({ { 0, 0 }, { 1, 0 }, { 0, 1 }, { 1, 1 } }, { 1, 2, 4, 9 }, "@NAME@")
for i, value in ipairs(square:predict({ { 1, 1 }, { 0.5, 0.5 }, { 1e3, 1e3 } }):column(1)) do
    assert(math.abs(value - (i == 1 and 9 or 4)) < 1e-5, ("at point %d it predicts %g"):format(i, value))
end

-- In use: cross-validation and indices come with no more code. The first input has 4/5 of the variance.
local inputs = surro.inputs { "uniform", "uniform" }
local x = surro.design(inputs, { "lhs", n = 100, seed = 1 })
local model = surro.fit(x, surro.evaluate(function(p) return 2 * p[1] + p[2] end, x), "@NAME@", inputs)
local q2, first = model:validate().q2, model:sobol().first[1]
assert(q2 > 0.95, "Q2 is " .. q2)
assert(math.abs(first - 0.8) < 0.03, "the first index is " .. first)
print("@NAME@: ok")
