local core = require "surro.core"
local expect = require "surro.conformance.expect"
local samples = require "surro.conformance.samples"
local surro = require "surro"

---@param spec table
---@param check conformance.Check
return function(spec, check)
    local x, y = samples.runs(40, 1)
    local points = samples.runs(6, 2)
    ---@param at surro.Matrix
    ---@return { offset: number, columns: surro.Matrix, gradient: surro.Matrix, reloaded: surro.Matrix }
    local function probe(at)
        return core.probe_trend(spec, samples.inputs, x, y, at)
    end
    local trend = probe(points)
    local count = select(2, trend.columns:size())

    check("gives finite columns, the same for one point as in a block", function()
        expect.between({ trend.offset, trend.columns }, -1e300, 1e300)
        expect.near(probe(points:rows { 4 }).columns, trend.columns:rows { 4 }, 1e-12 * expect.size(trend.columns))
    end)

    check("has the gradient of its columns", function()
        local slopes = samples.differences(function(moved)
            local columns = probe(moved).columns
            return samples.array(#moved, function(i)
                local sum = 0
                for j, value in ipairs(columns:row(i)) do
                    sum = sum + value / j
                end
                return sum
            end)
        end, points, samples.scales)
        expect.near(samples.scaled(trend.gradient, samples.scales), slopes, 1e-5 * (1 + expect.size(slopes)))
    end)

    check("gives the same leading columns after saving and loading", function()
        expect.near(trend.reloaded, trend.columns:select(samples.array((count + 1) // 2, math.tointeger)), 0)
    end)

    check("works in Kriging", function()
        local model = surro.fit(x, y, { "kriging", trend = spec }, samples.inputs)
        expect.near(model:predict(x), y, 1e-3)
        expect.near(model:predict(points), surro.evaluate(samples.simulator, points), 0.5)
    end)
end
