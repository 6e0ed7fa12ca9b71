-- From a table with a row for each point and seed to one with a row a point and a column a seed.
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local seeds = require "surro.seeds"

local seeded = {}

---@class seeded.Point
---@field first integer the row where it first appears
---@field rows table<number, integer> by seed
---@field count integer

---@param x surro.Matrix
---@param row integer
---@return string
local function point_text(x, row)
    local parts = {}
    for k, name in ipairs(x.names) do
        parts[k] = name .. " = " .. format.number(x:get(row, k), 15)
    end
    return format.list(parts, 6)
end

---The distinct points, in order of first appearance.
---@param x surro.Matrix
---@param seed_of number[]
---@param lines surro.Matrix
---@return seeded.Point[]
local function group_by_point(x, seed_of, lines)
    local points, tree = {}, {} -- a level of the tree for each input
    for row, seed in ipairs(seed_of) do
        local point = tree
        for _, value in ipairs(core.row(x, row)) do
            point[value] = point[value] or {}
            point = point[value]
        end
        if not point.rows then
            point.first, point.rows, point.count, points[#points + 1] = row, {}, 0, point
        elseif point.rows[seed] then
            error(("lines %d and %d both have seed %s at the point %s"):format(
                lines:get(point.rows[seed], 1), lines:get(row, 1), seeds.text(seed), point_text(x, row)), 0)
        end
        point.rows[seed], point.count = row, point.count + 1
    end
    return points
end

---@param values number[]
---@return number[]
local function sorted_distinct(values)
    local distinct, seen = {}, {}
    for _, value in ipairs(values) do
        distinct[#distinct + 1], seen[value] = not seen[value] and value or nil, true
    end
    table.sort(distinct)
    return distinct
end

---@param points seeded.Point[]
---@param all_seeds number[]
---@param x surro.Matrix
---@param lines surro.Matrix
local function require_every_pair(points, all_seeds, x, lines)
    local missing = #points * #all_seeds - #x
    for _, point in ipairs(points) do
        for _, seed in ipairs(point.count < #all_seeds and all_seeds or {}) do
            if not point.rows[seed] then
                error(("seed %s has no run at the point %s (line %d)%s; every point needs the same seeds"):format(
                    seeds.text(seed), point_text(x, point.first), lines:get(point.first, 1),
                    missing > 1 and (", and %d pairs are missing in all"):format(missing) or ""), 0)
            end
        end
    end
end

---@param long surro.Matrix the inputs and the seeds
---@param y surro.Matrix one named column
---@param lines surro.Matrix
---@param label string the column of the seeds
---@return surro.Matrix x
---@return surro.Matrix y
function seeded.widen(long, y, lines, label)
    local inputs = long.names
    table.remove(inputs, core.find_name("column", label, inputs))
    if #inputs == 0 then
        error("no column is left for the inputs", 0)
    end
    local x, seed_of, values = long:select(inputs), long:column(label), y:column(1)
    local points, all_seeds = group_by_point(x, seed_of, lines), sorted_distinct(seed_of)
    require_every_pair(points, all_seeds, x, lines)
    local firsts, rows = {}, {}
    for i, point in ipairs(points) do
        firsts[i], rows[i] = point.first, {}
        for k, seed in ipairs(all_seeds) do
            rows[i][k] = values[point.rows[seed]]
        end
    end
    return x:rows(firsts), matrix.new(rows, seeds.names(y.names[1], label, all_seeds))
end

return seeded
