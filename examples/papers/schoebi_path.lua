-- Schöbi et al. (2014), figure 14: the leave-one-out error and the true error as OPC-Kriging's trend grows.
--   surro examples/papers/schoebi_path.lua [quick|paper|REPLICATIONS] [FUNCTION]
local common = require "pck_common"
local figures = require "figures"
local median = require "median"

local setting = common.setting {
    { name = "ishigami", sizes = { 64 } },
    { name = "sobol8", sizes = { 128 }, quick = { 32 } },
}

---@alias papers.Step { terms: integer, loo: number, truth: number }

---Kriging on each prefix of the terms that the chaos keeps, with its lengths tuned anew. The `loo` are
---the `loo_by_terms` that { "pck", tune = "every" } describes, but the true errors need each model.
---@param func surro.TestFunction
---@param x surro.Matrix
---@param test { x: surro.Matrix, y: surro.Matrix }
---@return papers.Step[]
local function walk(func, x, test)
    local y, path = surro.evaluate(func.f, x), {}
    local spec = common.merge({ "pck", mode = "sequential" }, common.hyperbolic(setting), common.MATERN)
    for terms = 1, surro.fit(x, y, spec, func.inputs):describe().terms do
        local model = surro.fit(x, y, common.merge(spec, { terms = terms }), func.inputs)
        local truth = surro.metric("rel_mse", test.y, model:predict(test.x))
        path[terms] = { terms = terms, loo = model:loo(), truth = truth }
    end
    return path
end

---@param path papers.Step[]
---@param field "loo"|"truth"
---@return papers.Step
local function least(path, field)
    local best = path[1]
    for _, step in ipairs(path) do
        best = step[field] < best[field] and step or best
    end
    return best
end

---The rule of mode = "plateau".
---@param path papers.Step[]
---@param size integer
---@return papers.Step
local function plateau(path, size)
    local level, terms = least(path, "loo").loo * (1 + 2 * math.sqrt(2 / size)), 1
    while path[terms].loo > level do
        terms = terms + 1
    end
    return path[terms]
end

---Prints the medians, over the paths, at the step that `pick` takes from each.
---@param label string
---@param paths papers.Step[][]
---@param pick fun(path: papers.Step[]): papers.Step
local function print_medians(label, paths, pick)
    local terms, loo, truth, ratio = {}, {}, {}, {}
    for i, path in ipairs(paths) do
        local step = pick(path)
        terms[i], loo[i], truth[i], ratio[i] = step.terms, step.loo, step.truth, step.truth / step.loo
    end
    print(("%-16s %5g %9.3g %9.3g %9.3g"):format(label, median(terms), median(loo), median(truth), median(ratio)))
end

for _, case in ipairs(setting.cases) do
    local func, size, paths = surro.functions[case.name], case.sizes[1], {}
    local test = { x = surro.design(func.inputs, { "random", n = setting.test_size, seed = 0 }) }
    test.y = surro.evaluate(func.f, test.x)
    for seed = 1, setting.replications do
        paths[seed] = walk(func, surro.design(func.inputs, { "lhs", n = size, seed = seed }), test)
    end
    print(("%s: the first design of %d runs\nterms       loo      true"):format(case.name, size))
    for _, step in ipairs(paths[1]) do
        print(("%5d %9.3g %9.3g"):format(step.terms, step.loo, step.truth))
    end
    figures.save("schoebi_path_" .. case.name, surro.plot.lines(surro.matrix(paths[1], { "terms", "loo", "truth" }),
        { title = case.name, label = "relative error", log = "y" }))
    print(("Medians over %d designs\nat               terms       loo      true  true/loo"):format(#paths))
    print_medians("a quarter", paths, function(path) return path[(#path + 3) // 4] end)
    print_medians("least true", paths, function(path) return least(path, "truth") end)
    print_medians("least loo (OPC)", paths, function(path) return least(path, "loo") end)
    print_medians("the plateau", paths, function(path) return plateau(path, size) end)
    print_medians("the end (FPC)", paths, function(path) return path[#path] end)
    print()
end
