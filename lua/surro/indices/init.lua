-- The moments and Sobol' indices of a model.
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local core = require "surro.core"
local interactions = require "surro.indices.interactions"
local interval = require "surro.interval"
local listing = require "surro.indices.listing"
local stochastic = require "surro.stochastic"
local warnings = require "surro.warnings"

---@class surro.Moments
---@field mean number
---@field variance number
---@field sd number
---@field mean_interval surro.Interval
---@field sd_interval surro.Interval
---@field warnings surro.Warning[]

---An index that no term of the model carries is false, and so is its interval.
---@class surro.Indices: surro.Moments
---@field method string
---@field names string[]
---@field first table<surro.Column, number|false>
---@field total table<surro.Column, number|false>
---@field second table<surro.Column, table<surro.Column, number|false>>
---@field groups { closed: number, total: number }[]?
---@field interactions surro.Interaction[]? with `order`
---@field first_interval table<surro.Column, surro.Interval>?
---@field total_interval table<surro.Column, surro.Interval>?
---@field second_interval table<surro.Column, table<surro.Column, surro.Interval>>?
local Indices = { __tostring = listing.text }
local Moments = { __tostring = listing.moments }
local indices = {}

---Options without a name are Monte Carlo's, such as `n`, except `calibrate`.
---@param spec table
---@return table
local function with_method(spec)
    if type(spec.method) == "table" then
        local inner = arguments.spec(spec.method)
        for key, value in pairs(spec) do
            inner[key] = key ~= "method" and value or inner[key]
        end
        spec = inner
    end
    if spec[1] or spec.method then
        return spec
    end
    local only_seed = next(spec, (next(spec))) == nil and (next(spec) or "seed") == "seed"
    spec.method = only_seed and "auto" or spec.calibrate ~= nil and "posterior" or "monte_carlo"
    return spec
end

---@param options string|table|nil
---@return table spec
---@return surro.Column output
---@return boolean with_model_error
local function split_options(options)
    local spec = arguments.spec(options)
    local output, with_model_error = spec.output or 1, spec.model_error ~= false
    arguments.types(spec, { "model_error" }, { model_error = "boolean" })
    spec.output, spec.model_error = nil, nil
    return spec, output, with_model_error
end

---@param model surro.Model
---@param output surro.Column
---@param with_model_error boolean
---@param raw table
---@return surro.Moments
local function moments_of(model, output, with_model_error, raw)
    return { mean = raw.mean, variance = raw.variance, sd = math.sqrt(raw.variance),
        mean_interval = interval.of(raw.moments[1]), sd_interval = interval.of(raw.moments[2]),
        warnings = with_model_error and warnings.of(stochastic.source_of(model), output) or {} }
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

---@param estimate number[]
---@return surro.Interval|false
local function interval_of(estimate)
    return value_of(estimate) and interval.of(estimate)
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
    local spec, output, with_model_error = split_options(options)
    local names, groups = model.inputs.names, spec.groups
    local sets = spec.order ~= nil and interactions.sets(#names, arguments.whole(spec.order, 2, "order"))
    spec.groups, spec.order = nil, nil
    local asked = { table.unpack(groups ~= nil and arguments.expect(groups, "table", "'groups'") or {}) }
    local own = #asked
    table.move(sets or {}, 1, #(sets or {}), own + 1, asked)
    local members = (groups or sets) and membership(asked, names) or nil
    local raw = core.analyse(model, output, with_method(spec), 2, members, with_model_error)
    local result = moments_of(model, output, with_model_error, raw)
    result.method, result.names, result.groups = raw.method, names, groups and {}
    for g, group in ipairs(groups or {}) do
        result.groups[g] = { inputs = group }
    end
    unpack_estimates(result, raw, "", value_of)
    if raw.has_intervals then
        unpack_estimates(result, raw, "_interval", interval_of)
    end
    result.interactions = sets and interactions.of(result, sets, { table.unpack(raw.group_closed, own + 1) }) or nil
    return setmetatable(result, Indices)
end

---The indices of an output; or nil and why, if it has no variance.
---@param model surro.Model
---@param spec table
---@return surro.Indices?
---@return string?
function indices.try_sobol(model, spec)
    local done, result = pcall(indices.sobol, model, spec)
    if not done and codes.of(result) ~= "constant_output" then
        error(result, 0)
    end
    return done and result or nil, not done and result or nil
end

---@param model surro.Model
---@param options string|table|nil
---@return surro.Moments
function indices.moments(model, options)
    local spec, output, with_model_error = split_options(options)
    local raw = core.analyse(model, output, with_method(spec), 0, nil, with_model_error)
    return setmetatable(moments_of(model, output, with_model_error, raw), Moments)
end

---@param value any
---@return boolean
function indices.is_result(value)
    return getmetatable(value) == Indices
end

return indices
