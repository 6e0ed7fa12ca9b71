local data = require "surro_shell.data"
local results = require "surro_shell.results"
local surro = require "surro"
local tables = require "surro_shell.tables"

---@param flags table
---@param path string
local function run(flags, path)
    local declared = flags.inputs and data.inputs(flags.inputs)
    local runs, reports = tables.runs(path, flags, declared), {}
    for j = 1, select(2, runs.y:size()) do
        local name = runs.y.names and runs.y.names[j] or "y"
        local effects, fields = data.about(path, surro.elementary_effects, runs.x, runs.y:select(j), declared), {}
        for _, key in ipairs { "mean_abs", "standard_error", "mean", "sd", "count" } do
            fields[key] = results.by_name(effects.names, effects[key])
        end
        reports[j] = { output = name, fields = fields, warnings = {}, text = ("%s\n%s"):format(name, effects) }
    end
    results.print(reports, flags.json)
end

---@type shell.Command
return {
    summary = "print the elementary effects of the runs of a 'morris' design: which inputs can be fixed",
    operands = { "RUNS" },
    flags = tables.with_flags {
        { "--output", "the outputs, as a,b,c; by default the last column", value = "COLS", repeats = true },
        { "--ignore", "columns to leave out", value = "COLS", repeats = true },
        tables.MISSING_FLAG,
        { "--inputs", "the inputs' laws; by default uniform over the observed ranges", value = "FILE.lua" },
        results.JSON_FLAG,
    },
    run = run,
}
