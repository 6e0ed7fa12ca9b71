-- Quantiles of a model's output, and its probability of passing a threshold, under the inputs' distributions.
local arguments = require "surro.arguments"
local core = require "surro.core"
local interval = require "surro.interval"

local tails = {}

local MOST_POINTS = 1000000000

---@param model surro.Model
---@param options table
---@return surro.Column output
---@return table spec
---@return boolean with_model_error
local function sampling_of(model, options)
    if model.stochastic and not options.output then
        arguments.fail("this model has a trajectory for each seed: name one with 'output', "
            .. "or ask model:distribution for the law at given points")
    end
    arguments.types(options, { "below", "model_error" }, { below = "boolean", model_error = "boolean" })
    local n = options.n ~= nil and arguments.whole(options.n, 64, "n") or nil
    if n and n > MOST_POINTS then
        arguments.fail("'n' can be up to %d, not %d", MOST_POINTS, n)
    end
    local seed = arguments.whole(options.seed or 0, 0, "seed") % (1 << 50)
    return options.output or 1, { "monte_carlo", n = n, seed = seed }, options.model_error ~= false
end

---The probability that one output is above the threshold, or with `below = true` under it.
---The model's warnings come as notes.
---@usage model:probability(5)
---@param self surro.Model
---@param threshold number
---@param options { below: boolean?, model_error: boolean?, n: integer?, seed: integer?, output: surro.Column? }?
---@return number probability
---@return surro.Interval interval 95%; with `model_error = false`, for the sampling alone
function tails.probability(self, threshold, options)
    arguments.self(self, "model", "probability")
    options = arguments.options(options, { "below", "model_error", "n", "seed", "output" })
    arguments.expect(threshold, "number", "the threshold")
    local output, spec, with_model_error = sampling_of(self, options)
    local estimate = core.probability(self, output, spec, with_model_error, threshold, options.below)
    return estimate[1], interval.of(estimate)
end

---The values that one output stays under with these probabilities. The model's warnings come as notes.
---@usage model:quantiles { 0.05, 0.95 }
---@param self surro.Model
---@param probabilities number[]
---@param options { model_error: boolean?, n: integer?, seed: integer?, output: surro.Column? }?
---@return number[] quantiles
---@return surro.Interval[] intervals 95%; with `model_error = false`, for the sampling alone
function tails.quantiles(self, probabilities, options)
    arguments.self(self, "model", "quantiles")
    local output, spec, with_model_error = sampling_of(self,
        arguments.options(options, { "model_error", "n", "seed", "output" }))
    if type(probabilities) ~= "table" or #probabilities == 0 then
        arguments.fail("the probabilities must be an array, as in model:quantiles { 0.05, 0.5, 0.95 }")
    end
    local levels, quantiles, intervals = {}, {}, {}
    for i = 1, #probabilities do
        levels[i] = arguments.expect(probabilities[i], "number", ("probability %d"):format(i))
    end
    for i, estimate in ipairs(core.quantiles(self, output, spec, with_model_error, core.matrix(levels)).estimates) do
        quantiles[i], intervals[i] = estimate[1], interval.of(estimate)
    end
    return quantiles, intervals
end

return tails
