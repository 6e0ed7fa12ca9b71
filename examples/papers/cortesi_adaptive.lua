-- Adaptive sampling against Latin hypercubes, after section 4.2 of Cortesi et al. (2019):
--   surro examples/papers/cortesi_adaptive.lua [quick|paper [MODEL]]
-- Each figure is the median RMSE of the grown designs over that of Latin hypercubes of equal size.
local choose = require "choose"
local figures = require "figures"
local median = require "median"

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

---@param case table
---@param x surro.Matrix
---@return surro.Model
---@return number rmse
local function fit(case, x)
    local model = surro.fit(x, surro.evaluate(case.f, x), method, case.inputs)
    return model, surro.metric("rmse", case.truth, model:predict(case.points))
end

---As in the paper, corners that are run count among the first points.
---@param case table
---@param strategy table
---@param seed integer
---@return surro.Matrix
local function first_design(case, strategy, seed)
    local corners = strategy.with_corners and 1 << #case.inputs or 0
    local x = surro.design(case.inputs, { "lhs", n = case.first - corners, seed = seed })
    return corners > 0 and x:append(surro.design(case.inputs, { "grid", n = corners })) or x
end

---The RMSE at each size that one design passes through.
---@param case table
---@param strategy table
---@param seed integer
---@return table<integer, number>
local function grow(case, strategy, seed)
    local x, errors = first_design(case, strategy, seed), {}
    local model = fit(case, x)
    strategy.spec.n, strategy.spec.seed = case.step, seed
    while #x < case.sizes[#case.sizes] do
        x = x:append(surro.extend(case.inputs, x, strategy.spec, model))
        model, errors[#x] = fit(case, x)
    end
    return errors
end

---The median, over the starts, of the RMSE at each of the case's sizes.
---@param case table
---@param errors_of fun(seed: integer): table<integer, number>
---@return number[]
local function median_errors(case, errors_of)
    local by_size = {}
    for seed = 1, setting.starts do
        local errors = errors_of(seed)
        for i, size in ipairs(case.sizes) do
            by_size[i] = by_size[i] or {}
            by_size[i][seed] = errors[size]
        end
    end
    for i, errors in ipairs(by_size) do
        by_size[i] = median(errors)
    end
    return by_size
end

---@param case table
---@param seed integer
---@return table<integer, number>
local function plain_errors(case, seed)
    local errors = {}
    for _, size in ipairs(case.sizes) do
        errors[size] = select(2, fit(case, surro.design(case.inputs, { "lhs", n = size, seed = seed })))
    end
    return errors
end

---@param label string
---@param cell string
---@param values number[]
local function print_row(label, cell, values)
    print(("%-20s" .. cell:rep(#values)):format(label, table.unpack(values)))
end

---@param case table
local function compare(case)
    case.inputs, case.f = surro.functions[case.name].inputs, surro.functions[case.name].f
    case.points = surro.design(case.inputs, { "random", n = setting.test_size, seed = 0 })
    case.truth = surro.evaluate(case.f, case.points)
    local plain = median_errors(case, function(seed) return plain_errors(case, seed) end)
    print_row(case.name .. ", runs", "%8d", case.sizes)
    print_row("  RMSE of lhs", "%8.3g", plain)
    local curves = surro.matrix(case.sizes, { "runs" }):join(surro.matrix(plain, { "lhs" }))
    for _, strategy in ipairs(strategies) do
        if not strategy.with_corners or 1 << #case.inputs < case.first then
            local ratios = median_errors(case, function(seed) return grow(case, strategy, seed) end)
            curves = curves:join(surro.matrix(ratios, { strategy.label }))
            for i = 1, #ratios do
                ratios[i] = ratios[i] / plain[i]
            end
            print_row("  " .. strategy.label, "%8.2f", ratios)
        end
    end
    figures.save("cortesi_adaptive_" .. case.name, surro.plot.lines(curves, { title = case.name, label = "RMSE" }))
end

for i = 1, setting.cases or #cases do
    compare(cases[i])
end
