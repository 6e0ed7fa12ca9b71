-- Checks of what a user's function gives. An error points to the line where that function starts.
local core = require "surro.core"
local format = require "surro.format"
local notes = require "surro.notes"

local results = {}

local CHECKED_LATER = { not_finite = true }

---@param f function
---@param message string
---@param ... any
function results.refuse(f, message, ...)
    local info = debug.getinfo(f, "S")
    error(("%s:%d: the function %s"):format(info.short_src, info.linedefined, message:format(...)), 0)
end

---@param f function that gave the value
---@param value any
---@return number
function results.finite(f, value)
    if type(value) ~= "number" or value - value ~= 0 then
        results.refuse(f, "gave %s, not a finite number", type(value) == "number" and format.number(value)
            or type(value))
    end
    return value
end

---@param f function that gave the value
---@param value any
---@param length integer?
---@param what string
---@return table
function results.array(f, value, length, what)
    if type(value) ~= "table" or length and #value ~= length then
        local given = type(value) == "table" and format.count(#value, "item") or type(value)
        results.refuse(f, "gave %s, not an array of %s%s", given, length and length .. " " or "", what)
    end
    return value
end

---A finite matrix of this shape, for which an array may stand.
---@param f function that gave the value
---@param value any
---@param rows integer
---@param columns integer? any number
---@return surro.Matrix
function results.matrix(f, value, rows, columns)
    value = type(value) == "table" and core.matrix(value) or value
    if getmetatable(value) ~= "surro.matrix" then
        results.refuse(f, "gave %s, not a matrix", type(value))
    end
    local height, width = core.size(value)
    local i, j = core.first_not_finite(value)
    if height ~= rows or width ~= (columns or width) then
        results.refuse(f, "gave a matrix of %d x %d, not %d x %d", height, width, rows, columns or width)
    elseif i then
        results.refuse(f, "gave %s in row %d of column %d, not a finite number", format.number(value:get(i, j)), i, j)
    end
    return value
end

---Calls a function that does arithmetic on matrices. It may pass through NaN, as 0 / 0 on a diagonal does.
---@param f function
---@param ... any
---@return any ...
function results.of(f, ...)
    local _ <close> = notes.without(CHECKED_LATER)
    return f(...)
end

return results
