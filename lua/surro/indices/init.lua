-- The moments and Sobol' indices of a model.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local listing = require "surro.indices.listing"

---@alias surro.Interval { low: number, high: number, [1]: number, [2]: number }

---An index that no term of the model carries is false, and so is its interval.
---@class surro.Indices
---@field method string
---@field names string[]
---@field mean number
---@field variance number
---@field first table<surro.Column, number|false>
---@field total table<surro.Column, number|false>
---@field second table<surro.Column, table<surro.Column, number|false>>
---@field groups { closed: number, total: number }[]?
---@field first_interval table<surro.Column, surro.Interval>?
---@field total_interval table<surro.Column, surro.Interval>?
---@field second_interval table<surro.Column, table<surro.Column, surro.Interval>>?
local Indices = { __tostring = listing.text }
local indices = {}

---The methods to try in turn. Options without a name are Monte Carlo's, such as `n`, except `calibrate`.
---@param spec table
---@return table[]
local function methods_for(spec)
    if type(spec.method) == "table" then
        local inner = arguments.spec(spec.method)
        for key, value in pairs(spec) do
            inner[key] = key ~= "method" and value or inner[key]
        end
        spec = inner
    end
    if spec[1] or spec.method then
        return { spec }
    end
    local only_seed = next(spec, (next(spec))) == nil and (next(spec) or "seed") == "seed"
    spec.method = spec.calibrate ~= nil and "posterior" or "monte_carlo"
    return only_seed and { "posterior", "exact", spec } or { spec }
end

---@param options string|table|nil
---@return table spec
---@return surro.Column output
local function split_output(options)
    local spec = arguments.spec(options)
    local output = spec.output or 1
    spec.output = nil
    return spec, output
end

---A matrix with a row an input and a column a group.
---@param groups surro.Column[][]
---@param names string[]
---@return surro.Matrix
local function membership(groups, names)
    local rows = {}
    for k = 1, #names do
        rows[k] = {}
        for g = 1, #groups do
            rows[k][g] = 0
        end
    end
    for g, group in ipairs(groups) do
        if type(group) ~= "table" or #group == 0 then
            arguments.fail("group %d must be an array of inputs, as in groups = { { 1, 2 } }", g)
        end
        for _, input in ipairs(group) do
            local k = type(input) == "string" and core.find_name("input", input, names) or input
            local row = rows[k] or arguments.fail("group %d: there is no input %s", g, tostring(input))
            row[g] = 1
        end
    end
    return core.matrix(rows)
end

---@param estimate number[]
---@return number|false
local function value_of(estimate)
    return estimate[2] <= estimate[3] and estimate[1]
end

local Interval = {}

---@param interval surro.Interval
---@return string
function Interval.__tostring(interval)
    return ("[%s, %s]"):format(format.number(interval.low), format.number(interval.high))
end

---@param low number
---@param high number
---@return surro.Interval
function indices.interval(low, high)
    return setmetatable({ low, high, low = low, high = high }, Interval)
end

---@param estimate number[]
---@return surro.Interval|false
local function interval_of(estimate)
    return value_of(estimate) and indices.interval(estimate[2], estimate[3])
end

---@generic T
---@param names string[]
---@param item fun(k: integer): T
---@return table<surro.Column, T>
local function by_input(names, item)
    local items = {}
    for k, name in ipairs(names) do
        items[k] = item(k)
        items[name] = items[k]
    end
    return items
end

---Sets the indices of `result`, or with the suffix "_interval" their intervals.
---@param result table
---@param raw table
---@param suffix string
---@param part fun(estimate: number[]): any
local function unpack_estimates(result, raw, suffix, part)
    local names = result.names
    result["first" .. suffix] = by_input(names, function(k) return part(raw.first[k]) end)
    result["total" .. suffix] = by_input(names, function(k) return part(raw.total[k]) end)
    result["second" .. suffix] = by_input(names, function(i)
        return by_input(names, function(j) return part(raw.second[(i - 1) * #names + j]) end)
    end)
    for g, group in ipairs(result.groups or {}) do
        group["closed" .. suffix], group["total" .. suffix] = part(raw.group_closed[g]), part(raw.group_total[g])
    end
end

---@param model surro.Model
---@param options string|table|nil
---@return surro.Indices
function indices.sobol(model, options)
    local spec, output = split_output(options)
    local names, groups = model.inputs.names, spec.groups
    spec.groups = nil
    local members = groups ~= nil and membership(arguments.expect(groups, "table", "'groups'"), names) or nil
    local raw = core.analyse(model, output, methods_for(spec), 2, members)
    local result = { method = raw.method, names = names, mean = raw.mean, variance = raw.variance }
    result.groups = groups and {}
    for g, group in ipairs(groups or {}) do
        result.groups[g] = { inputs = group }
    end
    unpack_estimates(result, raw, "", value_of)
    if raw.has_intervals then
        unpack_estimates(result, raw, "_interval", interval_of)
    end
    return setmetatable(result, Indices)
end

---The indices of an output; or nil and why, if it has no variance.
---@param model surro.Model
---@param spec table
---@return surro.Indices?
---@return string?
function indices.try_sobol(model, spec)
    local done, result = pcall(indices.sobol, model, spec)
    if not done and not tostring(result):find("no variance to share out$") then
        error(result, 0)
    end
    return done and result or nil, not done and result or nil
end

---@param model surro.Model
---@param options string|table|nil
---@return { mean: number, variance: number, sd: number }
function indices.moments(model, options)
    local spec, output = split_output(options)
    local raw = core.analyse(model, output, methods_for(spec), 0)
    return { mean = raw.mean, variance = raw.variance, sd = math.sqrt(raw.variance) }
end

---@param value any
---@return boolean
function indices.is_result(value)
    return getmetatable(value) == Indices
end

return indices
