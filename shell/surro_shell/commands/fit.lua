local codes = require "surro.codes"
local columns = require "surro_shell.columns"
local core = require "surro.core"
local data = require "surro_shell.data"
local format = require "surro.format"
local inputs = require "surro.inputs"
local listing = require "surro.indices.listing"
local models = require "surro.model"
local notes = require "surro.notes"
local results = require "surro_shell.results"
local summary = require "surro.summary"
local tables = require "surro_shell.tables"
local usage = require "surro_shell.usage"
local verdict = require "surro.verdict"
local warnings = require "surro.warnings"

local SEEDED_DEFAULT = "kl"
local INDEX_BUDGET = 100000 -- predictions, which take about as long as the default fit, whatever its size

---@param model surro.Model
---@param output integer? none for the whole of a stochastic model
---@return table|string errors or why there are none
local function validate(model, output)
    local errors = summary.try_validate(model, output)
    if codes.of(errors) == "too_few_runs" and #model.x <= 4 then
        error(errors, 0)
    end
    return errors
end

---@param model surro.Model
---@param output integer?
---@param errors table|string
---@return table
local function report(model, output, errors)
    local fields = { model = model:describe { output = output }, runs = #model.x }
    local sobol = results.add_indices(fields, model, output, { "auto", budget = INDEX_BUDGET })
    fields.trajectories = not output and #model.outputs or nil
    if type(errors) == "table" then
        results.add_errors(fields, errors)
    end
    return {
        output = summary.name(model, output),
        text = summary.of_output(model, output, errors) .. (output and "\n\n" or "\n\nThe mean of the trajectories\n")
            .. (sobol and listing.table(sobol) .. "\n" .. verdict.inputs(sobol, fields.q2) or fields.note),
        fields = fields,
        warnings = warnings.of(model, output),
    }
end

---@param flags table
---@return table
local function method_of(flags)
    local spec = data.spec("model", flags.method or flags.seed_column and SEEDED_DEFAULT or models.DEFAULT)
    local outputs, is_stochastic = columns.names(flags.output), core.is_stochastic(spec)
    if flags.seed_column and not is_stochastic then
        usage.fail("--seed-column needs a model of trajectories, such as --method '{ %q, interpolator = %s }'",
            SEEDED_DEFAULT, format.literal(#spec == 1 and not next(spec, 1) and spec[1] or spec))
    elseif flags.seed_column and (#outputs > 1 or outputs[1] == flags.seed_column) then
        usage.fail("--seed-column takes one output, which is not the column of the seeds")
    elseif is_stochastic and flags.log then
        usage.fail("--log does not apply to a model of trajectories; transform the table instead")
    elseif is_stochastic and not flags.seed_column and #outputs < 2 then
        usage.fail("this model needs trajectories: give --seed-column, or several columns in --output")
    end
    return spec
end

---@param path string
---@param flags table
---@param declared surro.Inputs?
---@return shell.Runs
---@return string[] notes
local function read_runs(path, flags, declared)
    local remarks = {}
    local _ <close> = notes.gather(remarks)
    return tables.runs(path, flags, declared), remarks
end

---@param runs shell.Runs
---@param spec table
---@param flags table
---@return table
local function with_logs(runs, spec, flags)
    if not flags.log then
        return spec
    end
    local names, chosen = {}, columns.names(flags.log)
    for _, part in ipairs { runs.x, runs.y } do
        table.move(part.names or {}, 1, #(part.names or {}), #names + 1, names)
    end
    for i, position in ipairs(runs.x.names and columns.positions("column", chosen, names) or {}) do
        chosen[i] = names[position]
    end
    return models.in_logs(spec, chosen)
end

---@param runs shell.Runs
---@param spec table
---@param declared surro.Inputs?
---@return surro.Model
local function fit(runs, spec, declared)
    local _ <close> = notes.without(warnings.OF_THE_FIT) -- the summary has them
    return models.fit_recorded(runs.x, runs.y, spec, declared and inputs.of_runs(declared, runs.x), runs)
end

---@param flags table
---@param path string
local function run(flags, path)
    if flags.o == "-" then
        usage.fail("-o needs the name of a file: the summary goes to standard output")
    end
    local spec = method_of(flags)
    local declared = flags.inputs and data.inputs(flags.inputs)
    local runs, remarks = read_runs(path, flags, declared)
    local remark_codes = {}
    for i, remark in ipairs(remarks) do
        remark_codes[i] = codes.of(remark) or "note"
    end
    local model = data.about(path, fit, runs, data.about(path, with_logs, runs, spec, flags), declared)
    for i, remark in ipairs(remarks) do -- so that a report says what was left out
        core.add_note(model, remark_codes[i], format.printable(remark))
    end
    local errors, reports = {}, {}
    for j = 1, model.stochastic and 1 or #model.outputs do
        errors[j] = data.about(path, validate, model, not model.stochastic and j or nil)
    end
    if flags.o then -- before the indices, which can take longer than the fit
        model:save(flags.o)
    end
    for j = 1, #errors do
        reports[j] = data.about(path, report, model, not model.stochastic and j or nil, errors[j])
    end
    results.print(reports, flags.json)
end

---@type shell.Command
return {
    summary = "fit a model to a table of runs; print it, its error and the inputs that matter",
    operands = { "RUNS" },
    flags = tables.with_flags {
        { "--output", "the outputs, as a,b,c; by default the last column", value = "COLS", repeats = true },
        { "--ignore", "columns to leave out", value = "COLS", repeats = true },
        { "--keep", "inputs that look as if they only number the runs", value = "COLS", repeats = true },
        { "--group", "columns that are the same throughout a group of runs, or none; found from the runs",
            value = "COLS", repeats = true },
        { "--log", "inputs or outputs to fit by their logarithms; results stay in their units", value = "COLS",
            repeats = true },
        tables.MISSING_FLAG,
        { "--seed-column", "a stochastic simulator's seeds; the model is then " .. SEEDED_DEFAULT, value = "NAME" },
        { "--inputs", "the inputs' laws; by default uniform over the observed ranges", value = "FILE.lua" },
        { "--method", "a model's name, or a Lua table; by default " .. models.DEFAULT, value = "SPEC",
            kind = "model" },
        { "-o", "save the model", value = "MODEL" },
        results.JSON_FLAG,
    },
    run = run,
}
