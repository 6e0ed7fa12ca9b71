-- Where notes for the user go.
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local core = require "surro.core"

local notes = {}

---@param note string
local function to_standard_error(note)
    io.stdout:flush()
    io.stderr:write("note: ", note, "\n")
end

local handler = to_standard_error

---@param code string
---@param note string
function notes.give(code, note)
    core.progress()
    handler(codes.tag(note, code))
end

---Sends notes to a function in place of standard error; nil sends them there again. surro.code tells them apart.
---@usage surro.on_note(function(note) print(surro.code(note), note) end)
---@param receiver fun(note: string)?
---@return fun(note: string) previous
function notes.on_note(receiver)
    local previous = handler
    handler = arguments.expect(receiver or to_standard_error, "function", "the receiver of notes")
    return previous
end

---Sends notes to a function until the variable that holds the result is closed.
---@param receiver fun(note: string)
---@return table
local function divert(receiver)
    local previous = notes.on_note(receiver)
    return setmetatable({}, { __close = function() handler = previous end })
end

---Drops notes until the variable that holds the result is closed.
---@return table
function notes.silence()
    return divert(function() end)
end

---Drops the notes that have one of these codes, until the variable that holds the result is closed.
---@param dropped table<string, any> by code
---@return table
function notes.without(dropped)
    local previous = handler
    return divert(function(note) return dropped[codes.of(note)] or previous(note) end)
end

---Adds each note to a list that lacks it, until the variable that holds the result is closed.
---@param list string[]
---@param quietly boolean? so that they go nowhere else
---@return table
function notes.gather(list, quietly)
    local seen, previous = {}, handler
    for _, note in ipairs(list) do
        seen[note] = true
    end
    return divert(function(note)
        list[#list + 1], seen[note] = not seen[note] and note or nil, true
        if not quietly then
            previous(note)
        end
    end)
end

return notes
