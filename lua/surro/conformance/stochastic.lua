-- The checks of a model whose outputs are the trajectories of a stochastic simulator.
local expect = require "surro.conformance.expect"
local samples = require "surro.conformance.samples"
local surro = require "surro"

local SEEDS = 12

---@param x number[]
---@param seed integer
---@return number
local function simulator(x, seed)
    return samples.simulator(x) + 0.3 * math.sin(seed) * x[1] + 0.2 * math.cos(2 * seed) * x[2] / 200
end

---@param n integer
---@param seed integer
---@return surro.Matrix x
---@return surro.Matrix y
local function runs(n, seed)
    local x = samples.runs(n, seed)
    return x, surro.evaluate(simulator, x, { seeds = SEEDS })
end

---@param spec table
---@param check conformance.Check
---@return surro.Model
---@return surro.Matrix points
return function(spec, check)
    local x, y = runs(40, 1)
    local points, truth = runs(300, 2)
    local model = surro.fit(x, y, spec, samples.inputs)
    local paths = model:predict(points)

    check("learns the trajectory of each seed", function()
        expect.between({ surro.metric("q2", truth, paths) }, 0.8, 1, "Q2 on new points")
        expect.between(model:validate { folds = 5 }.q2, 0.6, 1, "Q2 by cross-validation")
    end)

    check("predicts the same for one point or one seed as for all, and after a second fit", function()
        expect.near(model:predict(points:rows { 290 }), paths:row(290), 1e-7)
        expect.near(model:predict(points, { output = 7 }), paths:column(7), 1e-7)
        expect.near(surro.fit(x, y, spec, samples.inputs):predict(points), paths, 0)
    end)

    check("has the mean and the covariance of its trajectories", function()
        local some = points:rows { 1, 2, 3 }
        local law, covariance = model:distribution(some), model:covariance(some)
        expect.near(require("surro.stochastic").mean_of(model):predict(some), law:column("mean"), 1e-7)
        expect.near(samples.array(3, function(i) return covariance:get(i, i) end), law:column("variance"), 1e-7)
    end)

    return model, points
end
