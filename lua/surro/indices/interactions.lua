-- Interaction indices of any order, from the closed indices of all the sets of inputs by Möbius inversion:
-- S_u = sum over the subsets v of u of (-1)^(|u| - |v|) closed_v.
local arguments = require "surro.arguments"
local interval = require "surro.interval"

---@class surro.Interaction
---@field inputs string[]
---@field index number|false false if a Bayesian model keeps no term for it
---@field interval surro.Interval|false|nil

local interactions = {}

local MOST_SETS, ROUND_OFF = 2000, 1e-14

---The sets of up to `order` of d inputs, by their positions; each comes after its subsets.
---@param d integer
---@param order integer
---@return integer[][]
function interactions.sets(d, order)
    local sets = { [0] = {} }
    for k = 1, d do
        for s = 0, #sets do
            if #sets[s] < order then
                sets[#sets + 1] = { table.unpack(sets[s]) }
                table.insert(sets[#sets], k)
            end
        end
        if #sets > MOST_SETS then
            arguments.fail("order %d in %d inputs has more than %d indices; lower it, or name 'groups'",
                order, d, MOST_SETS)
        end
    end
    sets[0] = nil
    return sets
end

---The errors of the closed indices are mostly shared, so adding them as independent errs on the wide side.
---@param set integer[]
---@param closed table<string, number[]> by set: the value, low and high
---@return number index
---@return number error
local function invert(set, closed)
    local index, squares = 0, 0
    for mask = 1, (1 << #set) - 1 do
        local subset = {}
        for i, k in ipairs(set) do
            subset[#subset + 1] = mask >> (i - 1) & 1 == 1 and k or nil
        end
        local value, low, high = table.unpack(closed[table.concat(subset, " ")])
        if low <= high then
            index = index + (-1) ^ (#set - #subset) * value
            squares = squares + math.max(value - low, high - value) ^ 2
        end
    end
    return index, math.sqrt(squares)
end

---Those of two inputs or more, the largest first. None is above the total index of one of its inputs.
---@param result surro.Indices
---@param sets integer[][]
---@param estimates number[][] the closed index of each set
---@return surro.Interaction[]
function interactions.of(result, sets, estimates)
    local closed, found = {}, {}
    for s, set in ipairs(sets) do
        closed[table.concat(set, " ")] = estimates[s]
        local index, error = invert(set, closed)
        local names, most, highest = {}, 1, 1
        for i, k in ipairs(set) do
            names[i], most = result.names[k], math.min(most, result.total[k] or 0)
            highest = math.min(highest, result.total_interval and result.total[k] and result.total_interval[k].high
                or 1)
        end
        local lacks_term = result.method == "posterior" and index < ROUND_OFF
        index = math.max(math.min(index, most), 0)
        local bounds = result.total_interval
            and interval.new(math.max(index - error, 0), math.max(math.min(index + error, highest), index))
        if #set == 2 then
            index, bounds = result.second[set[1]][set[2]], bounds and result.second_interval[set[1]][set[2]]
        elseif lacks_term then
            index, bounds = false, false
        end
        found[#found + 1] = #set > 1 and { inputs = names, index = index, interval = bounds } or nil
    end
    table.sort(found, function(a, b)
        local left, right = a.index or -1, b.index or -1
        return left > right or left == right and table.concat(a.inputs, " ") < table.concat(b.inputs, " ")
    end)
    return found
end

return interactions
