-- Where the cursor is in unfinished Lua: inside which calls and tables, and whether in a string.

---@class repl.Frame a bracket that is open, or the text as a whole
---@field bracket string?
---@field outer repl.Frame?
---@field callee string? such as "surro.fit" or "model:predict"
---@field key string? the field whose value is being written
---@field position integer of the argument or item that is being written
---@field method string? a string that stands first in it, as in a spec
---@field is_fresh boolean nothing of this argument or item has been written

local CLOSES = { [")"] = "(", ["}"] = "{", ["]"] = "[" }

---@param text string
---@param at integer of the opening quote
---@return integer? at the closing one
local function string_end(text, at)
    local quote = text:sub(at, at)
    repeat
        at = text:find("[\\" .. quote .. "]", at + (text:sub(at, at) == "\\" and 2 or 1))
    until not at or text:sub(at, at) == quote
    return at
end

---@param frame repl.Frame
---@param token string
---@param previous string
---@return repl.Frame
local function advance(frame, token, previous)
    if token:find("^[({[]$") then
        frame.is_fresh = false
        return { bracket = token, outer = frame, position = 1, is_fresh = true,
            callee = previous:find("^[%a_.:]") and previous or nil }
    elseif frame.outer and CLOSES[token] == frame.bracket then
        return frame.outer
    elseif token == "," or token == ";" then
        frame.position, frame.key, frame.is_fresh = frame.position + 1, nil, true
        return frame
    elseif token == "=" and frame.bracket == "{" then
        frame.key = previous
    elseif token:find("^[\"']") and (frame.key == "method" or frame.position == 1 and frame.is_fresh) then
        frame.method = token:sub(2, -2)
    end
    frame.is_fresh = false
    return frame
end

---@param text string up to the cursor
---@return repl.Frame? innermost nil in a comment
---@return string word the name, with its dots and colons, or the string that is being typed
---@return boolean? is_string
return function(text)
    local frame, previous, at = { position = 1 }, "", text:find("%S")
    while at do
        local token = text:match("^[%w_.:]+", at) or text:match("^%-%-[^\n]*", at) or text:match("^[=~<>]=", at)
            or text:sub(at, at)
        if token:find("^[\"']$") then
            local closing = string_end(text, at)
            if not closing then -- a string may be the one argument of a call, as in help "pck"
                return previous:find("^[%a_]") and advance(frame, "(", previous) or frame, text:sub(at + 1), true
            end
            token = text:sub(at, closing)
        elseif at + #token > #text and token:find("^[%w_.:-]") then
            return not token:find("^%-") and frame or nil, token
        end
        if not token:find("^%-%-") then
            frame, previous = advance(frame, token, previous), token
        end
        at = text:find("%S", at + #token)
    end
    return frame, ""
end
