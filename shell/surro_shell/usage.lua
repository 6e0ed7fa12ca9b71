-- The words of a command, read by its declaration. Wrong usage is an error of its own: exit status 2.
local core = require "surro.core"
local format = require "surro.format"

---@class shell.Flag
---@field [1] string as it is typed: "--output"
---@field [2] string what it does
---@field short string? another way to type it: "-j", as "-j 4" or "-j4"
---@field value string? the placeholder of its value, if it takes one
---@field whole integer? the least value, if that is a whole number
---@field kind string? of the method, if its value is a spec
---@field required boolean?
---@field repeats boolean? its values are collected in an array

---@class shell.Command
---@field summary string
---@field operands string[] in brackets if optional
---@field flags shell.Flag[]
---@field run fun(flags: table, ...: string): integer?

local usage = {}

local UsageError = { __tostring = function(problem) return problem.message end }

---@param message string
---@param ... any
function usage.fail(message, ...)
    error(setmetatable({ message = message:format(...) }, UsageError))
end

---@param problem any
---@return boolean
function usage.is_error(problem)
    return getmetatable(problem) == UsageError
end

---Calls f, whose failure is wrong usage.
---@param f function
---@param ... any
---@return any
function usage.check(f, ...)
    local done, result = pcall(f, ...)
    if not done then
        usage.fail("%s", result)
    end
    return result
end

---@param flag shell.Flag
---@return string
local function flag_text(flag)
    return flag[1] .. (flag.value and " " .. flag.value or "")
end

---A command with its operands, and without its flags.
---@param name string
---@param command shell.Command
---@return string
function usage.call(name, command)
    return table.concat({ "surro", name, table.unpack(command.operands) }, " ")
end

---@param name string
---@param command shell.Command
---@return string
local function synopsis(name, command)
    local words = { usage.call(name, command) }
    for _, flag in ipairs(command.flags) do
        words[#words + 1] = flag.required and flag_text(flag) or "[" .. flag_text(flag) .. "]"
    end
    return table.concat(words, " ")
end

---@param name string
---@param command shell.Command
---@return string
function usage.help(name, command)
    local rows = {}
    for i, flag in ipairs(command.flags) do
        rows[i] = { (flag.short and flag.short .. ", " or "") .. flag_text(flag), flag[2] }
    end
    local flags = #rows > 0 and "\n\n" .. format.table(rows, "l", "  ") or ""
    return synopsis(name, command) .. "\n  " .. command.summary .. flags
end

---@param command shell.Command
---@param typed string
---@return shell.Flag
local function find_flag(command, typed)
    local names = {}
    for i, flag in ipairs(command.flags) do
        names[i] = flag[1]
    end
    return command.flags[usage.check(core.find_name, "flag", typed, names)]
end

---@param flag shell.Flag
---@param text string?
---@return string|integer
local function flag_value(flag, text)
    if not text or text == "" or text:find("^%-%-%a") then
        usage.fail("%s needs a value: %s", flag[1], flag_text(flag))
    elseif not flag.whole then
        return text
    end
    local whole = math.tointeger(tonumber(text))
    if not whole or whole < flag.whole then
        usage.fail("%s must be a whole number from %d up, not '%s'", flag[1], flag.whole, text)
    end
    return whole
end

---Reads the flag in `word`, and its value from `word` or else from the front of `words`.
---@param command shell.Command
---@param word string
---@param words string[]
---@param flags table
local function take_flag(command, word, words, flags)
    for _, flag in ipairs(command.flags) do
        if word:sub(1, 2) == flag.short then
            word = flag[1] .. (#word > 2 and "=" .. word:sub(3) or "")
        end
    end
    local typed, attached = word:match("^(%-%-[^=]+)=(.*)$")
    local flag = find_flag(command, typed or word)
    local key = flag[1]:match("^%-+(.*)"):gsub("%-", "_")
    if attached and not flag.value then
        usage.fail("%s takes no value", flag[1])
    elseif flags[key] and not flag.repeats then
        usage.fail("%s is given twice", flag[1])
    end
    local value = not flag.value or flag_value(flag, attached or table.remove(words, 1))
    if flag.repeats then
        flags[key] = flags[key] or {}
        table.insert(flags[key], value)
    else
        flags[key] = value
    end
end

---The flags by name without their dashes, and the operands.
---@param name string
---@param command shell.Command
---@param words string[]
---@return table flags
---@return string[] operands
function usage.parse(name, command, words)
    local flags, operands, only_operands = {}, {}, false
    while #words > 0 do
        local word = table.remove(words, 1)
        if only_operands or not word:find("^%-.") then
            operands[#operands + 1] = word
        elseif word == "--" then
            only_operands = true
        else
            take_flag(command, word, words, flags)
        end
    end
    local missing = command.operands[#operands + 1]
    missing = missing and not missing:find("^%[") and missing
    for _, flag in ipairs(command.flags) do
        missing = missing or flag.required and not flags[flag[1]:match("^%-+(.*)")] and flag_text(flag)
    end
    if missing or #operands > #command.operands then
        usage.fail("%s; usage: %s", missing and missing .. " is missing"
            or ("'%s' is one word too many"):format(operands[#command.operands + 1]), synopsis(name, command))
    end
    return flags, operands
end

return usage
