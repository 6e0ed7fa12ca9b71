-- A simulator whose output is a curve, at the cost of a few modes:  surro examples/curves.lua [quick]
local inputs = surro.inputs {
    { "uniform", min = 0.8, max = 1.2, name = "frequency" }, -- Hz
    { "uniform", min = 0.1, max = 0.4, name = "damping" },
    { "uniform", min = 0.5, max = 2, name = "load" },
}

local STEPS, SECONDS = arg[1] == "quick" and 100 or 500, 4

---The response of a damped oscillator to a sudden load, at each time step.
---@param x table<string, number>
---@return number[]
local function simulator(x)
    local omega, root, curve = 2 * math.pi * x.frequency, math.sqrt(1 - x.damping ^ 2), {}
    for step = 1, STEPS do
        local phase = omega * SECONDS * step / STEPS
        local swing = math.cos(root * phase) + x.damping / root * math.sin(root * phase)
        curve[step] = x.load * (1 - math.exp(-x.damping * phase) * swing)
    end
    return curve
end

local X = surro.design(inputs, { "lhs", n = 50, seed = 1 })
local model = surro.fit(X, surro.evaluate(simulator, X), { "kl", share = 0.9999 }, inputs)

local points = surro.design(inputs, { "random", n = 100, seed = 2 })
local squares = 0
for _, mse in ipairs { surro.metric("mse", surro.evaluate(simulator, points), model:predict(points)) } do
    squares = squares + mse / STEPS
end
print(("%d columns from %d modes; RMSE %.4f on new curves"):format(STEPS, model:describe().modes, math.sqrt(squares)))
