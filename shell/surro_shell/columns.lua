-- The lists of names that flags take, as in --output a,b.
local core = require "surro.core"

local columns = { OUTPUT_FLAG = { "--output", "only these outputs, in this order", value = "COLS", repeats = true } }

---@param lists string[]? each with commas between its names
---@return string[]
function columns.names(lists)
    local names = {}
    for name in table.concat(lists or {}, ","):gmatch("[^,]+") do
        names[#names + 1] = name:match("^%s*(.-)%s*$")
    end
    return names
end

---The columns that --group names: nil without it, and none for "none".
---@param flags table
---@return string[]?
function columns.groups(flags)
    local names = flags.group and columns.names(flags.group)
    return names and #names == 1 and names[1] == "none" and {} or names
end

---The position of each name, without a search for each; one that is unknown gets a suggestion.
---@param what string
---@param wanted string[]
---@param names string[]
---@return integer[]
function columns.positions(what, wanted, names)
    local position_of, positions = {}, {}
    for j, name in ipairs(names) do
        position_of[name:lower()] = position_of[name:lower()] or j
        position_of[name] = j
    end
    for i, name in ipairs(wanted) do
        positions[i] = position_of[name] or position_of[name:lower()] or core.find_name(what, name, names)
    end
    return positions
end

---Positions of the outputs that --output names; nil without it.
---@param model surro.Model
---@param flags table
---@return integer[]?
function columns.outputs(model, flags)
    return flags.output and columns.positions("output", columns.names(flags.output), model.outputs)
end

return columns
