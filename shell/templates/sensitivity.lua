-- Run as: surro test.lua build/@NAME@.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- In use: the method of model:sobol, on a model of a function whose indices are known.
local case = surro.functions.ishigami
local x = surro.design(case.inputs, { "lhs", n = 200, seed = 1 })
local model = surro.fit(x, surro.evaluate(case.f, x), "pce", case.inputs)
local indices = model:sobol { "@NAME@", levels = 40 }

for k = 1, 3 do
    assert(math.abs(indices.first[k] - case.first[k]) < 0.005, "a first-order index is " .. indices.first[k])
    assert(math.abs(indices.total[k] - case.total[k]) < 0.005, "a total index is " .. indices.total[k])
end
print("@NAME@: ok")
