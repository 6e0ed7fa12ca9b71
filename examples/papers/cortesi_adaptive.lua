-- The mesh of Cortesi et al. (2019) against Latin hypercubes and surro's other ways to grow a design:
--   surro examples/papers/cortesi_adaptive.lua [quick|paper [MODEL]]
local choose = require "choose"
local common = require "cortesi_common"

local setting = choose({
    quick = { starts = 5, test_size = 1000, cases = 1 },
    paper = { starts = 20, test_size = 4000 },
}, "MODEL")
local method = arg[2] or "kriging"

-- The paper's three tests, then a smooth function and one of normal inputs.
local cases = {
    { name = "front", first = 24, step = 10, sizes = { 34, 54, 84 } },
    { name = "ishigami", first = 48, step = 20, sizes = { 68, 88, 128 } },
    { name = "sobol8", first = 220, step = 50, sizes = { 270 } },
    { name = "borehole", first = 80, step = 30, sizes = { 110 } },
    { name = "rastrigin", first = 48, step = 20, sizes = { 68, 88, 128 } },
}

local strategies = {
    { label = "mesh", spec = { "mesh" } },
    { label = "mesh, corners run", spec = { "mesh", corners = "evaluate" }, with_corners = true },
    { label = "farthest", spec = { "farthest" } },
    { label = "imse", spec = { "imse", candidates = 512 } },
}

for i = 1, setting.cases or #cases do
    local plan = cases[i]
    local case = common.case(surro.functions[plan.name], setting.test_size)
    local curves = surro.matrix(plan.sizes, "runs"):with("lhs",
        common.over_seeds(setting.starts, function(seed) return common.plain(case, plan.sizes, seed, method) end))
    for _, strategy in ipairs(strategies) do
        if not strategy.with_corners or 1 << #case.inputs < plan.first then
            curves = curves:with(strategy.label, common.over_seeds(setting.starts, function(seed)
                strategy.spec.n, strategy.spec.seed = plan.step, seed
                local x = common.design(case, plan.first, seed, strategy.with_corners)
                return common.grown(case, plan.sizes, x, method, strategy.spec)
            end))
        end
    end
    common.show("adaptive_" .. plan.name, plan.name .. ": median RMSE", curves)
end
