-- Schöbi et al. (2014), figures 5 to 10 and 13: their four models and two more, on six functions.
--   surro examples/papers/schoebi_models.lua [quick|paper|REPLICATIONS] [FUNCTION] [every] [guard]
local common = require "pck_common"

local setting = common.setting {
    { name = "ishigami", sizes = { 20, 32, 64, 128, 256 }, quick = { 128 } },
    { name = "rosenbrock", sizes = { 8, 12, 16, 20 }, quick = { 20 } },
    { name = "sobol8", sizes = { 16, 32, 64, 128 }, quick = { 32 } },
    { name = "morris", sizes = { 64, 128, 256 }, quick = { 64 } },
    { name = "rastrigin", sizes = { 32, 64, 128, 256 }, quick = { 128 } },
    { name = "ohagan", sizes = { 64, 128, 256 }, quick = { 64 } },
}

local chaos, process = common.hyperbolic(setting), common.MATERN
local methods = {
    common.merge({ "pce", name = "PCE" }, chaos),
    common.merge({ "kriging", name = "Kriging", trend = "constant" }, process),
    common.merge(common.pck("sequential", setting), { name = "FPC" }, chaos, process),
    common.merge(common.pck("optimal", setting), { name = "OPC" }, chaos, process),
    common.merge(common.pck("plateau", setting), { name = "plateau" }, chaos, process),
    common.merge(common.pck("validated", setting), { name = "validated" }, chaos, process),
}

for _, case in ipairs(setting.cases) do
    local study = common.study(setting, case, { methods = methods, designs = "lhs" })
    common.print_wins(study, "OPC")
    common.print_against_better(study, "validated", "PCE", "Kriging")
    print()
end
