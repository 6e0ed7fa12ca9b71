-- What a live value has: its fields and its methods.
local arguments = require "surro.arguments"
local format = require "surro.format"

local objects = {}

local MODULES = { index_law = "surro.index_law", inputs = "surro.inputs", matrix = "surro.matrix",
    model = "surro.model", plot = "surro.plot.figure", study = "surro.study.report",
    triangulation = "surro.triangulation", random = "surro.random", terms = "surro.terms", basis = "surro.parts",
    kernel = "surro.parts", trend = "surro.parts" }

---The methods of surro's own types, which have no table that a user could look in.
---@return table<string, table<string, function>>
function objects.classes()
    local classes = {}
    for name, module in pairs(MODULES) do
        classes[name] = require(module).methods or require(module).classes[name]
    end
    return classes
end

---@param value any
---@param is_wanted fun(member: any): boolean
---@return string[]
local function members(value, is_wanted)
    local found, meta = {}, getmetatable(value)
    local class = objects.classes()[arguments.type(value)] or type(meta) == "table" and meta.__index
    for _, owner in ipairs { type(value) == "table" and value or {}, type(class) == "table" and class or {} } do
        for name, member in pairs(owner) do
            found[name] = type(name) == "string" and name:find("^_?%a[%w_]*$") and is_wanted(member) or nil
        end
    end
    return format.sorted_keys(found)
end

---@param value any
---@return string[]
function objects.methods(value)
    return members(value, function(member) return type(member) == "function" end)
end

---@param value any
---@return string[]
function objects.fields(value)
    local kind = arguments.type(value)
    if not objects.classes()[kind] then
        return members(value, function() return true end)
    end
    local own, names = require(MODULES[kind]).FIELDS, {}
    for _, name in ipairs((kind == "inputs" or kind == "matrix") and value.names or {}) do
        names[#names + 1] = name:find("^[%a_][%w_]*$") and name or nil
    end
    return table.move(own, 1, #own, #names + 1, names)
end

return objects
