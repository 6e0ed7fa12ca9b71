-- From a simulator to the inputs that matter:  surro examples/first_study.lua [RUNS]
local inputs = surro.inputs {
    { "normal", mean = 2, sd = 0.02, name = "length" }, -- m
    { "uniform", min = 0.04, max = 0.06, name = "depth" }, -- m
    { "normal", mean = 200e9, sd = 10e9, name = "modulus" }, -- Pa
    { "uniform", min = 500, max = 1500, name = "load" }, -- N
}

---The tip deflection of a square cantilever, in mm. A real simulator would take hours.
---@param x table<string, number>
---@return table<string, number>
local function simulator(x)
    return { deflection = 1000 * 4 * x.load * x.length ^ 3 / (x.modulus * x.depth ^ 4) }
end

local X = surro.design(inputs, { "lhs", n = tonumber(arg[1]) or 50, seed = 1 })
local model = surro.fit(X, surro.evaluate(simulator, X), nil, inputs)
print(model)
print(model:sobol())

local point = { length = 2, depth = 0.05, modulus = 200e9, load = 1000 }
print(("At the nominal point: %.2f mm predicted, %.2f mm simulated"):format(
    model:predict { point }:get(1, "deflection"), simulator(point).deflection))
