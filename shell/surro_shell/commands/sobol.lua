local columns = require "surro_shell.columns"
local data = require "surro_shell.data"
local results = require "surro_shell.results"
local summary = require "surro.summary"
local surro = require "surro"

---@param flags table
---@param path string
local function run(flags, path)
    local spec = flags.method and data.spec("sensitivity", flags.method)
    local model, reports = surro.load(path), {}
    for i, output in ipairs(results.outputs(model, flags)) do
        local name, fields = summary.name(model, output), {}
        local sobol = results.add_indices(fields, model, output or nil, spec)
        reports[i] = { output = name, fields = fields, text = fields.note or ("%s%s: mean %.6g, deviation %.6g\n%s")
            :format(name, output and "" or ", averaged over the seeds", sobol.mean, math.sqrt(sobol.variance), sobol) }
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
        results.JSON_FLAG,
    },
    run = run,
}
