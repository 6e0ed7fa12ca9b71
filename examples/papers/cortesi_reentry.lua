-- After Cortesi et al. (2019), Tables 7 to 11: the stagnation pressure of a re-entry vehicle. The seven inputs and
-- their laws are theirs. The simulator is our own stand-in, a formula and not their Navier-Stokes code, so the errors
-- are not comparable with theirs.
--   surro examples/papers/cortesi_reentry.lua [quick|paper]
local choose = require "choose"
local common = require "cortesi_common"

local setting = choose { quick = { sizes = { 120 }, test_size = 1000 }, paper = { sizes = { 120, 680, 3060 },
    test_size = 10000 } }

local POINTS = { -- `damkohler` is ours: how near the shock layer is to equilibrium
    { table = 10, km = 30, kelvin = 220, pascal = { 960, 1440 }, mach = { 10.9, 13.7 }, damkohler = 30,
        degrees = { 4, 5, 6 } },
    { table = 11, km = 60, kelvin = 245.5, pascal = { 16.3, 24.3 }, mach = { 13.7, 17.3 }, damkohler = 0.5,
        degrees = { 4, 4, 6 } },
}

---Rayleigh's pitot formula, for a ratio of specific heats that falls as the air behind the shock dissociates.
---@param point table
---@return { inputs: table, f: fun(x: table): number }
local function simulator(point)
    local inputs = {
        { "uniform", name = "pressure", min = point.pascal[1], max = point.pascal[2] },
        { "uniform", name = "mach", min = point.mach[1], max = point.mach[2] },
        { "uniform", name = "catalysis", min = 0.001, max = 0.002 },
    }
    for r, sd in ipairs { 0.12, 0.12, 0.10, 0.10 } do
        inputs[3 + r] = { "normal", name = "log_rate" .. r, mean = 0, sd = sd }
    end
    return { inputs = inputs, f = function(x)
        local rate = (10 ^ x.log_rate1 + 10 ^ x.log_rate2 + 3 * 10 ^ x.log_rate3 + 5 * 10 ^ x.log_rate4) / 10
        local frozen = point.kelvin * 7 / 36 * x.mach ^ 2 -- the temperature behind a strong shock
        local progress = 1 - math.exp(-point.damkohler * rate * x.pressure / point.pascal[1])
        local dissociated = progress * (1 - 20 * x.catalysis) / (1 + math.exp((8000 - frozen) / 1500))
        local g, m2 = 1.4 - 0.25 * dissociated, x.mach ^ 2 * 1.4 / (1.4 - 0.25 * dissociated)
        return x.pressure * ((g + 1) ^ 2 * m2 / (4 * g * m2 - 2 * (g - 1))) ^ (g / (g - 1))
            * (1 - g + 2 * g * m2) / (g + 1)
    end }
end

print("The simulator is our own stand-in, and not the paper's.\n")
for _, point in ipairs(POINTS) do
    local case, rows = common.case(simulator(point), setting.test_size), {}
    for i, n in ipairs(setting.sizes) do
        rows[i] = { n }
        local options = { degree = point.degrees[i], interactions = 2,
            selector = { "stepwise_error", threshold = 1e-7 } }
        for j, method in ipairs { "kriging", "pdd", "pdd_kriging" } do
            options.method = method
            rows[i][j + 1] = common.plain(case, { n }, 1, j == 1 and method or options)[1]
        end
    end
    common.show("table_" .. point.table, ("Table %d: at %d km, RMSE in Pa"):format(point.table, point.km),
        surro.matrix(rows, { "runs", "OK", "PDD", "PDD-UK" }))
end
