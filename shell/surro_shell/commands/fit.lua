local data = require "surro_shell.data"
local format = require "surro.format"
local indices = require "surro.indices"
local models = require "surro.model"
local results = require "surro_shell.results"
local summary = require "surro.summary"
local tables = require "surro_shell.tables"
local usage = require "surro_shell.usage"

local SHARE_THAT_MATTERS = 0.05

---@param sobol surro.Indices
---@param q2 number?
---@return string
local function verdict(sobol, q2)
    if q2 and q2 < summary.POOR_Q2 then
        return "These are the indices of a poor model: they say little about the simulator."
    end
    local names = {}
    for _, k in ipairs(indices.ranking(sobol)) do
        names[#names + 1] = sobol.total[k] >= SHARE_THAT_MATTERS and sobol.names[k] or nil
    end
    if #names == 0 then
        return "No one input stands out."
    end
    return (#names == 1 and "The input that matters is " or "The inputs that matter are ") .. format.list(names) .. "."
end

---@param model surro.Model
---@param output integer
---@return table
local function report(model, output)
    local errors = summary.try_validate(model, output)
    if type(errors) == "string" and errors:find("^too few runs") then
        error(errors, 0)
    end
    local sobol, why_not = results.try_sobol(model, { output = output })
    local fields = { model = model:describe { output = output }, runs = #model.y }
    if type(errors) == "table" then
        fields.rel_mse, fields.q2, fields.rmse = errors.rel_mse, errors.q2, errors.rmse
    end
    return {
        output = model.outputs[output],
        text = summary.of_output(model, output, errors) .. "\n\n"
            .. (sobol and tostring(sobol) .. "\n" .. verdict(sobol, fields.q2) or why_not),
        fields = sobol and results.with_indices(fields, sobol) or fields,
    }
end

---@param flags table
---@param path string
local function run(flags, path)
    if flags.o == "-" then
        usage.fail("-o needs the name of a file: the summary goes to standard output")
    end
    local spec = data.spec("model", flags.method or models.DEFAULT)
    local inputs = flags.inputs and data.inputs(flags.inputs)
    local x, y = tables.runs(path, tables.names(flags.output), tables.names(flags.ignore))
    local model = data.about(path, models.fit, x, y, spec, inputs)
    local reports = {}
    for j = 1, #model.outputs do
        reports[j] = data.about(path, report, model, j)
    end
    if flags.o then
        model:save(flags.o)
    end
    results.print(reports, flags.json)
end

---@type shell.Command
return {
    summary = "fit a model to a table of runs; print it, its error and the inputs that matter",
    operands = { "RUNS" },
    flags = {
        { "--output", "the outputs, as a,b,c; by default the last column", value = "COLS", repeats = true },
        { "--ignore", "columns to leave out", value = "COLS", repeats = true },
        { "--inputs", "the inputs' laws; by default uniform over the observed ranges", value = "FILE.lua" },
        { "--method", "a model's name, or a Lua table; by default " .. models.DEFAULT, value = "SPEC" },
        { "-o", "save the model", value = "MODEL" },
        results.JSON_FLAG,
    },
    run = run,
}
