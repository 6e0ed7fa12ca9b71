-- Assertions on numbers, arrays and matrices.
local arguments = require "surro.arguments"

local expect = {}

---The last position that holds something: `#` and `ipairs` may stop at a hole before it.
---@param array table
---@return integer
local function last_position(array)
    local last = #array
    for key in pairs(array) do
        last = math.type(key) == "integer" and math.max(last, key) or last
    end
    return last
end

---What is not a number, such as a hole, becomes NaN.
---@param value any
---@param into number[]
---@return number[]
local function flatten(value, into)
    if arguments.type(value) == "matrix" then
        for i = 1, #value do
            flatten(value:row(i), into)
        end
    elseif type(value) == "table" then
        for i = 1, last_position(value) do
            flatten(value[i], into)
        end
    else
        into[#into + 1] = type(value) == "number" and value or 0 / 0
    end
    return into
end

---Every number is within `tolerance` of the one expected; matrices go row by row. NaN never is.
---@param actual any
---@param expected any
---@param tolerance number
---@param what string?
function expect.near(actual, expected, tolerance, what)
    local got, wanted = flatten(actual, {}), flatten(expected, {})
    if #got ~= #wanted then
        error(("%s: %d numbers, expected %d"):format(what or "result", #got, #wanted), 2)
    end
    for i = 1, #got do
        local close = got[i] == wanted[i] or math.abs(got[i] - wanted[i]) <= tolerance
        if not close then
            error(("%s: number %d is %.17g, expected %.17g within %g"):format(
                what or "result", i, got[i], wanted[i], tolerance), 2)
        end
    end
end

---Every number is from `low` to `high`, and there is at least one: `{ nil }` is an empty table.
---@param actual any
---@param low number
---@param high number
---@param what string?
function expect.between(actual, low, high, what)
    local got = flatten(actual, {})
    if #got == 0 then
        error(("%s: no numbers, expected some from %g to %g"):format(what or "result", low, high), 2)
    end
    for i, number in ipairs(got) do
        local inside = number >= low and number <= high
        if not inside then
            error(("%s: number %d is %.17g, expected %g to %g"):format(what or "result", i, number, low, high), 2)
        end
    end
end

---The largest absolute value, to scale a tolerance by.
---@param value any
---@return number
function expect.size(value)
    local largest = 0
    for _, number in ipairs(flatten(value, {})) do
        largest = math.max(largest, math.abs(number))
    end
    return largest
end

return expect
