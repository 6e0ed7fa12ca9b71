-- Text with {{placeholders}}, which only numbers ever replace.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"

local template = {}

local PLACEHOLDER = "{{([^{}\n]*)}}"

---@param inside string
---@return string
local function name_in(inside)
    return inside:match("^%s*(.-)%s*$")
end

---@param text string
---@param position integer
---@param place string
---@return string
local function place_of(text, position, place)
    local _, ends = text:sub(1, position):gsub("\n", "")
    return text:find("\n") and ("%s, line %d"):format(place, ends + 1) or place
end

---Marks the names of the text's placeholders.
---@param text string
---@param found table<string, boolean>
function template.find_names(text, found)
    for inside in text:gmatch(PLACEHOLDER) do
        found[name_in(inside)] = true
    end
end

---Refuses a placeholder that is not among the names.
---@param text string
---@param place string what messages call the text
---@param names string[]
function template.check(text, place, names)
    local is_known = {}
    for _, name in ipairs(names) do
        is_known[name] = true
    end
    for position, inside in text:gmatch("()" .. PLACEHOLDER) do
        if not is_known[name_in(inside)] and not inside:find("^!") then
            local _, problem = pcall(core.find_name, "placeholder", name_in(inside), names)
            arguments.fail("%s: %s (for the braces themselves, write {{!text}})", place_of(text, position, place),
                arguments.without_place(problem))
        end
    end
    for position, inside, next_character in text:gmatch("(){{([^{}\n]*)}(.?)") do
        if next_character ~= "}" and is_known[name_in(inside)] then
            arguments.fail("%s: {{%s} lacks its second brace", place_of(text, position, place), inside)
        end
    end
end

---@param text string that was checked
---@param values table<string, number>
---@return string
function template.fill(text, values)
    return (text:gsub(PLACEHOLDER, function(inside)
        local value = values[name_in(inside)]
        return value and format.exact(value) or "{{" .. inside:sub(2) .. "}}"
    end))
end

return template
