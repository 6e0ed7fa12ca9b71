local columns = require "surro_shell.columns"
local core = require "surro.core"
local data = require "surro_shell.data"
local format = require "surro.format"
local models = require "surro.model"
local notes = require "surro.notes"
local results = require "surro_shell.results"
local summary = require "surro.summary"
local tables = require "surro_shell.tables"
local usage = require "surro_shell.usage"
local verdict = require "surro.verdict"

local SEEDED_DEFAULT = "kl"

---@param model surro.Model
---@param output integer? none for the whole of a stochastic model
---@return table|string errors or why there are none
local function validate(model, output)
    local errors = summary.try_validate(model, output)
    if type(errors) == "string" and errors:find("^too few runs") then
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
    local sobol = results.add_indices(fields, model, output)
    fields.trajectories = not output and #model.outputs or nil
    if type(errors) == "table" then
        fields.rel_mse, fields.q2, fields.rmse, fields.metrics = errors.rel_mse, errors.q2, errors.rmse, errors.metrics
    end
    return {
        output = summary.name(model, output),
        text = summary.of_output(model, output, errors) .. (output and "\n\n" or "\n\nThe mean of the trajectories\n")
            .. (sobol and tostring(sobol) .. "\n" .. verdict.inputs(sobol, fields.q2) or fields.note),
        fields = fields,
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
    elseif is_stochastic and not flags.seed_column and #outputs < 2 then
        usage.fail("this model needs trajectories: give --seed-column, or several columns in --output")
    end
    return spec
end

---@param path string
---@param flags table
---@param inputs surro.Inputs?
---@return surro.Matrix x
---@return surro.Matrix y
---@return string[] notes
local function read_runs(path, flags, inputs)
    local remarks = {}
    local _ <close> = notes.gather(remarks)
    local x, y = tables.runs(path, flags, inputs)
    return x, y, remarks
end

---@param flags table
---@param path string
local function run(flags, path)
    if flags.o == "-" then
        usage.fail("-o needs the name of a file: the summary goes to standard output")
    end
    local spec = method_of(flags)
    local inputs = flags.inputs and data.inputs(flags.inputs)
    local x, y, remarks = read_runs(path, flags, inputs)
    local model = data.about(path, models.fit, x, y, spec, inputs)
    for _, remark in ipairs(remarks) do -- so that a report says what was left out
        core.add_note(model, format.printable(remark))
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
        { "--seed-column", "a stochastic simulator's seeds; the model is then " .. SEEDED_DEFAULT, value = "NAME" },
        { "--inputs", "the inputs' laws; by default uniform over the observed ranges", value = "FILE.lua" },
        { "--method", "a model's name, or a Lua table; by default " .. models.DEFAULT, value = "SPEC",
            kind = "model" },
        { "-o", "save the model", value = "MODEL" },
        results.JSON_FLAG,
    },
    run = run,
}
