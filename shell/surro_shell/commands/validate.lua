local data = require "surro_shell.data"
local format = require "surro.format"
local results = require "surro_shell.results"
local summary = require "surro.summary"
local surro = require "surro"
local tables = require "surro_shell.tables"
local usage = require "surro_shell.usage"

---@param truth surro.Matrix
---@param predicted surro.Matrix
---@return table
local function test_errors(truth, predicted)
    local errors, varies = {}, false
    for _, value in ipairs(truth:column(1)) do
        varies = varies or value ~= truth:get(1, 1)
    end
    for _, metric in ipairs { "rmse", "max_error", varies and "rel_mse" or nil, varies and "q2" or nil } do
        errors[metric] = surro.metric(metric, truth, predicted)
    end
    return errors
end

---@param flags table
---@param model_path string
---@param runs_path string?
local function run(flags, model_path, runs_path)
    if runs_path and (flags.folds or flags.seed) then
        usage.fail("--folds and --seed are for cross-validation, without RUNS")
    end
    local model, reports = surro.load(model_path), {}
    local x, y
    if runs_path then
        x, y = tables.test_runs(runs_path, model)
    end
    local predicted = x and model:predict(x)
    for i, j in ipairs(results.outputs(model, flags.output)) do
        local name = model.outputs[j]
        local errors = x and data.about(runs_path, test_errors, y:select(j), predicted:select(j))
            or model:validate { output = j, folds = flags.folds, seed = flags.seed }
        local source = x and "on " .. format.count(#x, "run") or "by cross-validation"
        errors.runs, errors.residuals = #(x or model.y), nil
        reports[i] = { output = name, text = name .. ": " .. summary.error(errors, source), fields = errors }
    end
    results.print(reports, flags.json)
end

---@type shell.Command
return {
    summary = "measure a model's error on other runs, or by cross-validation",
    operands = { "MODEL", "[RUNS]" },
    flags = {
        { "--output", "only these outputs", value = "COLS", repeats = true },
        { "--folds", "the number of folds; by default 10", value = "K", whole = 2 },
        { "--seed", "draws other folds", value = "S", whole = 0 },
        results.JSON_FLAG,
    },
    run = run,
}
