local columns = require "surro_shell.columns"
local core = require "surro.core"
local data = require "surro_shell.data"
local format = require "surro.format"
local results = require "surro_shell.results"
local summary = require "surro.summary"
local surro = require "surro"
local tables = require "surro_shell.tables"
local usage = require "surro_shell.usage"
local validation = require "surro.validation"

---@param truth surro.Matrix
---@param predicted surro.Matrix
---@return table
local function test_errors(truth, predicted)
    local errors = validation.pooled(truth, core.subtract(truth, predicted))
    errors.max_error = surro.metric("max_error", truth, predicted)
    return errors
end

---Trajectories are matched by their seeds. With other seeds, only the samples can be compared.
---@param truth surro.Matrix
---@param predicted surro.Matrix
---@param metrics table?
---@return table
local function trajectory_errors(truth, predicted, metrics)
    local paired, same_seeds = pcall(predicted.select, predicted, truth.names)
    local errors = paired and validation.pooled(truth, core.subtract(truth, same_seeds)) or {}
    if metrics and not paired then
        validation.require_unpaired(metrics)
    end
    validation.score_points(errors, metrics or validation.SAMPLE_METRICS, truth, paired and same_seeds or predicted)
    return errors
end

---A function that gives the errors of one output on a table of runs, or without an output of all.
---@param model surro.Model
---@param path string
---@param flags table
---@param metrics table?
---@return fun(output: integer?): table
local function tester(model, path, flags, metrics)
    local x, y = tables.test_runs(path, flags, model)
    local names = tables.output_names(model)
    local predicted = surro.matrix(model:predict(x), names)
    return function(output)
        local errors = output and test_errors(y:select(names[output]), predicted:select(output))
            or trajectory_errors(y, predicted, metrics)
        if output and metrics then
            validation.score(errors, metrics, y:select(names[output]), predicted:select(output))
        end
        errors.runs = #x
        return errors
    end
end

---@param model surro.Model
---@param output integer?
---@param errors table
---@param tested boolean
---@return table
local function report(model, output, errors, tested)
    errors.runs, errors.residuals, errors.scores = errors.runs or #model.x, nil, nil
    local name = summary.name(model, output)
    local source = tested and "on " .. format.count(errors.runs, output and "run" or "point") or "by cross-validation"
    local lines = { errors.rmse and summary.error(errors, source) or "samples of other seeds, " .. source,
        errors.metrics and summary.metrics(errors) }
    return { output = name, text = name .. ": " .. table.concat(lines, "\n  "), fields = errors }
end

---@param flags table
---@param model_path string
---@param runs_path string?
local function run(flags, model_path, runs_path)
    if runs_path and (flags.folds or flags.seed or flags.repeats) then
        usage.fail("--folds, --repeats and --seed are for cross-validation, without RUNS")
    end
    local metrics = flags.metric and {}
    for i, text in ipairs(flags.metric or {}) do
        metrics[i] = data.spec("metric", text, nil, "--metric")
    end
    local model, reports = surro.load(model_path), {}
    local test = runs_path and tester(model, runs_path, flags, metrics)
    for i, output in ipairs(results.outputs(model, flags)) do
        output = output or nil
        local errors = test and data.about(runs_path, test, output) or model:validate {
            output = output, folds = flags.folds, seed = flags.seed, repeats = flags.repeats, metrics = metrics }
        reports[i] = report(model, output, errors, test ~= nil)
    end
    results.print(reports, flags.json)
end

---@type shell.Command
return {
    summary = "measure a model's error on other runs, or by cross-validation",
    operands = { "MODEL", "[RUNS]" },
    flags = tables.with_flags {
        columns.OUTPUT_FLAG,
        { "--folds", "the number of folds; by default 10", value = "K", whole = 2 },
        { "--seed", "draws other folds", value = "S", whole = 0 },
        { "--repeats", "averages over this many draws of the folds", value = "R", whole = 1 },
        { "--metric", "a metric to report, by its name or as a Lua table", value = "SPEC", repeats = true,
            kind = "metric" },
        results.JSON_FLAG,
    },
    run = run,
}
