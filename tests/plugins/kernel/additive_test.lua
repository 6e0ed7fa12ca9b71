local core = require "surro.core"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local ADDITIVE = { "kriging", kernel = "additive" }

local function grid(levels)
    return runs.matrix(levels ^ 3, 3, function(i, k) return (i - 1) // levels ^ (k - 1) % levels / (levels - 1) end)
end

tap.test("it is the mean of a user's kernel, whose derivatives the core supplies", function()
    surro.load_plugin(system.plugin("outside"))
    local a, b, lengths = runs.unit(9, 2, 1), runs.unit(1, 2, 2), { 0.4, 1.5 }
    local weights = runs.unit(9, 1, 3)
    local result = core.probe_kernel({ "additive", kernel = "cauchy" }, a, b, surro.matrix(lengths), weights)
    local r, by_length, by_point = {}, { 0, 0 }, { 0, 0 }
    for i = 1, #a do
        for k, length in ipairs(lengths) do
            local h = (a:get(i, k) - b:get(1, k)) / length
            local slope = weights:get(i, 1) * h / (1 + h ^ 2) ^ 2
            r[i] = (r[i] or 0) + 0.5 / (1 + h ^ 2)
            by_length[k], by_point[k] = by_length[k] + slope * h, by_point[k] + slope / length
        end
    end
    tap.near(result.r, r, 1e-15)
    tap.near({ result.by_length, result.by_point }, { by_length, by_point }, 1e-5)
    tap.equal(result.is_product, false)
end)

tap.test("it learns a sum of effects from far fewer runs than a product", function()
    local case = {
        inputs = runs.array(6, function() return "uniform" end),
        f = function(x)
            return math.sin(9 * x[1]) + math.cos(7 * x[2]) + x[3] ^ 3 + math.sin(5 * x[4]) + math.exp(x[5]) - x[6]
        end,
    }
    tap.between(runs.median_error(case, 60, 1, ADDITIVE), 0, 1e-3)
    tap.between(runs.median_error(case, 60, 1, "kriging"), 1e-2, 1)
end)

-- The 125 runs of this grid give correlations of rank 13.
tap.test("on a grid it passes through a sum of effects", function()
    local x = grid(5)
    local y = surro.evaluate(function(p) return math.sin(3 * p[1]) + p[2] ^ 2 - p[3] end, x)
    tap.near(surro.fit(x, y, ADDITIVE):predict(x), y, 1e-6)
end)

tap.test("on a grid it gives the main effects of an output that has more", function()
    local x = grid(5)
    local y = surro.evaluate(function(p) return p[1] * p[2] + p[3] end, x)
    local effects = surro.evaluate(function(p) return (p[1] + p[2]) / 2 - 0.25 + p[3] end, x)
    tap.near(surro.fit(x, y, { "kriging", kernel = "additive", noise = "estimate" }):predict(x), effects, 0.02)
    tap.near(surro.fit(x, y, ADDITIVE):predict(x), effects, 0.02)
end)

tap.test("a saved model keeps its inner kernel", function()
    local x, points = runs.unit(20, 2, 1), runs.unit(5, 2, 2)
    local y = surro.evaluate(function(p) return math.sin(5 * p[1]) + p[2] end, x)
    local model = surro.fit(x, y, { "kriging", kernel = { "additive", kernel = { "matern", nu = 1.5 } } })
    model:save("model.json")
    tap.near(surro.load("model.json"):predict(points), model:predict(points), 0)
end)

tap.done()
