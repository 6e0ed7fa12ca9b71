local data = require "surro_shell.data"
local indices = require "surro.indices"
local results = require "surro_shell.results"
local stochastic = require "surro.stochastic"
local surro = require "surro"

---@param flags table
---@param path string
local function run(flags, path)
    local spec = flags.method and data.spec("sensitivity", flags.method) or {}
    local model, reports = surro.load(path), {}
    if model.stochastic and not flags.output then
        model = stochastic.mean_of(model)
    end
    for i, j in ipairs(results.outputs(model, flags.output)) do
        spec.output = j
        local name, sobol, why_not = model.outputs[j], indices.try_sobol(model, spec)
        reports[i] = { output = name, text = why_not, fields = { note = why_not } }
        if sobol then
            reports[i].text = ("%s: mean %.6g, deviation %.6g\n%s"):format(
                name, sobol.mean, math.sqrt(sobol.variance), sobol)
            results.with_indices(reports[i].fields, sobol)
        end
    end
    results.print(reports, flags.json)
end

---@type shell.Command
return {
    summary = "print a model's Sobol' indices: which inputs matter",
    operands = { "MODEL" },
    flags = {
        { "--output", "only these outputs", value = "COLS", repeats = true },
        { "--method", "a sensitivity method; by default posterior, or else exact, where they can be", value = "SPEC",
            kind = "sensitivity" },
        results.JSON_FLAG,
    },
    run = run,
}
