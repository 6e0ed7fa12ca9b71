-- surro.json: users' data to and from JSON.
local arguments = require "surro.arguments"
local core = require "surro.core"
local files = require "surro.files"
local format = require "surro.format"

local json = {}

local DEEPEST = 64

local encode

---@param number number
---@param place string
---@return string
local function number_text(number, place)
    if math.abs(number) == math.huge then
        arguments.fail("%s is infinite, which JSON cannot hold", place)
    end
    return number ~= number and "null" or format.exact(number)
end

---@param text string
---@param place string
---@return string
local function string_text(text, place)
    if not utf8.len(text) or text:find("\0") then
        arguments.fail("%s is not text in UTF-8, which JSON needs", place)
    end
    return core.to_json(text)
end

---@param m surro.Matrix
---@return table
local function plain_matrix(m)
    local rows = {}
    for i = 1, #m do
        rows[i] = m:row(i)
    end
    return m.names and { names = m.names, rows = rows } or rows
end

---Results such as indices have each value both by position and by name, and the names then say it all.
---@param value table
---@param keys string[]
---@return boolean
local function repeats_by_name(value, keys)
    local named = {}
    for _, key in ipairs(keys) do
        named[value[key] ~= value[key] and "NaN" or value[key]] = true
    end
    for _, item in ipairs(value) do
        if not named[item ~= item and "NaN" or item] then
            return false
        end
    end
    return true
end

---@param value table
---@param place string
---@param depth integer
---@return string
local function table_text(value, place, depth)
    local keys, parts, count = format.sorted_keys(value), {}, 0
    for _ in pairs(value) do
        count = count + 1
    end
    if depth > DEEPEST then
        arguments.fail("%s nests more than %d deep, or contains itself", place:sub(1, 40), DEEPEST)
    elseif count ~= #keys + #value then
        arguments.fail("%s has a gap, or a key that is neither a name nor a position", place)
    end
    for i = 1, #keys == 0 and #value or 0 do
        parts[i] = encode(value[i], ("%s[%d]"):format(place, i), depth + 1)
    end
    if #keys > 0 and not repeats_by_name(value, keys) then
        if #value > 1 or type(value[1]) ~= "string" or value.method ~= nil then
            arguments.fail("%s has both positions and names, which JSON cannot hold", place)
        end
        parts[1] = '"method": ' .. string_text(value[1], place)
    end
    for _, key in ipairs(keys) do
        parts[#parts + 1] = string_text(key, place) .. ": " .. encode(value[key], place .. "." .. key, depth + 1)
    end
    return (#keys > 0 and "{%s}" or "[%s]"):format(table.concat(parts, ", "))
end

---@param value any
---@param place string
---@param depth integer
---@return string
function encode(value, place, depth)
    local kind = arguments.type(value)
    if kind == "matrix" then
        return table_text(plain_matrix(value), place, depth)
    elseif type(value) == "table" and kind ~= "plot" and kind ~= "simulator" then
        return table_text(value, place, depth)
    end
    return kind == "number" and number_text(value, place) or kind == "string" and string_text(value, place)
        or kind == "boolean" and tostring(value) or kind == "nil" and "null"
        or arguments.fail("%s is of the type %s, which JSON cannot hold", place, kind)
end

---Data as one line of JSON, whose numbers read back exactly. NaN is null. A matrix is its rows, or with names
---{ names, rows }. A spec has its name under "method", and what goes both by position and by name goes by name.
---@usage surro.json.encode { q2 = 0.99, sizes = { 10, 20 } }
---@param value any
---@return string
function json.encode(value)
    return encode(value, "value", 0)
end

---The data in a text of JSON. A null is absent from an object, and NaN in an array.
---@usage surro.json.decode('{"sizes": [10, 20]}').sizes
---@param text string
---@return any
function json.decode(text)
    return core.decode_json(arguments.expect(text, "string", "the JSON"), "the JSON")
end

---Writes data to a file of JSON, as encode does; "-" is standard output.
---@usage surro.json.write("indices.json", model:sobol().total)
---@param path string
---@param value any
function json.write(path, value)
    if value == nil then
        arguments.fail("there is nothing to write: surro.json.write(path, value)")
    end
    core.replace_file(arguments.expect(path, "string", "the path"), json.encode(value) .. "\n")
end

---The data in a file of JSON, as decode gives it.
---@usage model:save("model.json")
---@usage surro.json.read("model.json").version
---@param path string
---@return any
function json.read(path)
    local text = files.read(arguments.expect(path, "string", "the path"))
    return core.decode_json(text:gsub("^\xEF\xBB\xBF", ""), path)
end

return json
