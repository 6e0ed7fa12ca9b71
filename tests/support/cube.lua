-- Measures of designs in the unit cube.
local runs = require "support.runs"

local cube = {}

function cube.inputs(d)
    return surro.inputs(runs.array(d, function() return "uniform" end))
end

function cube.rows(x)
    return runs.array(#x, function(i) return x:row(i) end)
end

-- Of the boxes with so many cuts along each column: how many hold a point, and the most in one.
function cube.filled_boxes(x, cuts)
    local held, count, most = {}, 0, 0
    for i = 1, #x do
        local box = 0
        for k, pieces in pairs(cuts) do
            box = box * pieces + math.floor(x:get(i, k) * pieces + 1e-12) -- 1/3 is a little less as a double
        end
        count, held[box] = count + (held[box] and 0 or 1), (held[box] or 0) + 1
        most = math.max(most, held[box])
    end
    return count, most
end

function cube.distance(a, b)
    local sum = 0
    for k = 1, #a do
        sum = sum + (a[k] - b[k]) ^ 2
    end
    return math.sqrt(sum)
end

-- The least distance from a row, `first` or later, to any row before it.
function cube.least_distance(x, first)
    local rows, least = cube.rows(x), math.huge
    for i = first or 2, #rows do
        for j = 1, i - 1 do
            least = math.min(least, cube.distance(rows[i], rows[j]))
        end
    end
    return least
end

return cube
