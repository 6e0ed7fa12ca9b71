-- Run as: surro test.lua build/@NAME@.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- With a known mean of 0 and the other runs far away, Kriging from y(0) = 1 gives the correlation itself.
local spec = { "kriging", kernel = { "@NAME@", alpha = 3 }, trend = "known", lengths = 2 }
local correlation = surro.fit({ 0, 1e4, 2e4 }, { 1, 0, 0 }, spec):predict({ 1 }):get(1, 1)
assert(math.abs(correlation - (1 + 0.5 ^ 2 / 6) ^ -3) < 1e-6, "the correlation is " .. correlation)

-- In use: any model that takes a kernel tunes its lengths.
local case = surro.functions.borehole
local x = surro.design(case.inputs, { "lhs", n = 40, seed = 1 })
local model = surro.fit(x, surro.evaluate(case.f, x), { "pck", kernel = "@NAME@" }, case.inputs)
local points = surro.design(case.inputs, { "lhs", n = 500, seed = 2 })
local q2 = surro.metric("q2", surro.evaluate(case.f, points), model:predict(points))
assert(q2 > 0.99, "Q2 on new points is " .. q2)
print("@NAME@: ok")
