local core = require "surro.core"
local expect = require "surro.conformance.expect"
local matrix = require "surro.matrix"
local samples = require "surro.conformance.samples"
local surro = require "surro"

local LENGTHS = { 0.6, 1.3, 0.9 }

---The least pivot of a Cholesky factorisation of r + 1e-9 I.
---@param r surro.Matrix
---@return number
local function least_pivot(r)
    local rows, least = samples.array(#r, function(i) return r:row(i) end), math.huge
    for j, pivot_row in ipairs(rows) do
        local pivot = pivot_row[j] + 1e-9
        least = pivot >= least and least or pivot
        for i = j + 1, pivot > 0 and #rows or 0 do
            for k = j + 1, #rows do
                rows[i][k] = rows[i][k] - rows[i][j] * pivot_row[k] / pivot
            end
        end
    end
    return least
end

---@param r surro.Matrix
---@param weights surro.Matrix
---@param j integer
---@param weight_column integer
---@return number
local function weighted_sum(r, weights, j, weight_column)
    local sum = 0
    for i = 1, #r do
        sum = sum + weights:get(i, weight_column) * r:get(i, j)
    end
    return sum
end

---@param spec table
---@param check conformance.Check
return function(spec, check)
    local a, b = samples.unit(37, 3, 1), samples.unit(5, 3, 2)
    local weights = samples.unit(#a, #b, 3)
    ---@param left surro.Matrix
    ---@param right surro.Matrix
    ---@param lengths number[]?
    ---@param inputs integer[]? which input each column is
    ---@return table
    local function probe(left, right, lengths, inputs)
        local w = #left == #a and #right == #b and weights or samples.matrix(#left, #right, function() return 1 end)
        return core.probe_kernel(spec, left, right, matrix.new(lengths or LENGTHS), w, inputs and matrix.new(inputs))
    end
    local square, block = probe(a, a).r, probe(a, b)

    check("is symmetric, with 1 on the diagonal", function()
        for i = 1, #a do
            expect.near(square:get(i, i), 1, 1e-13, "the correlation of a point with itself")
            expect.near(square:row(i), square:column(i), 1e-13, "r(a, b) against r(b, a)")
        end
    end)

    check("is positive semi-definite", function()
        for _, scale in ipairs { 1, 0.3, 3 } do -- a wrong kernel may be definite at some lengths
            local lengths = samples.array(#LENGTHS, function(k) return scale * LENGTHS[k] end)
            assert(least_pivot(probe(a, a, lengths).r) >= 1e-10, ("the correlations of %d points in the unit cube "
                .. "have a negative eigenvalue at the lengths %s"):format(#a, table.concat(lengths, ", ")))
        end
    end)

    check("gives the same for one pair as in a block", function()
        expect.near(probe(a:rows { 35 }, b:rows { 2 }).r, block.r:get(35, 2), 1e-13)
    end)

    check("takes distances in its lengths, unless no two points are correlated", function()
        local change = block.r - probe(a, b, { 1.2, 2.6, 1.8 }).r
        assert(expect.size(change) > 0 or expect.size(block.r) == 0, "doubling the lengths changes nothing")
    end)

    -- The core's own differences take a wide step, which a kink shows in.
    check("has the derivatives by its lengths", function()
        local slopes = samples.differences(function(lengths)
            local r, sum = probe(a, b, lengths:row(1)).r, 0
            for j = 1, #b do
                sum = sum + weighted_sum(r, weights, j, j)
            end
            return { sum }
        end, matrix.new { LENGTHS }, LENGTHS)
        expect.near(block.by_length, slopes, (block.has_length_gradient and 1e-4 or 2e-2) * (1 + expect.size(slopes)))
    end)

    check("has the derivatives by the point", function()
        local scales = { 0.01, 0.01, 0.01 }
        local slopes = samples.differences(function(moved)
            local r = probe(a, moved).r
            return samples.array(#b, function(j) return weighted_sum(r, weights, j, 1) end)
        end, b, scales)
        expect.near(samples.scaled(block.by_point, scales), slopes, 1e-6 + 1e-4 * expect.size(slopes))
    end)

    if block.differs_by_input then
        check("knows its inputs in any order of the columns", function()
            local order = { 3, 1, 2 }
            local lengths = samples.array(3, function(k) return LENGTHS[order[k]] end)
            local moved = probe(a:select(order), b:select(order), lengths, order)
            expect.near(moved.r, block.r, 1e-12, "the correlations, with each option read by surro_number_for")
            expect.near(moved.by_length, block.by_length:rows(order), 1e-6 * (1 + expect.size(block.by_length)))
            expect.near(moved.by_point, block.by_point:select(order), 1e-6 * (1 + expect.size(block.by_point)))
        end)
    end

    if block.is_product then
        check("is the product that it claims to be", function()
            local parts = samples.array(3, function(k)
                return probe(a:select(k), b:select(k), { LENGTHS[k] }, { k }).r
            end)
            expect.near(block.r, samples.matrix(#a, #b, function(i, j)
                return parts[1]:get(i, j) * parts[2]:get(i, j) * parts[3]:get(i, j)
            end), 1e-12)
        end)
    end

    check("lets Kriging pass through its runs", function()
        local y = surro.evaluate(function(x) return math.sin(6 * x[1]) + math.abs(x[2] - 0.4) + x[3] end, a)
        -- So many points come in blocks, whose columns are further apart than their rows are many.
        local means = surro.fit(a, y, { "kriging", kernel = spec }):predict(a:append(samples.unit(600, 3, 4)))
        expect.near(means:rows(samples.array(#a, math.tointeger)), y, 1e-3, "the prediction at the runs")
    end)
end
