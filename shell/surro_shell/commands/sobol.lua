local arguments = require "surro.arguments"
local columns = require "surro_shell.columns"
local data = require "surro_shell.data"
local listing = require "surro.indices.listing"
local results = require "surro_shell.results"
local summary = require "surro.summary"
local surro = require "surro"
local warnings = require "surro.warnings"

---@param flags table
---@param path string
local function run(flags, path)
    local spec = arguments.spec(flags.method and data.spec("sensitivity", flags.method))
    spec.order = flags.order
    local model, reports = surro.load(path), {}
    for i, output in ipairs(results.outputs(model, flags)) do
        local name, fields = summary.name(model, output), {}
        local sobol = results.add_indices(fields, model, output or nil, spec)
        local found = sobol and sobol.warnings or warnings.of(model, output or nil)
        local text = fields.note or ("%s%s: %s\n%s"):format(name, output and "" or ", averaged over the seeds",
            listing.mean_and_sd(sobol), listing.table(sobol))
        reports[i] = { output = name, fields = fields, warnings = found, text = text .. warnings.text(found) }
    end
    results.print(reports, flags.json)
end

---@type shell.Command
return {
    summary = "print a model's Sobol' indices: which inputs matter",
    operands = { "MODEL" },
    flags = {
        columns.OUTPUT_FLAG,
        { "--method", "a sensitivity method; by default posterior, or else exact, where they can be", value = "SPEC",
            kind = "sensitivity" },
        { "--order", "also give the interactions of up to this many inputs", value = "N", whole = 2 },
        results.JSON_FLAG,
    },
    run = run,
}
