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

---The index of two inputs or more, and its interval. It is not above the total index of one of them.
---@param result surro.Indices
---@param set integer[]
---@param closed table<string, number[]>
---@return number|false
---@return surro.Interval|false|nil
local function index_of(result, set, closed)
    local totals = result.total_interval
    if #set == 2 then
        return result.second[set[1]][set[2]], totals and result.second_interval[set[1]][set[2]]
    end
    local index, error = invert(set, closed)
    if result.method == "posterior" and index < ROUND_OFF then
        return false, false
    end
    local most, highest = 1, 1
    for _, k in ipairs(set) do
        most = math.min(most, result.total[k] or 0)
        highest = math.min(highest, totals and totals[k] and totals[k].high or 1)
    end
    index = math.max(math.min(index, most), 0)
    return index, totals and interval.new(math.max(index - error, 0), math.max(math.min(index + error, highest), index))
end

---Those of two inputs or more, the largest first.
---@param result surro.Indices
---@param sets integer[][]
---@param estimates number[][] the closed index of each set
---@return surro.Interaction[]
function interactions.of(result, sets, estimates)
    local closed, found = {}, {}
    for s, set in ipairs(sets) do
        closed[table.concat(set, " ")] = estimates[s]
        if #set > 1 then
            local each = { inputs = {} }
            for i, k in ipairs(set) do
                each.inputs[i] = result.names[k]
            end
            each.index, each.interval = index_of(result, set, closed)
            found[#found + 1] = each
        end
    end
    table.sort(found, function(a, b)
        local left, right = a.index or -1, b.index or -1
        return left > right or left == right and table.concat(a.inputs, " ") < table.concat(b.inputs, " ")
    end)
    return found
end

return interactions
