-- Run as: surro test.lua build/@NAME@.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- In use: the selector of an expansion. Of 35 candidates, this output needs the constant and two more.
local side = { "uniform", min = -1, max = 1 }
local inputs = surro.inputs { side, side, side, side }
local x = surro.design(inputs, { "sobol", n = 128, seed = 1 })
local y = surro.evaluate(function(p) return 1 + p[1] + 3 * p[2] * p[4] end, x)
local model = surro.fit(x, y, { "pce", degree = 3, q = 1, selector = { "@NAME@", most = 3 } }, inputs)

-- With room for only three terms, the variance is 1/3 + 1 only if it ranked those first.
local variance = model:moments().variance
assert(math.abs(variance - 4 / 3) < 1e-9, "the variance is " .. variance)
print("@NAME@: ok")
