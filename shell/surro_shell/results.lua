-- What the commands print: text for people, or JSON for programs.
local arguments = require "surro.arguments"
local columns = require "surro_shell.columns"
local core = require "surro.core"
local indices = require "surro.indices"
local stochastic = require "surro.stochastic"

local results = { JSON_FLAG = { "--json", "print JSON" } }

---The outputs to report on: those that --output names, or else all. False is the whole of a stochastic model.
---@param model surro.Model
---@param flags table
---@return (integer|false)[]
function results.outputs(model, flags)
    return columns.outputs(model, flags) or model.stochastic and { false }
        or columns.positions("output", model.outputs, model.outputs)
end

---@param names string[]
---@param values table?
---@param convert (fun(value: any): any)?
---@return table?
local function by_name(names, values, convert)
    local map = values and {}
    for k, name in ipairs(values and names or {}) do
        map[name] = convert and values[k] and convert(values[k]) or values[k]
    end
    return map
end

---@param interval surro.Interval
---@return number[]
local function as_pair(interval)
    return { interval.low, interval.high }
end

---Adds what a validation found to the fields of a JSON result.
---@param fields table
---@param errors surro.Validation
function results.add_errors(fields, errors)
    for _, key in ipairs { "rel_mse", "q2", "rmse", "max_error", "metrics", "constant_points", "groups",
        "within_groups" } do
        fields[key] = errors[key]
    end
    fields.q2_interval = errors.q2_interval and as_pair(errors.q2_interval)
end

---The indices of an output, or of the mean of a stochastic model, which are also added to the fields of a JSON result.
---@param fields table
---@param model surro.Model
---@param output integer?
---@param spec table? of a sensitivity method
---@return surro.Indices? nil if there is no variance; `fields.note` then says so
function results.add_indices(fields, model, output, spec)
    spec = arguments.spec(spec)
    spec.output = output
    local sobol, why_not = indices.try_sobol(output and model or stochastic.mean_of(model), spec)
    fields.note = why_not
    if not sobol then
        return nil
    end
    local names = sobol.names
    fields.mean, fields.variance, fields.sensitivity = sobol.mean, sobol.variance, sobol.method
    fields.mean_interval, fields.sd_interval = as_pair(sobol.mean_interval), as_pair(sobol.sd_interval)
    fields.first, fields.total = by_name(names, sobol.first), by_name(names, sobol.total)
    fields.second = by_name(names, sobol.second, function(row) return by_name(names, row) end)
    fields.first_interval = by_name(names, sobol.first_interval, as_pair)
    fields.total_interval = by_name(names, sobol.total_interval, as_pair)
    fields.interactions = sobol.interactions and {}
    for i, each in ipairs(sobol.interactions or {}) do
        fields.interactions[i] = { inputs = each.inputs, index = each.index,
            interval = each.interval and as_pair(each.interval) }
    end
    return sobol
end

results.by_name = by_name

---Prints one report for each output. In JSON, with several outputs, each field is a map by output, but
---the warnings are one list.
---@param reports { output: string, text: string, fields: table, warnings: surro.Warning[] }[]
---@param as_json boolean?
function results.print(reports, as_json)
    local texts, merged, seen = {}, { outputs = {}, warnings = {} }, {}
    for i, report in ipairs(reports) do
        texts[i], merged.outputs[i] = report.text, report.output
        for _, warning in ipairs(report.warnings) do
            local key = warning.message .. "\0" .. (warning.output or "")
            merged.warnings[#merged.warnings + 1], seen[key] = not seen[key] and warning or nil, true
        end
        for key, value in pairs(report.fields) do
            if #reports == 1 then
                merged[key] = value
            else
                merged[key] = merged[key] or {}
                merged[key][report.output] = value
            end
        end
    end
    print(as_json and core.to_json(merged) or table.concat(texts, "\n\n"))
end

return results
