local accuracy = require "surro.accuracy"
local columns = require "surro_shell.columns"
local data = require "surro_shell.data"
local results = require "surro_shell.results"
local summary = require "surro.summary"
local surro = require "surro"
local tables = require "surro_shell.tables"
local usage = require "surro_shell.usage"
local validation = require "surro.validation"
local warnings = require "surro.warnings"

---Trajectories are matched by their seeds. With other seeds, only the samples can be compared.
---@param truth surro.Matrix
---@param predicted surro.Matrix
---@param metrics table?
---@return table
local function trajectory_errors(truth, predicted, metrics)
    local paired, same_seeds = pcall(predicted.select, predicted, truth.names)
    local errors = paired and validation.of_test(truth, same_seeds) or { runs = #truth }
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
    local runs, names = tables.test_runs(path, flags, model), tables.output_names(model)
    return function(output)
        if output then
            return model:validate(runs.x, runs.y:select(names[output]), { output = output, metrics = metrics })
        end
        local errors = trajectory_errors(runs.y, surro.matrix(model:predict(runs.x), names), metrics)
        errors.warnings = warnings.if_quick(model)
        warnings.follow(errors)
        return errors
    end
end

---@param model surro.Model
---@param output integer?
---@param errors surro.Validation
---@return table
local function report(model, output, errors)
    local name, fields = summary.name(model, output), { runs = errors.runs }
    results.add_errors(fields, errors)
    return { output = name, fields = fields, warnings = errors.warnings,
        text = name .. ": " .. accuracy.text(errors, output and "run" or "point") }
end

---@param model surro.Model
---@param flags table
---@return surro.Groups?
local function groups_of(model, flags)
    local names = columns.groups(flags)
    if not names or #names == 0 then
        return names and false
    end
    local found, positions = pcall(columns.positions, "input", names, model.inputs.names)
    if not found then
        error(("--group takes only inputs here, as a model keeps the groups of its fit but not their columns. Leave "
            .. "it out to use those groups, or fit again for others (%s)"):format(positions), 0)
    end
    return model.x:select(positions)
end

---@param flags table
---@param model_path string
---@param runs_path string?
local function run(flags, model_path, runs_path)
    if runs_path and (flags.folds or flags.seed or flags.repeats or flags.group) then
        usage.fail("--folds, --repeats, --group and --seed are for cross-validation, without RUNS")
    end
    local metrics = flags.metric and {}
    for i, text in ipairs(flags.metric or {}) do
        metrics[i] = data.spec("metric", text, nil, "--metric")
    end
    local model, reports = surro.load(model_path), {}
    local test, groups = runs_path and tester(model, runs_path, flags, metrics), groups_of(model, flags)
    for i, output in ipairs(results.outputs(model, flags)) do
        output = output or nil
        local errors = test and data.about(runs_path, test, output) or model:validate { output = output,
            folds = flags.folds, seed = flags.seed, repeats = flags.repeats, groups = groups, metrics = metrics }
        reports[i] = report(model, output, errors)
        if flags.advice then
            local advice = model:advice()
            reports[i].text = reports[i].text .. "\n" .. tostring(advice)
            reports[i].fields.advice = setmetatable(advice, nil)
        end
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
        { "--group", "inputs that are the same throughout a group of runs, or none; as at the fit", value = "COLS",
            repeats = true },
        tables.MISSING_FLAG,
        { "--metric", "a metric to report, by its name or as a Lua table", value = "SPEC", repeats = true,
            kind = "metric" },
        { "--advice", "for a stochastic model: whether more points or more seeds would help most" },
        results.JSON_FLAG,
    },
    run = run,
}
