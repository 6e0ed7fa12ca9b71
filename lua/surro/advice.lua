-- Whether a stochastic model gains more from points or from seeds. Its error is that of the law at a point: the squared
-- errors of the mean and of the standard deviation, whose sum is the squared Wasserstein distance of two normal laws.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local notes = require "surro.notes"

---@class surro.Advice the errors are means over the points, as shares of the variance over the seeds
---@field more "points"|"seeds" which to double
---@field points_error number from interpolating between the points
---@field seeds_error number from having only a sample of the seeds
---@field twice_the_points number the whole error to expect then
---@field twice_the_seeds number
local Advice = {}
local advice = {}

local FOLDS, HALVINGS, FEWEST_POINTS = 10, 3, 8
local NOTABLE_LOSS = 1e-3

---@param y surro.Matrix a row a point
---@param power integer
---@return surro.Matrix moments about each row's mean
---@return surro.Matrix means
local function moments(y, power)
    local seeds, weights = select(2, y:size()), {}
    for k = 1, seeds do
        weights[k] = 1 / seeds
    end
    local means = y:dot(weights)
    return ((y - means) ^ power):dot(weights), means
end

---@param model surro.Model
---@param variances surro.Matrix of the runs at each point
---@param means surro.Matrix
---@param folds integer
---@param seed integer
---@return number
local function held_out_error(model, variances, means, folds, seed)
    local predicted_variances, predicted_means = moments(model.y - core.validate(model, nil, folds, seed), 2)
    return ((means - predicted_means) ^ 2 + (variances ^ 0.5 - predicted_variances ^ 0.5) ^ 2):mean()
end

---Over N seeds, a mean has the variance m2 / N, and a standard deviation (m4 / m2 - m2) / 4N.
---@param y surro.Matrix scaled to a mean variance of 1
---@return number
local function sampling_error(y)
    local m2, m4, sum = moments(y, 2):column(1), moments(y, 4):column(1), 0
    for i = 1, #y do
        sum = sum + (m2[i] > 0 and m2[i] + (m4[i] / m2[i] - m2[i]) / 4 or 0)
    end
    return sum / #y / (select(2, y:size()) - 1)
end

---Whether more points or more seeds would do most for the distributions that a stochastic model predicts. The gain from
---more points is extrapolated from fits to half and to nine tenths of them.
---@usage paths = surro.evaluate(function(x, seed) return x.load + math.sin(seed) * x.width end, X, { seeds = 30 })
---@usage surro.fit(X, paths, "kl"):advice().more
---@param self surro.Model
---@return surro.Advice
function advice.of(self, ...)
    arguments.self(self, "model", "advice")
    arguments.options(..., {})
    local facts = self.stochastic and self:describe()
    if not facts or facts.modes == 0 then
        arguments.fail_as("unsupported", "advice is for a stochastic model, such as 'kl', whose seeds differ")
    elseif #self.x < FEWEST_POINTS then
        arguments.fail_as("too_few_runs", "too few runs: advice fits to half of the points, and needs %d; so run "
            .. "more points", FEWEST_POINTS)
    elseif 1 - (facts.share or 1) > NOTABLE_LOSS then
        notes.give("lost_variance", ("the modes hold %.3g%% of the variance; what they lose counts as the points' "
            .. "error, and neither points nor seeds would mend it"):format(100 * facts.share))
    end
    local variances, means = moments(self.y, 2)
    local variance, most, half = variances:mean(), held_out_error(self, variances, means, FOLDS, 0), 0
    for seed = 1, HALVINGS do
        half = half + held_out_error(self, variances, means, 2, seed) / HALVINGS
    end
    local rate = most > 0 and math.max(math.log(half / most) / math.log(2 - 2 / FOLDS), 0) or 0
    local points, seeds = most * (1 - 1 / FOLDS) ^ rate / variance, sampling_error(self.y / variance ^ 0.5)
    local result = { points_error = points, seeds_error = seeds,
        twice_the_points = points / 2 ^ rate + seeds, twice_the_seeds = points + seeds / 2 }
    result.more = result.twice_the_points < result.twice_the_seeds and "points" or "seeds"
    return setmetatable(result, Advice)
end

---@param self surro.Advice
---@return string
function Advice.__tostring(self)
    local number = function(key) return format.number(self[key], 2) end
    return ("More %s would help most. The law at a point has a squared error of %s of the variance from the points, ")
        :format(self.more, number "points_error")
        .. ("and %s from the seeds;\ntwice the points would leave about %s in all, and twice the seeds %s."):format(
            number "seeds_error", number "twice_the_points", number "twice_the_seeds")
end

return advice
