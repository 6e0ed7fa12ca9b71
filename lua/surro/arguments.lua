-- Checks of what users pass. Errors point to the user's line, not to ours.
local core = require "surro.core"

local arguments = {}

---@param format string
---@param ... any
function arguments.fail(format, ...)
    core.fail(format:format(...))
end

---The same with a code, for an error that a caller may want to tell from others.
---@param code string
---@param format string
---@param ... any
function arguments.fail_as(code, format, ...)
    core.fail(format:format(...), code)
end

---The type of a value, with "matrix", "inputs" and "model" for surro's own.
---@param value any
---@return string
function arguments.type(value)
    local name = getmetatable(value)
    return type(name) == "string" and name:match("^surro%.(.*)") or type(value)
end

---@generic T
---@param value T
---@param wanted string
---@param what string
---@return T
function arguments.expect(value, wanted, what)
    if arguments.type(value) ~= wanted then
        arguments.fail("%s must be a %s, not %s", what, wanted, arguments.type(value))
    end
    return value
end

---@param options table
---@param names string[] in the order to check
---@param types table<string, string> for those that have one
function arguments.types(options, names, types)
    for _, name in ipairs(names) do
        if types[name] and options[name] ~= nil then
            arguments.expect(options[name], types[name], "'" .. name .. "'")
        end
    end
end

---A function, or a simulator.
---@param value any
---@return boolean
function arguments.is_callable(value)
    return type(value) == "function" or arguments.type(value) == "simulator"
end

---Whether an error is the user's Ctrl-C, in surro's shell or in stock Lua.
---@param problem any
---@return boolean
function arguments.is_interrupt(problem)
    return type(problem) == "string" and problem:find("interrupted!?$") ~= nil
end

---For the result of a pcall, which must not swallow Ctrl-C.
---@param problem any
function arguments.pass_on_interrupt(problem)
    if arguments.is_interrupt(problem) then
        error(problem, 0)
    end
end

---An error's message without the file and line in front.
---@param problem any
---@return string
function arguments.without_place(problem)
    return (tostring(problem):gsub("^[^\n]-:%d+: ", ""))
end

---Catches `object.method()` written for `object:method()`.
---@param value any
---@param wanted string
---@param method string
function arguments.self(value, wanted, method)
    if arguments.type(value) ~= wanted then
        arguments.fail("call it with a colon: %s:%s(...)", wanted, method)
    end
end

---A table of options, or nil, that has only the known names.
---@param options table?
---@param known string[]
---@return table
function arguments.options(options, known)
    for name in pairs(options == nil and {} or arguments.expect(options, "table", "the options")) do
        core.find_name("option", tostring(name), known)
    end
    return options or {}
end

---@param value any
---@param least integer
---@param what string
---@return integer
function arguments.whole(value, least, what)
    local whole = type(value) == "number" and math.tointeger(value)
    if not whole or whole < least then
        arguments.fail("'%s' must be a whole number from %d up, not %s", what, least, tostring(value))
    end
    return whole
end

---An array, for which one item may stand; nil gives an empty one.
---@generic T
---@param given T|T[]|nil
---@return T[]
function arguments.list(given)
    return type(given) == "table" and given or { given }
end

---The same of names, except that nil stays nil.
---@param given any
---@param what string
---@return string[]?
function arguments.names(given, what)
    return given ~= nil and arguments.expect(type(given) == "string" and { given } or given, "table", what) or nil
end

---@param what string
---@param given any a name or a position
---@param names string[]
---@return integer
function arguments.position(what, given, names)
    if type(given) == "string" then
        return core.find_name(what, given, names)
    end
    return names[given] and math.tointeger(given)
        or arguments.fail("there is no %s %s: the %ss go from 1 to %d", what, tostring(given), what, #names)
end

---The position of each of a list, or of one.
---@param what string
---@param given any
---@param names string[]
---@return integer[]
function arguments.positions(what, given, names)
    local positions = {}
    for i, item in ipairs(arguments.list(given)) do
        positions[i] = arguments.position(what, item, names)
    end
    return positions
end

---A copy of a spec as a table, so that options can be added and taken out.
---@param spec string|table|nil
---@return table
function arguments.spec(spec)
    if type(spec) ~= "table" then
        return { spec }
    end
    local copy = {}
    for key, value in pairs(spec) do
        copy[key] = value
    end
    return copy
end

return arguments
