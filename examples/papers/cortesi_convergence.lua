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

---Shows ordinary Kriging and some of the other models, at each degree.
---@param figure table
---@param models string[] of "PDD" and "UK"
local function show(figure, models)
    local case, methods = common.case(surro.functions[figure.name], setting.test_size), { { "OK", "kriging" } }
    for _, degree in ipairs(figure.degrees or setting.degrees) do
        for _, model in ipairs(models) do
            local spec = common.methods(degree, figure.interactions)[model == "PDD" and 2 or 3].spec
            table.insert(methods, { ("%s m=%d"):format(model, degree), spec })
        end
    end
    local designs = figure.halton and 0 or figure.with_q2 and (setting.designs + 2) // 3 or setting.designs
    local errors = surro.matrix({ table.unpack(figure.sizes, 1, setting.sizes) }, "runs")
    local loo = errors
    for _, method in ipairs(methods) do
        local rows = {}
        for i = 1, #errors do
            rows[i] = common.medians(case, figure.sizes[i], designs, method[2], function(model)
                return { common.rmse(case, model), (model:loo()) }
            end)
        end
        rows = surro.matrix(rows)
        errors, loo = errors:with(method[1], rows:select(1)), loo:with(method[1], rows:select(2))
    end
    local name = "figure_" .. figure.number .. (#models == 1 and "_" .. models[1] or "")
    local title = ("Figure %d: %s, %s"):format(figure.number, figure.name,
        figure.halton and "Halton points" or ("median of %d Latin hypercubes"):format(designs))
    common.show(name, title, errors)
    if figure.with_q2 then
        common.show(name .. "_q2", title .. ", by leave-one-out", loo, "1 - Q2")
    end
end

for _, figure in ipairs(FIGURES) do
    for _, models in ipairs(figure.degrees and { { "PDD", "UK" } } or { { "PDD" }, { "UK" } }) do
        show(figure, models)
    end
end
