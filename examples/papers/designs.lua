-- Schöbi et al. (2014), figures 11 and 12: OPC-Kriging from five designs, on uniform and on normal inputs.
--   surro examples/papers/designs.lua [quick|paper|REPLICATIONS] [FUNCTION] [every] [guard]
local common = require "common"

-- The sizes are squares of prime powers, which an orthogonal array of strength 2 can have.
local setting = common.setting {
    { name = "ishigami", sizes = { 25, 49, 64 }, quick = { 49 } },
    { name = "rastrigin", sizes = { 25, 49, 64, 121 }, quick = { 64 } },
}

local opc = common.merge(common.pck("optimal", setting), common.hyperbolic(setting), common.MATERN)

for _, case in ipairs(setting.cases) do
    local study = surro.study {
        case = case.name,
        methods = { OPC = opc },
        designs = { "random", "lhs", "niederreiter", "orthogonal_array", "kmeans" },
        sizes = case.sizes,
        replications = setting.replications,
        test_size = setting.test_size,
    }
    print(("%s: %s\n"):format(case.name, study))
end
