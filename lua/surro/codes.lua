-- The stable codes of errors and notes. Both are plain strings, as scripts expect, so the codes of the latest are
-- kept beside them.
local codes = {}

local KEPT = 256
local messages, kept_codes, count = {}, {}, 0

---@param message string
---@param code string
---@return string message
function codes.tag(message, code)
    count = count + 1
    messages[count % KEPT], kept_codes[count % KEPT] = message, code
    return message
end

---The code of an error or a note that surro has just given, such as "too_few_runs"; nil for any other value.
---Unlike the message, it never changes.
---@usage surro.code(select(2, pcall(surro.fit, { 1, 2 }, { 1, 4 })))
---@param message any
---@return string?
function codes.of(message)
    for i = count, math.max(count - KEPT + 1, 1), -1 do
        local tagged = messages[i % KEPT]
        if type(message) == "string" and #tagged > 0 and message:sub(-#tagged) == tagged then -- after any place
            return kept_codes[i % KEPT]
        end
    end
end

return codes
