-- The slots of a model in Lua, and its state as plain data for a model file.
local arguments = require "surro.arguments"
local core = require "surro.core"
local files = require "surro.files"
local format = require "surro.format"
local matrix = require "surro.matrix"
local parts = require "surro.parts"
local results = require "surro.register.results"

local DEEPEST = 8

local pack, unpack

-- For each type, to plain data and back. The file's numbers are all floats, and finite.
local PACKERS, UNPACKERS = {}, {}

---@param value table
---@param place string
---@param depth integer
---@return table
function PACKERS.table(value, place, depth)
    local items, fields = {}, {}
    if getmetatable(value) or depth > DEEPEST then
        arguments.fail("%s cannot be saved: it has a metatable, or nests more than %d deep", place, DEEPEST)
    end
    for key, item in pairs(value) do
        local is_item = math.type(key) == "integer" and key >= 1 and (key == 1 or value[key - 1] ~= nil)
        if not is_item and type(key) ~= "string" then
            arguments.fail("%s cannot be saved: it has a gap, or a key that is neither a name nor a position", place)
        end
        (is_item and items or fields)[key] = pack(item, (is_item and "%s[%d]" or "%s.%s"):format(place, key), depth + 1)
    end
    return { items = items, fields = fields }
end

---@param saved table
---@return table
function UNPACKERS.table(saved)
    local value = {}
    for _, own in ipairs { saved.items, saved.fields } do
        for key, item in pairs(own) do
            value[key] = unpack(item)
        end
    end
    return value
end

---@param m surro.Matrix
---@return table
function PACKERS.matrix(m)
    local columns = {}
    for j = 1, select(2, m:size()) do
        columns[j] = m:column(j)
    end
    return { columns = columns, names = m.names }
end

---@param saved table
---@return surro.Matrix
function UNPACKERS.matrix(saved)
    return matrix.new(core.matrix(saved.columns):transpose(), saved.names)
end

---@param model surro.Model
---@return table
function PACKERS.model(model)
    local folder <close> = files.temporary_folder()
    model:save(folder.path .. "/model")
    return { file = files.read(folder.path .. "/model") }
end

---@param saved table
---@return surro.Model
function UNPACKERS.model(saved)
    local folder <close> = files.temporary_folder()
    files.write(folder.path .. "/model", saved.file)
    return require("surro.model").load(folder.path .. "/model")
end

---@param inputs surro.Inputs
---@return table
function PACKERS.inputs(inputs)
    local specs = {}
    for k, law in ipairs(core.laws(inputs)) do
        specs[k] = law.spec
    end
    return { specs = specs }
end

---@param saved table
---@return surro.Inputs
function UNPACKERS.inputs(saved)
    return core.inputs(saved.specs)
end

-- A part is saved as the arguments that make it.
for _, kind in ipairs { "basis", "kernel", "trend", "terms" } do
    PACKERS[kind] = function(part, place, depth)
        local own = parts.private[part]
        if kind == "terms" and not own.options then
            arguments.fail("%s cannot be saved: these terms are a model's, so keep the model instead", place)
        end
        return PACKERS.table(kind == "terms" and { own.inputs, { basis = own.options.basis, degrees = part:degrees() } }
            or { table.unpack(own) }, place, depth)
    end
    UNPACKERS[kind] = function(saved) return require("surro")[kind](table.unpack(UNPACKERS.table(saved))) end
end

---@param value any
---@param place string
---@param depth integer
---@return any
function pack(value, place, depth)
    local kind = arguments.type(value)
    if kind == "number" and (math.type(value) == "integer" or value - value ~= 0) then
        return { type = kind, text = math.type(value) == "integer" and tostring(value) or format.number(value) }
    elseif kind == "number" or kind == "string" or kind == "boolean" then
        return value
    end
    local packed = (PACKERS[kind] or arguments.fail("%s cannot be saved: it is a %s", place, kind))(value, place, depth)
    packed.type = kind
    return packed
end

---@param saved table
---@return number
function UNPACKERS.number(saved)
    return ({ nan = 0 / 0, inf = math.huge, ["-inf"] = -math.huge })[saved.text] or assert(tonumber(saved.text))
end

---@param saved any
---@return any
function unpack(saved)
    if type(saved) ~= "table" then
        return type(saved) == "number" and saved + 0.0 or saved
    end
    return assert(UNPACKERS[saved.type])(saved)
end

local slots = {}

---@param definition table
---@param options table
---@param x surro.Matrix
---@param y surro.Matrix
---@param specs table[]
---@return any
function slots.fit(definition, options, x, y, specs)
    local state = definition.fit(x, y, core.inputs(specs), options)
    return state == nil and results.refuse(definition.fit, "gave nothing; it returns what predict needs") or state
end

---@param definition table
---@param options table
---@param state any
---@param x surro.Matrix
---@param wants_variances boolean
---@return surro.Matrix means
---@return surro.Matrix? variances
function slots.predict(definition, options, state, x, wants_variances)
    local f = definition.predict
    local means, variances = results.of(f, state, x, options)
    means, variances = results.matrix(f, means, #x, 1), wants_variances and results.matrix(f, variances, #x, 1) or nil
    if variances and #x > 0 and variances:min() < 0 then
        results.refuse(f, "gave the negative variance %s", format.number(variances:min()))
    end
    return means, variances
end

---@param _ table
---@param __ table
---@param state any
---@return any
function slots.save(_, __, state) -- luacheck: no unused args
    return pack(state, "state", 0)
end

---@param _ table
---@param __ table
---@param saved any
---@return any
function slots.load(_, __, saved) -- luacheck: no unused args
    local done, state = pcall(unpack, saved)
    arguments.pass_on_interrupt(state)
    if not done or state == nil then
        error("its saved state is not valid" .. (state and ": " .. arguments.without_place(state) or ""), 0)
    end
    return state
end

---@param definition table
---@return function
return function(definition)
    return function(options, slot, ...) return slots[slot](definition, options, ...) end
end
