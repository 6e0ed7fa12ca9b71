-- Run as: surro test.lua build/@NAME@.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- In one input, each step is the golden section of the range.
local line = surro.design({ "uniform" }, { "@NAME@", n = 10, seed = 1 }):column(1)
for i = 2, #line do
    local step = (line[i] - line[i - 1]) % 1
    assert(math.abs(step - (math.sqrt(5) - 1) / 2) < 1e-12, "a step is " .. step)
end

-- In use: a design, and more points for it, from which a model finds a known index.
local case = surro.functions.ishigami
local x = surro.design(case.inputs, { "@NAME@", n = 100, seed = 1 })
x = x:append(surro.extend(case.inputs, x, { "@NAME@", n = 50, seed = 1 }))
local first = surro.fit(x, surro.evaluate(case.f, x), "pce", case.inputs):sobol().first[1]
assert(math.abs(first - case.first[1]) < 0.01, "the first index is " .. first)
print("@NAME@: ok")
