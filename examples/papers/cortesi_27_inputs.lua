-- After Cortesi et al. (2019), section 4.3.2: 27 inputs, of which a few matter. A formula stands in for
-- their ablation code, so the errors are not comparable with theirs.
--   surro examples/papers/cortesi_27_inputs.lua [quick|paper]
local choose = require "choose"
local common = require "cortesi_common"

local setting = choose {
    quick = { sizes = { 100 }, designs = 1, test_size = 2000 },
    paper = { sizes = { 100, 200, 400 }, designs = 5, test_size = 10000 },
}

local case = { inputs = {} }
for k = 1, 27 do
    case.inputs[k] = { "uniform", min = 0.7, max = 1.3 } -- a factor on a nominal value
end

---The temperature, in K, at some depth in a heated wall. Five inputs matter; the others hardly do.
---@param x number[]
---@return number
function case.f(x)
    local heating, conductivity, density, capacity, depth = x[2], x[7], x[11], x[18], x[25]
    local rest = 0
    for k = 1, 27 do
        rest = rest + 0.02 * (x[k] - 1)
    end
    return 300 + 900 * heating * math.exp(-depth ^ 2 * density * capacity / conductivity) + rest
end

case = common.case(case, setting.test_size)

---@param model surro.Model
---@return number[]
local function measure(model)
    return { common.rmse(case, model), #(model:describe().dropped or {}) }
end

local METHODS = {
    { name = "OK", spec = "kriging" },
    { name = "PDD", spec = { "pdd", degree = 2, interactions = 2 } },
    { name = "PDD-UK", spec = { "pdd_kriging", degree = 2, interactions = 2 } },
    { name = "PDD-UK, dropping", spec = { "pdd_kriging", degree = 2, interactions = 2, drop_inputs = true } },
}

local columns = { { "runs" } }
for i, n in ipairs(setting.sizes) do
    columns[1][i + 1] = tostring(n)
end
for _, method in ipairs(METHODS) do
    local column = { method.name }
    for i, n in ipairs(setting.sizes) do
        local rmse, dropped = table.unpack(common.medians(case, n, setting.designs, method.spec, measure))
        column[i + 1] = ("%.3g (%d)"):format(rmse, 27 - dropped)
    end
    table.insert(columns, column)
end
common.print(("RMSE (and inputs not dropped), medians over %d"):format(setting.designs), columns)
