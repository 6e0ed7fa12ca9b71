-- Run as: surro test.lua build/@NAME@.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- In use: the trend of a Kriging model.
local inputs = surro.inputs { { "uniform", min = -1, max = 1 }, { "uniform", min = 0, max = 5 } }
local x = surro.design(inputs, { "lhs", n = 15, seed = 1 })
local y = surro.evaluate(function(p) return 1 + p[1] ^ 3 - 2 * p[2] ^ 2 end, x)
local model = surro.fit(x, y, { "kriging", trend = { "@NAME@", degree = 3 } }, inputs)

-- The columns hold this output, so the model is exact even far from the runs.
local far = model:predict({ { 10, 20 } }):get(1, 1)
assert(math.abs(far - (1 + 10 ^ 3 - 2 * 20 ^ 2)) < 1e-6, "it predicts " .. far)
print("@NAME@: ok")
