-- Run as: surro test.lua build/compressed.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- The compressed output is linear, so a PCE of it is exact, and `auto` takes it over its own candidates.
local inputs = surro.inputs { "uniform", "uniform" }
local x = surro.design(inputs, { "lhs", n = 30, seed = 1 })
local y = surro.evaluate(function(p) return math.exp(20 + 9 * p[1] - 4 * p[2]) end, x)
local path = os.tmpname()
surro.fit(x, y, { "auto", also = { { "compressed", model = "pce", knee = 1e-12 } } }, inputs):save(path)
local value = surro.load(path):predict({ { 0.1, 0.9 } }):get(1, 1)
os.remove(path)
assert(math.abs(math.log(value) - 17.3) < 1e-6, "it predicts " .. value)
print("compressed: ok")
