-- What the commands print: text for people, or JSON for programs.
local core = require "surro.core"
local tables = require "surro_shell.tables"

local results = { JSON_FLAG = { "--json", "print JSON" } }

---Positions of the outputs that --output names; all without it, unless they are a seed each.
---@param model surro.Model
---@param lists string[]?
---@return integer[]
function results.outputs(model, lists)
    local outputs = model.outputs
    if model.stochastic and not lists then
        error(("this model has %d trajectories: name those wanted, as in --output '%s'; "
            .. "surro fit prints the indices of their mean"):format(#outputs, outputs[1]), 0)
    end
    return tables.positions("output", lists and tables.names(lists) or outputs, outputs)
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

---Adds indices to the fields of a JSON result.
---@param fields table
---@param indices surro.Indices
---@return table
function results.with_indices(fields, indices)
    local names = indices.names
    fields.mean, fields.variance, fields.sensitivity = indices.mean, indices.variance, indices.method
    fields.first, fields.total = by_name(names, indices.first), by_name(names, indices.total)
    fields.second = by_name(names, indices.second, function(row) return by_name(names, row) end)
    fields.first_interval = by_name(names, indices.first_interval, as_pair)
    fields.total_interval = by_name(names, indices.total_interval, as_pair)
    return fields
end

---Prints one report for each output. In JSON, with several outputs, each field is a map by output.
---@param reports { output: string, text: string, fields: table }[]
---@param as_json boolean?
function results.print(reports, as_json)
    local texts, merged = {}, { outputs = {} }
    for i, report in ipairs(reports) do
        texts[i], merged.outputs[i] = report.text, report.output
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
