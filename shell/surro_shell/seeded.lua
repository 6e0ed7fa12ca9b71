-- From a table with a row for each point and seed to one with a row a point and a column a seed.
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"
local seeds = require "surro.seeds"

local seeded = {}

local FIRST_INEXACT = 2 ^ 53 -- from here on, neighbouring whole numbers are read as one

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
                lines:get(point.rows[seed], 1), lines:get(row, 1), format.exact(seed), point_text(x, row)), 0)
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

---@param seed_of number[]
---@param lines surro.Matrix
local function require_exact_seeds(seed_of, lines)
    for row, seed in ipairs(seed_of) do
        if math.abs(seed) >= FIRST_INEXACT then
            error(("line %d: a seed of 2^53 or more in size would be rounded; number the seeds 1, 2, 3 instead"):format(
                lines:get(row, 1)), 0)
        end
    end
end

---Refuses a seed that most points lack: there the mistake is more likely in its lines than in theirs.
---@param point_count integer
---@param all_seeds number[]
---@param seed_of number[]
---@param lines surro.Matrix
local function require_shared_seeds(point_count, all_seeds, seed_of, lines)
    if point_count > 1 and #all_seeds == #seed_of then
        error("no seed is shared between points; every point needs the same seeds", 0)
    end
    local lines_of = {}
    for row, seed in ipairs(seed_of) do
        lines_of[seed] = lines_of[seed] or {}
        table.insert(lines_of[seed], math.tointeger(lines:get(row, 1)))
    end
    for _, seed in ipairs(all_seeds) do
        local own = lines_of[seed]
        if 2 * #own < point_count then
            error(("seed %s is at only %d of the %d points, on %s; every point needs the same seeds"):format(
                format.exact(seed), #own, point_count, format.numbered("line", own)), 0)
        end
    end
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
                error(("seed %s has no run at the point %s (line %d)%s; every point needs the same seeds, so "
                    .. "make the runs that it lacks, or remove all the lines of that point or seed"):format(
                    format.exact(seed), point_text(x, point.first), lines:get(point.first, 1),
                    missing > 1 and (", and %d pairs are missing in all"):format(missing) or ""), 0)
            end
        end
    end
end

---@param long surro.Matrix
---@param label string
---@return surro.Matrix
local function without_column(long, label)
    local inputs = long.names
    table.remove(inputs, core.find_name("column", label, inputs))
    if #inputs == 0 then
        error("no column is left for the inputs", 0)
    end
    return long:select(inputs)
end

---The distinct rows of `all` that `kept` lacks, as text.
---@param all surro.Matrix
---@param kept surro.Matrix
---@return string[]
local function lost_rows(all, kept)
    local seen, lost = {}, {}
    for row = 1, #kept do
        seen[matrix.row_key(kept, row)] = true
    end
    for row = 1, #all do
        local key = matrix.row_key(all, row)
        if key and not seen[key] then
            seen[key], lost[#lost + 1] = true, point_text(all, row)
        end
    end
    return lost
end

---Sentences that name the seeds and the points of which every run failed.
---@param long surro.Matrix the inputs and the seeds
---@param kept surro.Matrix its rows that did not fail
---@param label string the column of the seeds
---@return string[]
function seeded.losses(long, kept, label)
    local lost_seeds = lost_rows(long:select(label), kept:select(label))
    local lost_points = lost_rows(without_column(long, label), without_column(kept, label))
    local sentences = {}
    for i, point in ipairs(lost_points) do
        lost_points[i] = "(" .. point .. ")"
    end
    sentences[1] = #lost_seeds > 0 and ("left out %s that failed at every point: %s"):format(
        format.count(#lost_seeds, "seed"), format.list(lost_seeds)) or nil
    sentences[#sentences + 1] = #lost_points > 0 and ("left out %s that failed for every seed: %s"):format(
        format.count(#lost_points, "point"), format.list(lost_points, 5)) or nil
    return sentences
end

---@param long surro.Matrix the inputs and the seeds
---@param y surro.Matrix one named column
---@param lines surro.Matrix
---@param label string the column of the seeds
---@return surro.Matrix x
---@return surro.Matrix y
---@return integer[] firsts the row where each point first appears
function seeded.widen(long, y, lines, label)
    local x, seed_of, values = without_column(long, label), long:column(label), y:column(1)
    require_exact_seeds(seed_of, lines)
    local points, all_seeds = group_by_point(x, seed_of, lines), sorted_distinct(seed_of)
    require_shared_seeds(#points, all_seeds, seed_of, lines)
    require_every_pair(points, all_seeds, x, lines)
    local firsts, rows = {}, {}
    for i, point in ipairs(points) do
        firsts[i], rows[i] = point.first, {}
        for k, seed in ipairs(all_seeds) do
            rows[i][k] = values[point.rows[seed]]
        end
    end
    return x:rows(firsts), matrix.new(rows, seeds.names(y.names[1], label, all_seeds)), firsts
end

---The labels of the points' groups, from those of their runs.
---@param long shell.Runs
---@param label string the column of the seeds
---@param firsts integer[] the row where each point first appears
---@return surro.Matrix
function seeded.groups(long, label, firsts)
    local x, group_of, is_seen, count = without_column(long.x, label), {}, {}, 0
    for row = 1, #x do
        local point, group = matrix.row_key(x, row), matrix.row_key(long.groups, row)
        if not group or (group_of[point] or group) ~= group then
            error(("line %d: --group needs one label for all the seeds of the point %s"):format(
                long.lines:get(row, 1), point_text(x, row)), 0)
        end
        group_of[point], is_seen[group], count = group, true, count + (is_seen[group] and 0 or 1)
    end
    if count == #firsts then
        notes.give("option_ignored", "--group joins no two points, and the seeds of a point share a fold without it")
    end
    return long.groups:rows(firsts)
end

return seeded
