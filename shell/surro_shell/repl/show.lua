-- Values as the REPL prints them: whole if they are short, and never a flood.
local format = require "surro.format"

local SHOWN_ITEMS, SHOWN_KEYS, SHOWN_DEPTH, WIDTH = 12, 40, 3, 100

local show

---@param value table
---@param depth integer
---@return string[]
local function items_of(value, depth)
    local items, length, keys = {}, rawlen(value), {}
    for i = 1, math.min(length, SHOWN_ITEMS) do
        items[i] = show(rawget(value, i), depth + 1)
    end
    items[#items + 1] = length > SHOWN_ITEMS and ("... %d more"):format(length - SHOWN_ITEMS) or nil
    for key in next, value do
        if math.type(key) ~= "integer" or key < 1 or key > length then
            local is_name = type(key) == "string" and key:find("^[%a_][%w_]*$")
            keys[#keys + 1] = { key = key, text = is_name and key or "[" .. show(key, SHOWN_DEPTH) .. "]" }
        end
    end
    table.sort(keys, function(a, b) return a.text < b.text end)
    for i = 1, math.min(#keys, depth == 0 and SHOWN_KEYS or SHOWN_ITEMS) do
        items[#items + 1] = keys[i].text .. " = " .. show(rawget(value, keys[i].key), depth + 1)
    end
    local hidden = #keys - (depth == 0 and SHOWN_KEYS or SHOWN_ITEMS)
    items[#items + 1] = hidden > 0 and ("... %d more"):format(hidden) or nil
    return items
end

---@param value any
---@param depth integer
---@return string
function show(value, depth)
    local meta = getmetatable(value)
    if depth > 0 and type(value) == "string" then
        return ("%q"):format(format.printable(value, WIDTH))
    elseif depth > 0 and math.type(value) == "float" then
        return format.number(value)
    elseif depth > 0 and type(value) == "function" then
        return "<function>"
    elseif depth > 0 and meta == "surro.matrix" then
        return ("<%d x %d matrix>"):format(value:size())
    elseif depth > 0 and type(meta) == "string" then
        return "<" .. meta:gsub("^surro%.", "") .. ">"
    elseif type(value) ~= "table" or depth == 0 and (type(meta) == "string" or meta and meta.__tostring) then
        return tostring(value)
    elseif depth == SHOWN_DEPTH then
        return "{...}"
    end
    local items = items_of(value, depth)
    local line = #items == 0 and "{}" or "{ " .. table.concat(items, ", ") .. " }"
    if #line <= WIDTH or type(value[1]) == "number" and next(value, #value) == nil then
        return line
    end
    return depth == 0 and "{\n  " .. table.concat(items, ",\n  ") .. "\n}" or format.printable(line, WIDTH - 25) .. " }"
end

---@param ... any
---@return string
return function(...)
    local texts = {}
    for i = 1, select("#", ...) do
        texts[i] = show(select(i, ...), 0)
    end
    return table.concat(texts, table.concat(texts):find("\n") and "\n" or "\t")
end
