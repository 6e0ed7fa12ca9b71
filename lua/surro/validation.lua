-- Repeated cross-validation: of one output, or of all the trajectories of a stochastic model at once.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local register = require "surro.register"

---@class surro.Validation
---@field rel_mse number
---@field q2 number
---@field rmse number
---@field residuals number[]|surro.Matrix of the first repeat
---@field metrics table<string, number>? the mean of each metric
---@field scores table<string, number[]>? what those are the means of
---@field constant_points integer? how many the sample metrics leave out, if any

local validation = { SAMPLE_METRICS = { "intersection", "hellinger", "jensen_shannon", "ks" } }

---@param values number[]
---@return number
local function mean(values)
    local sum = 0
    for _, value in ipairs(values) do
        sum = sum + (value - values[1])
    end
    return values[1] + sum / #values
end

---The mean square of a matrix's numbers, about 0 or about the means of their columns.
---@param m surro.Matrix
---@param centred boolean?
---@return number
local function mean_square(m, centred)
    local sum, rows, columns = 0, m:size()
    for j = 1, columns do
        local values = m:column(j)
        local centre = centred and mean(values) or 0
        for i = 1, rows do
            sum = sum + (values[i] - centre) ^ 2
        end
    end
    return sum / (rows * columns)
end

---The errors of all columns together; only the RMSE, if none of them varies.
---@param truth surro.Matrix
---@param residuals surro.Matrix
---@return { rmse: number, rel_mse: number?, q2: number? }
function validation.pooled(truth, residuals)
    local mse, variance = mean_square(residuals), mean_square(truth, true)
    local rel_mse = variance > 0 and mse / variance or nil
    return { rmse = math.sqrt(mse), rel_mse = rel_mse, q2 = rel_mse and 1 - rel_mse }
end

---One spec or an array of them, checked, by the names of their methods.
---@param given string|table
---@return table<string, table>
local function named_metrics(given)
    local is_one = type(given) ~= "table" or #format.sorted_keys(given) > 0
    local named = {}
    for _, spec in ipairs(is_one and { given } or given) do
        local resolved = core.resolve("metric", spec)
        if named[resolved.method] then
            arguments.fail("'metrics' has '%s' twice", resolved.method)
        end
        named[resolved.method] = resolved
    end
    return named
end

---Adds to the `scores` of a result one for each column, and sets its `metrics` to their means.
---@param result table
---@param metrics string|table
---@param truth surro.Matrix
---@param other surro.Matrix
function validation.score(result, metrics, truth, other)
    result.metrics, result.scores = result.metrics or {}, result.scores or {}
    for name, spec in pairs(named_metrics(metrics)) do
        local all, more = result.scores[name] or {}, core.compare(spec, truth, other)
        result.scores[name] = table.move(more, 1, #more, #all + 1, all)
        result.metrics[name] = mean(all)
    end
end

---Whether a metric compares distributions: only those take samples of different sizes.
---@param spec table
---@return boolean
local function is_unpaired(spec)
    return (pcall(core.compare, spec, core.matrix { 1, 2 }, core.matrix { 1, 2, 3 }))
end

---Refuses the metrics that would pair the trajectories of unrelated seeds.
---@param metrics string|table
function validation.require_unpaired(metrics)
    local named = named_metrics(metrics)
    for _, name in ipairs(format.sorted_keys(named)) do
        if not is_unpaired(named[name]) then
            error(("metric '%s' compares runs seed by seed, and these have seeds that the model lacks; "
                .. "use one that compares samples, such as 'ks'"):format(name), 0)
        end
    end
end

---@param m surro.Matrix
---@return integer[]
local function varying_rows(m)
    local rows = {}
    for i = 1, #m do
        rows[#rows + 1] = matrix.varies(core.row(m, i)) and i or nil
    end
    return rows
end

---As score, with one for each point. The sample metrics leave out the points where the truth is
---constant, since the least error there would get the worst score.
---@param result table
---@param metrics string|table
---@param truth surro.Matrix a row a point
---@param other surro.Matrix
function validation.score_points(result, metrics, truth, other)
    local varying = varying_rows(truth)
    result.metrics, result.scores = result.metrics or {}, result.scores or {}
    for _, spec in pairs(named_metrics(metrics)) do
        local a, b = truth, other
        if #varying < #truth and is_unpaired(spec) then
            result.constant_points = #truth - #varying
            a, b = #varying > 0 and truth:rows(varying), #varying > 0 and other:rows(varying)
        end
        if a then
            validation.score(result, spec, core.transpose(a), core.transpose(b))
        end
    end
end

local latest = setmetatable({}, { __mode = "k" }) -- so that asking for each output in turn fits the folds once

---@param model surro.Model
---@param output surro.Column?
---@param folds integer
---@param seed integer
---@return surro.Matrix truth
---@return surro.Matrix residuals
local function hold_out(model, output, folds, seed)
    if not model.stochastic then
        local _, residuals = core.validate(model, output, folds, seed)
        return model.y:select(output), core.matrix(residuals)
    end
    local kept = latest[model]
    if not kept or kept.folds ~= folds or kept.seed ~= seed then
        kept = { folds = folds, seed = seed, y = model.y, residuals = core.validate_paths(model, folds, seed) }
        latest[model] = kept
    end
    return output and kept.y:select(output) or kept.y, output and kept.residuals:select(output) or kept.residuals
end

---Cross-validates one output, selecting the terms again in each of the folds (10 by default).
---`repeats` averages over that many partitions, and `metrics` adds the means of those metrics.
---A stochastic model is validated in all its outputs together, unless one is named; the metrics then
---compare the simulated and predicted samples at each point.
---@param self surro.Model
---@param options { folds: integer?, seed: integer?, repeats: integer?, metrics: table?, output: surro.Column? }?
---@return surro.Validation
function validation.validate(self, options)
    arguments.self(self, "model", "validate")
    options = arguments.options(options, { "folds", "seed", "repeats", "metrics", "output" })
    register.require_same_methods(self)
    local folds = arguments.whole(options.folds or 10, 2, "folds")
    local seed = arguments.whole(options.seed or 0, 0, "seed")
    local repeats = arguments.whole(options.repeats or 1, 1, "repeats")
    local output = options.output or not self.stochastic and 1 or nil
    local metrics = options.metrics or not output and validation.SAMPLE_METRICS
    named_metrics(metrics or {}) -- a mistake shows before the fits
    local result, rel_mse, mse = {}, 0, 0
    for r = 1, repeats do
        local truth, residuals = hold_out(self, output, folds, seed + r - 1)
        local errors = validation.pooled(truth, residuals)
        rel_mse, mse = rel_mse + (errors.rel_mse or 0) / repeats, mse + errors.rmse ^ 2 / repeats
        result.residuals = result.residuals or output and residuals:column(1) or residuals
        if metrics and output then
            validation.score(result, metrics, truth, core.subtract(truth, residuals))
        elseif metrics then
            validation.score_points(result, metrics, truth, core.subtract(truth, residuals))
        end
    end
    result.rel_mse, result.q2, result.rmse = rel_mse, 1 - rel_mse, math.sqrt(mse)
    return result
end

return validation
