-- Groups of runs that cross-validation is to keep together.
local arguments = require "surro.arguments"
local core = require "surro.core"
local matrix = require "surro.matrix"

---@alias surro.Groups surro.Column|surro.Column[]|(number|string)[]|surro.Matrix|false

local groups = {}

---@param count integer
---@param key_of fun(i: integer): any
---@return surro.Matrix a column that numbers the distinct keys
local function numbered(count, key_of)
    local labels, number_of, distinct = {}, {}, 0
    for i = 1, count do
        local key = key_of(i)
        if key ~= key then
            arguments.fail("'groups' has no label for run %d", i)
        end
        distinct = distinct + (number_of[key] and 0 or 1)
        number_of[key] = number_of[key] or distinct
        labels[i] = number_of[key]
    end
    return core.matrix(labels)
end

---@param m surro.Matrix
---@return surro.Matrix a label for each row, the same for equal rows
function groups.of_rows(m)
    return numbered(#m, function(i) return matrix.row_key(m, i) or 0 / 0 end)
end

---A label for each run: from those given, or from the inputs that are named. False keeps only equal points together.
---@param given surro.Groups
---@param x surro.Matrix
---@return surro.Matrix
function groups.labels(given, x)
    if given == false or arguments.type(given) == "matrix" then
        return groups.of_rows(given or x)
    end
    local list, width = arguments.list(given), select(2, x:size())
    if #list == #x and not (#list <= width and pcall(x.select, x, list) and type(list[1]) == "string") then
        return numbered(#x, function(i) return list[i] end)
    elseif #list == 0 or #list > width then
        arguments.fail("'groups' takes the inputs that a group shares, or a label for each of the %d runs,"
            .. " not %d values", #x, #list)
    end
    return groups.of_rows(x:select(arguments.positions("input", list, matrix.names_of(x))))
end

return groups
