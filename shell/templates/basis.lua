-- Run as: surro test.lua build/@NAME@.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- In use: an input names its basis. On [0, pi] the functions are sqrt(2) cos(k x).
local inputs = surro.inputs { { "uniform", min = 0, max = math.pi, basis = "@NAME@" } }
local x = surro.design(inputs, { "lhs", n = 20, seed = 1 })
local y = surro.evaluate(function(p) return 5 + 3 * math.cos(p[1]) + math.cos(4 * p[1]) end, x)
local moments = surro.fit(x, y, { "pce", degree = 4 }, inputs):moments()

-- These are read from the coefficients, so they are right only if the functions are orthonormal.
assert(math.abs(moments.mean - 5) < 1e-9, "the mean is " .. moments.mean)
assert(math.abs(moments.variance - (3 ^ 2 + 1) / 2) < 1e-9, "the variance is " .. moments.variance)
print("@NAME@: ok")
