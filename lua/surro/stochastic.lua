-- What is particular to a model whose outputs are the trajectories of a stochastic simulator.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"

local stochastic = {}

local sources = setmetatable({}, { __mode = "k" }) -- a mean borrows from its model, and so keeps it alive

---The mean over the seeds, as an ordinary model. It must not reach users, who might save it.
---@param model surro.Model
---@return surro.Model
function stochastic.mean_of(model)
    local mean = core.mean_model(model)
    sources[mean] = model
    return mean
end

---The model that a mean was taken from; any other is its own.
---@param model surro.Model
---@return surro.Model
function stochastic.source_of(model)
    return sources[model] or model
end

---What an analysis is about: the model itself, or its mean if it is stochastic and no output is named.
---@param model surro.Model
---@param options string|table|nil
---@return surro.Model
function stochastic.subject(model, options)
    if not model.stochastic or arguments.spec(options).output then
        return model
    end
    notes.give("mean_of_seeds",
        ("this describes the mean of the model's %d trajectories; 'output' names a single one"):format(
        #model.outputs))
    return stochastic.mean_of(model)
end

---The law over the seeds at each point of x: a matrix with the columns `mean`, `variance` and `sd`,
---then one such as `q0.95` for each probability in `quantiles`. It is for stochastic models, and
---gives the simulator's own scatter, not the error of the model.
---@usage paths = surro.evaluate(function(x, seed) return x.load + math.sin(seed) * x.width end, X, { seeds = 30 })
---@usage surro.fit(X, paths, "kl"):distribution({ { 1.5, 4 } }, { quantiles = { 0.95 } })
---@param self surro.Model
---@param x surro.Rows
---@param options { quantiles: number[]? }?
---@return surro.Matrix
function stochastic.distribution(self, x, options)
    arguments.self(self, "model", "distribution")
    local levels = arguments.expect(arguments.options(options, { "quantiles" }).quantiles or {}, "table", "'quantiles'")
    local names = { "mean", "variance", "sd" }
    for i = 1, #levels do
        names[#names + 1] = "q" .. format.number(arguments.expect(levels[i], "number", "a quantile's probability"), 15)
    end
    return matrix.new(core.path_statistics(self, matrix.new(x), core.matrix(levels)), names)
end

return stochastic
