-- The error on test runs or by cross-validation: of one output, or of all the trajectories of a stochastic model.
local accuracy = require "surro.accuracy"
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local groups = require "surro.groups"
local interval = require "surro.interval"
local matrix = require "surro.matrix"
local register = require "surro.register"
local warnings = require "surro.warnings"

---@class surro.Validation
---@field rel_mse number
---@field q2 number
---@field q2_interval surro.Interval 95%
---@field rmse number
---@field runs integer
---@field max_error number? on test runs
---@field groups integer? how many there are, if the folds kept groups of runs together
---@field within_groups { q2: number, rel_mse: number, rmse: number }? then the error of a new run in a known group
---@field warnings surro.Warning[]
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

local Validation = { __tostring = accuracy.text }

---@param model surro.Model
---@param output surro.Column?
---@param plan { folds: integer, seed: integer }
---@param labels surro.Matrix|false|nil
---@return surro.Matrix residuals
local function hold_out(model, output, plan, labels)
    if not (model.stochastic and output) then
        return core.validate(model, output, plan.folds, plan.seed, labels)
    end
    return core.validate(model, nil, plan.folds, plan.seed, labels):select(output) -- kept, and so fitted once
end

---@param result surro.Validation
---@param metrics table?
---@param output surro.Column?
---@param truth surro.Matrix
---@param residuals surro.Matrix
local function add_scores(result, metrics, output, truth, residuals)
    if metrics then
        local score = output and validation.score or validation.score_points
        score(result, metrics, truth, truth - residuals)
    end
end

---The folds of another model of the same runs as labels, unless they are this one's too. Some methods sort the runs.
---@param model surro.Model
---@param leader surro.Model
---@param plan { folds: integer, seed: integer }
---@return surro.Matrix?
local function other_folds(model, leader, plan)
    local labels = core.folds(leader, plan.folds, plan.seed)
    return (labels - core.folds(model, plan.folds, plan.seed)):map(math.abs):max() > 0 and labels or nil
end

---The interval is that of the first repeat, scaled to the mean error of all.
---@param model surro.Model
---@param output surro.Column?
---@param options table
---@param leader surro.Model? whose folds it takes
---@return surro.Validation
local function cross_validate(model, output, options, leader)
    register.require_same_methods(model)
    local folds = arguments.whole(options.folds or 10, 2, "folds")
    local seed = arguments.whole(options.seed or 0, 0, "seed")
    local repeats = arguments.whole(options.repeats or 1, 1, "repeats")
    local given = options.groups ~= nil and groups.labels(options.groups, model.x) or nil
    local truth, labels = output and model.y:select(output) or model.y, given or core.groups(model)
    local result, mse, first = { rel_mse = 0, runs = #truth, is_cross_validated = true }, 0, nil
    for r = 1, repeats do
        local plan = { folds = folds, seed = seed + r - 1 }
        local residuals = hold_out(model, output, plan, leader and other_folds(model, leader, plan) or given)
        local errors = validation.pooled(truth, residuals)
        result.rel_mse, mse = result.rel_mse + (errors.rel_mse or 0) / repeats, mse + errors.rmse ^ 2 / repeats
        first = first or core.q2_interval(truth, residuals, labels, true)
        result.residuals = result.residuals or output and residuals:column(1) or residuals
        add_scores(result, options.metrics, output, truth, residuals)
    end
    local scale = first[1] < 1 and result.rel_mse / (1 - first[1]) or 1
    result.q2, result.rmse = 1 - result.rel_mse, math.sqrt(mse)
    result.q2_interval = interval.new(math.min(1 - scale * (1 - first[2]), result.q2),
        math.max(1 - scale * (1 - first[3]), result.q2))
    if labels and options.groups ~= false then
        result.groups = math.tointeger(labels:max())
        result.within_groups = validation.pooled(truth, hold_out(model, output, { folds = folds, seed = seed }, false))
    end
    return result
end

---The errors of predictions at test runs, with Q² and its interval if the truth varies.
---@param truth surro.Matrix
---@param predicted surro.Matrix
---@return surro.Validation
function validation.of_test(truth, predicted)
    local residuals = core.arithmetic("-", truth, predicted)
    local result = validation.pooled(truth, residuals)
    result.q2_interval = result.q2 and interval.of(core.q2_interval(truth, residuals))
    result.runs, result.residuals = #truth, select(2, truth:size()) == 1 and residuals:column(1) or residuals
    return result
end

---@param model surro.Model
---@param output surro.Column?
---@param x surro.Rows
---@param y surro.Rows
---@param options table
---@return surro.Validation
local function test(model, output, x, y, options)
    x, y = matrix.new(x), matrix.new(y)
    local predicted, width = core.predict(model, output, x), select(2, y:size())
    if #x ~= #y or #x == 0 then
        arguments.fail("there are %d test points and %d rows of outputs", #x, #y)
    elseif width > 1 and y.names then
        y = y:select(predicted.names)
    elseif output and width == #model.outputs then
        y = y:select(arguments.position("output", output, model.outputs))
    elseif width ~= select(2, predicted:size()) then
        arguments.fail("the test runs have %s, and the model %d", format.count(width, "output"), #model.outputs)
    end
    local result = validation.of_test(y, predicted)
    result.max_error = output and core.compare("max_error", y, predicted)[1]
    add_scores(result, options.metrics, output, y, core.arithmetic("-", y, predicted))
    return result
end

---Whether a cross-validation is the one that the model's own warnings rest on.
---@param model surro.Model
---@param options table
---@return boolean
local function is_usual(model, options)
    return (options.folds or 10) == 10 and (options.seed or 0) == 0 and (options.repeats or 1) == 1
        and options.groups == nil and not (model.stochastic and options.output)
end

---The error of one output: on the test runs x and y, or without them by cross-validation, which selects the terms
---again in each of the folds (10 by default). `repeats` averages over that many partitions. `groups` names the inputs
---that the runs of a group share, or gives a label for each run; by default groups are found from the runs, and false
---ignores them. `metrics` adds the means of those metrics.
---A stochastic model is validated in all its outputs together, unless one is named; the metrics then
---compare the simulated and predicted samples at each point.
---@usage model:validate { folds = 5 }.q2
---@param self surro.Model
---@param x surro.Rows?
---@param y surro.Rows?
---@param options { folds: integer?, seed: integer?, repeats: integer?, groups: any, metrics: table?, output: any }?
---@return surro.Validation
---@overload fun(self: surro.Model, options: table?): surro.Validation
function validation.validate(self, x, y, options)
    arguments.self(self, "model", "validate")
    if y == nil and (arguments.type(x) == "matrix" or type(x) == "table" and x[1] ~= nil) then
        arguments.fail("test runs need their outputs too: model:validate(X, y)")
    end
    options = y ~= nil and arguments.options(options, { "metrics", "output" })
        or arguments.options(x, { "folds", "seed", "repeats", "groups", "metrics", "output" })
    options = arguments.spec(options)
    local output = options.output or not self.stochastic and 1 or nil
    options.metrics = options.metrics or not output and validation.SAMPLE_METRICS or nil
    named_metrics(options.metrics or {}) -- a mistake shows before the fits
    local result = y ~= nil and test(self, output, x, y, options) or cross_validate(self, output, options)
    result.warnings = y ~= nil and warnings.if_quick(self, output) or warnings.of(self, output)
    if y ~= nil or not is_usual(self, options) then
        warnings.follow(result, output and self.y:select(output).names[1])
    end
    return setmetatable(result, Validation)
end

---As validate, of the first output and on the folds of another model of the same runs, which have their groups.
---@param model surro.Model
---@param leader surro.Model
---@param options table
---@return surro.Validation
function validation.beside(model, leader, options)
    options = arguments.spec(options)
    options.groups = nil
    local result = cross_validate(model, 1, options, leader)
    result.warnings = warnings.of(model, 1)
    if result.q2 < warnings.ROUGH_Q2 then
        warnings.follow(result, model.outputs[1])
    end
    return result
end

return validation
