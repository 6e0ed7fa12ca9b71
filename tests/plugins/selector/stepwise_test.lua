local format = require "surro.format"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local ishigami, reference = surro.functions.ishigami, system.reference "stepwise"

local function cube(d)
    return runs.array(d, function() return { "uniform", min = -1, max = 1 } end)
end

for _, case in ipairs(reference.cases) do
    tap.test(("%s on %d runs equals explicit refits"):format(format.literal(case.selector), case.runs), function()
        local model = surro.fit({ table.unpack(reference.x, 1, case.runs) },
            { table.unpack(reference.y, 1, case.runs) },
            { "pdd", degree = case.degree, interactions = case.interactions, selector = case.selector }, cube(4))
        tap.equal(model:describe().terms, case.terms)
        tap.near(model:predict(reference.points), case.means, 1e-9)
    end)
end

tap.test("Algorithm 3 is within 1.3 times the RMSE of the paper's Table 4", function()
    local spec = { "pdd", degree = 10, interactions = 3, selector = "stepwise_error" }
    for n, paper in pairs { [80] = 1.08661, [160] = 0.636108, [320] = 0.32831, [640] = 0.0729131 } do
        local rmse = math.sqrt(runs.median_error(ishigami, n, 3, spec) * ishigami.variance)
        tap.between(rmse, 0, 1.3 * paper, n .. " runs")
    end
end)

tap.test("screening loses an input that acts only through an interaction, and so is off by default", function()
    local function total(selector)
        return runs.fit(ishigami, 200, 1, { "pdd", degree = 8, interactions = 2, selector = selector }):sobol().total[3]
    end
    tap.near(total "stepwise_variance", ishigami.total[3], 0.02)
    tap.between(total { "stepwise_variance", screening = 0.9 }, 0, 0.05)
end)

tap.test("every selector finds a sparse polynomial in every model", function()
    local case = { inputs = cube(3), f = function(x) return x[1] + x[1] * x[2] + x[3] ^ 2 end }
    for _, selector in ipairs { "stepwise_variance", "stepwise_error", "forward", "lars", "lasso", "all" } do
        for _, model in ipairs { "pce", "pck", "pdd", "pdd_kriging" } do
            tap.between(runs.median_error(case, 40, 1, { model, selector = selector }, 50), 0, 1e-20, model .. selector)
        end
    end
end)

tap.test("the kept terms are ranked by their variance", function()
    local x = runs.unit(30, 3, 1)
    local y = surro.evaluate(function(p) return 0.1 * p[1] + 5 * p[2] + p[3] end, x)
    local columns = require("surro.core").probe_trend({ "pdd", degree = 1, selector = "stepwise_error" },
        surro.inputs { "uniform", "uniform", "uniform" }, x, y, surro.matrix { { 0.5, 1, 0 } }).columns
    tap.near(columns:row(1), { 1, math.sqrt(3), -math.sqrt(3), 0 }, 1e-12)
end)

tap.done()
