-- Kersaudy et al. (2015), figures 4 to 6: their three models and one more, on Latin hypercubes that grow.
--   surro examples/papers/kersaudy_nested.lua [quick|paper|REPLICATIONS] [FUNCTION] [every] [guard]
local common = require "pck_common"

local setting = common.setting {
    { name = "ishigami", sizes = { 40, 80, 120, 160 }, quick = { 40, 80 } },
    { name = "borehole", sizes = { 50, 100, 150, 200 }, quick = { 50, 100 } },
    { name = "sobol20", sizes = { 100, 200, 300, 400 }, quick = { 100 } },
}

-- LARS picks from all terms up to a total degree (section 3.2). Degree 4 in 20 inputs has 10,626.
local chaos = { selector = "lars", q = 1, max_candidates = 11000, guard_tails = setting.guard or false }
local process = { kernel = "gaussian", estimator = "ml" } -- section 3.1
local methods = {
    common.merge({ "kriging", name = "Kriging", trend = "constant" }, process),
    common.merge({ "pce", name = "LARS-PC" }, chaos),
    common.merge(common.pck("path", setting), { name = "LARS-Kriging-PC" }, chaos, process),
    common.merge(common.pck("validated", setting), { name = "validated" }, chaos, process),
}

for _, case in ipairs(setting.cases) do
    local study = common.study(setting, case, { methods = methods, designs = "lhs", nested = true })
    common.print_wins(study, "LARS-Kriging-PC")
    common.print_against_better(study, "validated", "LARS-PC", "Kriging")
    print()
end
