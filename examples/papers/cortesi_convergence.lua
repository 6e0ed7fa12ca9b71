-- Cortesi et al. (2019), Figures 3 to 6: the errors of Kriging, PDD and PDD-Kriging as the runs and the degree grow.
--   surro examples/papers/cortesi_convergence.lua [quick|paper]
local choose = require "choose"
local common = require "cortesi_common"

local setting = choose {
    quick = { designs = 1, test_size = 1000, sizes = 2, degrees = { 2, 3 } },
    paper = { designs = 15, test_size = 20000, sizes = 5, degrees = { 2, 3, 4, 5, 6 } },
}

local FIGURES = {
    { number = 3, name = "front", sizes = { 20, 40, 80, 160, 320 }, degrees = { 5 }, interactions = 2 },
    { number = 4, name = "ishigami", sizes = { 40, 80, 160, 320, 640 }, degrees = { 10 }, interactions = 3,
        halton = true },
    { number = 5, name = "sobol8", sizes = { 100, 200, 300, 400, 500 }, interactions = 2, with_q2 = true },
    { number = 6, name = "sobol8", sizes = { 100, 200, 300, 400, 500 }, interactions = 2, halton = true },
}

---@param figure table
---@return cortesi.Method[]
local function methods_of(figure)
    local methods = { { name = "OK", spec = "kriging" } }
    for _, degree in ipairs(figure.degrees or setting.degrees) do
        local pdd, kriging = table.unpack(common.methods(degree, figure.interactions), 2, 3)
        table.insert(methods, { name = ("PDD m=%d"):format(degree), spec = pdd.spec })
        table.insert(methods, { name = ("UK m=%d"):format(degree), spec = kriging.spec })
    end
    return methods
end

for _, figure in ipairs(FIGURES) do
    local case = common.case(surro.functions[figure.name], setting.test_size)
    local designs = figure.halton and 0 or figure.with_q2 and (setting.designs + 2) // 3 or setting.designs
    local errors = surro.matrix({ table.unpack(figure.sizes, 1, setting.sizes) }, "runs")
    local loo = errors
    for _, method in ipairs(methods_of(figure)) do
        local rows = {}
        for i = 1, #errors do
            rows[i] = common.medians(case, figure.sizes[i], designs, method.spec, function(model)
                return { common.rmse(case, model), (model:loo()) }
            end)
        end
        rows = surro.matrix(rows)
        errors, loo = errors:with(method.name, rows:select(1)), loo:with(method.name, rows:select(2))
    end
    local title = ("Figure %d: %s, %s"):format(figure.number, figure.name,
        figure.halton and "Halton points" or ("median of %d Latin hypercubes"):format(designs))
    common.show("figure_" .. figure.number, title, errors)
    if figure.with_q2 then
        common.show("figure_5_q2", title .. ", 1 - Q2 by leave-one-out", loo, "1 - Q2")
    end
end
