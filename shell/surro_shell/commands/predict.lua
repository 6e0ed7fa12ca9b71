local columns = require "surro_shell.columns"
local surro = require "surro"
local tables = require "surro_shell.tables"
local usage = require "surro_shell.usage"
local warnings = require "surro.warnings"

local USUAL_QUANTILES = "0.05,0.5,0.95"
local ON_ANALYSES_ONLY = { distribution_mismatch = true, dependent_inputs = true, constant_output = true }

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
---@param flags table
---@return surro.Matrix
local function predictions(model, x, flags)
    local level = flags.interval and (tonumber(flags.interval) or 0)
    if level and not (level > 0 and level < 1) then
        usage.fail("--interval takes a probability such as 0.95, not '%s'", flags.interval)
    elseif level and flags.variance then
        usage.fail("give either --variance or --interval")
    end
    local options = { variance = flags.variance, interval = level }
    if flags.no_noise then
        options.noise = false
    end
    local parts, result = { model:predict(x, options) }, nil
    for i, part in ipairs(parts) do
        local names = tables.output_names(model)
        for j, name in ipairs(names) do
            names[j] = name .. (level and { "", "_low", "_high" } or { "", "_variance" })[i]
        end
        result = result and result:join(surro.matrix(part, names)) or surro.matrix(part, names)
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
    elseif (flags.variance or flags.interval) and model.stochastic then
        usage.fail("%s is the error of a prediction, which this model lacks; its scatter is the column sd",
            flags.variance and "--variance" or "--interval")
    elseif flags.quantiles and flags.trajectories then
        usage.fail("give either --quantiles or --trajectories")
    end
    local x = tables.points(points_path, flags, model)
    local summarised = model.stochastic and not flags.trajectories
    x:join(summarised and distribution(model, x, levels) or predictions(model, x, flags)):write(flags.o or "-")
    io.stdout:flush()
    for _, warning in ipairs(warnings.if_quick(model)) do
        if not ON_ANALYSES_ONLY[warning.code] then
            io.stderr:write(("warning (%s): %s%s\n"):format(warning.code,
                warning.output and #model.outputs > 1 and warning.output .. ": " or "", warning.message))
        end
    end
end

---@type shell.Command
return {
    summary = "predict at a table of points; write CSV of the inputs, then the predictions",
    operands = { "MODEL", "POINTS" },
    flags = tables.with_flags {
        { "--variance", "add the variance of each prediction" },
        { "--interval", "add bounds that hold a new run with this probability, such as 0.95", value = "LEVEL" },
        { "--no-noise", "leave the runs' noise out of the variance or the bounds" },
        { "--quantiles", "of a stochastic model, after its mean and sd; by default " .. USUAL_QUANTILES,
            value = "LIST", repeats = true },
        { "--trajectories", "of a stochastic model, a column for each seed in place of those" },
        { "-o", "write to a file", value = "FILE" },
    },
    run = run,
}
