local core = require "surro.core"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local function dot(a, b)
    local sum = 0
    for i, value in ipairs(a) do
        sum = sum + value * b[i]
    end
    return sum
end

local function standardised(values)
    local mean = dot(values, runs.array(#values, function() return 1 / #values end))
    local centred = runs.array(#values, function(i) return values[i] - mean end)
    local length = math.sqrt(dot(centred, centred))
    return runs.array(#values, function(i) return centred[i] / length end)
end

-- The path by its definition: tiny steps along the least-squares fit of the residual on the active
-- columns, until another column is as correlated as they are.
local function ranking_by_small_steps(columns, y, count)
    local order, active, basis, residual = {}, {}, {}, standardised(y)
    while #order < count do
        local best
        for j, column in ipairs(columns) do
            best = (not best or math.abs(dot(column, residual)) > math.abs(dot(columns[best], residual))) and j or best
        end
        if not active[best] then
            local q = columns[best]
            for _, before in ipairs(basis) do
                local along = dot(q, before)
                q = runs.array(#q, function(i) return q[i] - along * before[i] end)
            end
            active[best], order[#order + 1], basis[#basis + 1] = true, best + 1, standardised(q)
        end
        for _, q in ipairs(basis) do
            local along = 1e-3 * dot(q, residual)
            residual = runs.array(#q, function(i) return residual[i] - along * q[i] end)
        end
    end
    return order
end

tap.test("terms enter as they do on the path taken in small steps", function()
    for seed = 1, 3 do
        local random = runs.unit(20, 13, seed)
        local columns = runs.matrix(20, 13, function(i, j)
            return j == 1 and 1 or j * (random:get(i, j) + 0.5 * random:get(i, j % 12 + 2))
        end)
        local degrees = runs.matrix(13, 1, function(t) return t - 1 end)
        local order = core.probe_selector("lars", degrees, columns, random:select(1), true)
        local unit_columns = runs.array(12, function(j) return standardised(columns:column(j + 1)) end)
        tap.near({ table.unpack(order, 2, 8) }, ranking_by_small_steps(unit_columns, random:column(1), 7), 0)
    end
end)

tap.test("the lasso's terms are scikit-learn's, also after terms have left the path", function()
    local reference = system.reference("lasso")
    local columns = surro.matrix(runs.array(#reference.y, function() return 1 end)):join(reference.x)
    local degrees = runs.matrix(select(2, columns:size()), 1, function(t) return t - 1 end)
    local function active(name, count) -- the ranking ends with the terms that were active last
        local order = core.probe_selector({ name, max_terms = count + 1 }, degrees, columns,
            surro.matrix(reference.y), true)
        table.sort(order)
        return { table.unpack(order, 2) }
    end
    local differs = false
    for count, support in ipairs(reference.supports) do
        tap.near(active("lasso", count), support, 0)
        differs = differs or table.concat(active("lars", count), " ") ~= table.concat(active("lasso", count), " ")
    end
    assert(differs, "no term left the path")
end)

tap.test("tied correlations: the corners of a cube give slopes of 1, 1, 1", function()
    local corners = runs.matrix(8, 3, function(i, k) return (i >> (k - 1) & 1) * 2 - 1 end)
    local model = surro.fit(corners, surro.evaluate(function(x) return x[1] + x[2] + x[3] end, corners), "pce")
    tap.near(model:gradient { { 0.3, -0.2, 0.9 } }, { 1, 1, 1 }, 1e-12)
end)

tap.test("max_terms ends the path", function()
    tap.equal(runs.fit(surro.functions.ishigami, 100, 1, { "pce", selector = { "lars", max_terms = 5 } })
        :describe().terms, 5)
end)

tap.done()
