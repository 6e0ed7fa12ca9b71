-- Run as: surro test.lua build/@NAME@.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- The median is scale * sqrt(2 log 2).
local inputs = surro.inputs { { "@NAME@", scale = 3, name = "wind" } }
local median = inputs:quantile({ 0.5 }):get(1, 1)
assert(math.abs(median - 3 * math.sqrt(2 * math.log(2))) < 1e-12, "the median is " .. median)

-- In use: designs and expansions follow the law. The mean of the square is 2 scale^2.
local x = surro.design(inputs, { "lhs", n = 20, seed = 1 })
local y = surro.evaluate(function(p) return p.wind ^ 2 end, x)
local mean = surro.fit(x, y, "pce", inputs):moments().mean
assert(math.abs(mean - 18) < 1e-6, "the mean square is " .. mean)
print("@NAME@: ok")
