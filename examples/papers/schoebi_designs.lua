-- Schöbi et al. (2014), figures 11 and 12: OPC-Kriging from five designs, on uniform and on normal inputs.
--   surro examples/papers/schoebi_designs.lua [quick|paper|REPLICATIONS] [FUNCTION] [every] [guard]
local common = require "pck_common"

-- The sizes are squares of prime powers, which an orthogonal array of strength 2 can have.
local setting = common.setting {
    { name = "ishigami", sizes = { 25, 49, 64 }, quick = { 49 } },
    { name = "rastrigin", sizes = { 25, 49, 64, 121 }, quick = { 64 } },
}

local opc = common.merge(common.pck("optimal", setting), common.hyperbolic(setting), common.MATERN)
local designs = { "random", "lhs", "niederreiter", "orthogonal_array", "kmeans" }

for _, case in ipairs(setting.cases) do
    common.study(setting, case, { methods = { OPC = opc }, designs = designs })
    print()
end
