-- Cortesi et al. (2019), Tables 3 and 4: errors on Ishigami's function, at degrees 3 and 10.
--   surro examples/papers/cortesi_errors.lua [quick|paper]
local choose = require "choose"
local common = require "cortesi_common"
local figures = require "figures"

local setting = choose {
    quick = { sizes = { 40, 80 }, designs = 3, test_size = 2000 },
    paper = { sizes = { 40, 80, 160, 320, 640 }, designs = 9, test_size = 100000 },
}
local ishigami = common.case(surro.functions.ishigami, setting.test_size)
local points, truth = ishigami.points, ishigami.truth

---The paper's Q² is that of leave-one-out with the terms as given.
---@param model surro.Model
---@return number[]
local function measure(model)
    local predicted = model:predict(points)
    return { surro.metric("rmse", truth, predicted), surro.metric("rel_mse", truth, predicted), (model:loo()) }
end

for i, degree in ipairs { 3, 10 } do
    local columns, curves = { { "runs" } }, surro.matrix(setting.sizes, { "runs" })
    for _, n in ipairs(setting.sizes) do
        table.move({ n .. " RMSE", n .. " MSEr", n .. " 1-Q2" }, 1, 3, #columns[1] + 1, columns[1])
    end
    for _, method in ipairs(common.methods(degree, 3, 1e-5)) do
        local column, errors = { method.name }, {}
        for k, n in ipairs(setting.sizes) do
            local medians = common.medians(ishigami, n, setting.designs, method.spec, measure)
            errors[k] = medians[1]
            for _, value in ipairs(medians) do
                table.insert(column, ("%.3g"):format(value))
            end
        end
        table.insert(columns, column)
        curves = curves:join(surro.matrix(errors, { method.name }))
    end
    figures.save("cortesi_errors_degree_" .. degree, surro.plot.lines(curves, { label = "RMSE", log = "y" }))
    common.print(("Table %d: degree %d, medians over %d designs"):format(2 + i, degree, setting.designs), columns)
end
