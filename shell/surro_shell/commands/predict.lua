local columns = require "surro_shell.columns"
local surro = require "surro"
local tables = require "surro_shell.tables"
local usage = require "surro_shell.usage"

local USUAL_QUANTILES = "0.05,0.5,0.95"

---@param lists string[]?
---@return number[]
local function probabilities(lists)
    local levels, seen = {}, {}
    for i, text in ipairs(columns.names(lists or { USUAL_QUANTILES })) do
        levels[i] = tonumber(text)
        if not levels[i] or levels[i] < 0 or levels[i] > 1 then
            usage.fail("--quantiles takes probabilities from 0 to 1, not '%s'", text)
        end
        seen[levels[i]] = not seen[levels[i]] or usage.fail("--quantiles has %s twice", text)
    end
    return levels
end

---@param model surro.Model
---@param x surro.Matrix
---@param levels number[]
---@return surro.Matrix
local function distribution(model, x, levels)
    local law = model:distribution(x, { quantiles = levels })
    local shown = law:select { "mean", "sd", table.unpack(law.names, 4) }
    return surro.matrix(shown, tables.output_names(model, shown.names))
end

---@param model surro.Model
---@param x surro.Matrix
---@param with_variance boolean?
---@return surro.Matrix
local function predictions(model, x, with_variance)
    local means, variances = model:predict(x, { variance = with_variance })
    local names = tables.output_names(model)
    local result = surro.matrix(means, names)
    if variances then
        for j, name in ipairs(names) do
            names[j] = name .. "_variance"
        end
        result = result:join(surro.matrix(variances, names))
    end
    return result
end

---@param flags table
---@param model_path string
---@param points_path string
local function run(flags, model_path, points_path)
    local model, levels = surro.load(model_path), probabilities(flags.quantiles)
    if (flags.quantiles or flags.trajectories) and not model.stochastic then
        usage.fail("--quantiles and --trajectories are for a stochastic model, such as one fitted with --seed-column")
    elseif flags.variance and model.stochastic then
        usage.fail("--variance is the error of a prediction, which this model lacks; its scatter is the column sd")
    elseif flags.quantiles and flags.trajectories then
        usage.fail("give either --quantiles or --trajectories")
    end
    local x = tables.points(points_path, flags, model)
    local summarised = model.stochastic and not flags.trajectories
    x:join(summarised and distribution(model, x, levels) or predictions(model, x, flags.variance)):write(flags.o or "-")
end

---@type shell.Command
return {
    summary = "predict at a table of points; write CSV of the inputs, then the predictions",
    operands = { "MODEL", "POINTS" },
    flags = tables.with_flags {
        { "--variance", "add the variance of each prediction" },
        { "--quantiles", "of a stochastic model, after its mean and sd; by default " .. USUAL_QUANTILES,
            value = "LIST", repeats = true },
        { "--trajectories", "of a stochastic model, a column for each seed in place of those" },
        { "-o", "write to a file", value = "FILE" },
    },
    run = run,
}
