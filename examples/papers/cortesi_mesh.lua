-- Cortesi et al. (2019), Figures 7 to 17: PDD-Kriging on designs that the mesh grows.
--   surro examples/papers/cortesi_mesh.lua [quick|paper]
local choose = require "choose"
local common = require "cortesi_common"

local setting = choose {
    quick = { most_starts = 1, test_size = 1000, most_steps = 1, alphas = { 0.5 }, batches = { 2, 20 } },
    paper = { most_starts = 15, test_size = 10000, most_steps = 6, alphas = { 0.2, 0.5, 0.8 },
        batches = { 2, 5, 10, 20, 50, 100 } },
}

local TESTS = { front = { 5, 2 }, ishigami = { 10, 3 }, sobol8 = { 4, 2 } } -- the degree and the interactions

-- No starts means Halton's points. The first sizes of Figures 10 to 12 are ours: the paper's text has none.
local FIGURES = {
    { "7", "front", first = 24, step = 10, steps = 6, starts = 15, corners = true, allocations = true },
    { "9", "front", first = 44, step = 10, steps = 6, starts = 15, corners = true, allocations = true },
    { "10", "front", first = 24, step = 20, steps = 4, starts = 15, corners = true },
    { "11", "ishigami", first = 48, step = 40, steps = 4, starts = 15, corners = true },
    { "12", "ishigami", first = 48, step = 40, steps = 4, starts = 0, corners = true },
    { "13a", "sobol8", first = 320, step = 100, steps = 2, starts = 7, corners = true },
    { "13b", "sobol8", first = 320, step = 100, steps = 2, starts = 7 },
    { "14a", "sobol8", first = 270, step = 100, steps = 2, starts = 7 },
    { "14b", "sobol8", first = 270, step = 50, steps = 2, starts = 7 },
    { "15", "sobol8", first = 220, step = 50, steps = 2, starts = 7 },
    { "16", "sobol8", first = 270, step = 50, steps = 2, starts = 0 },
    { "17", "sobol8", first = 220, step = 50, steps = 2, starts = 0 },
}

---@param name string
---@return table
local function pdd_kriging(name)
    return common.methods(table.unpack(TESTS[name]))[3].spec
end

---@param figure table
local function compare(figure)
    local number, name = table.unpack(figure)
    local case, spec, sizes = common.case(surro.functions[name], setting.test_size), pdd_kriging(name), {}
    local starts = math.min(figure.starts, setting.most_starts)
    for step = 0, math.min(figure.steps, setting.most_steps) do
        sizes[step + 1] = figure.first + step * figure.step
    end
    local curves = surro.matrix(sizes, "runs"):with(starts > 0 and "lhs" or "halton",
        common.over_seeds(starts, function(seed) return common.plain(case, sizes, seed, spec) end))
    for _, alpha in ipairs(setting.alphas) do
        for _, allocation in ipairs { "optimal", figure.allocations and "fast" or nil } do
            local mesh = { "mesh", n = figure.step, alpha = alpha, allocation = allocation }
            local label = ("%s %g"):format(figure.allocations and allocation or "alpha", alpha)
            curves = curves:with(label, common.over_seeds(starts, function(seed)
                return common.grown(case, sizes, common.design(case, figure.first, seed, figure.corners), spec, mesh)
            end))
        end
    end
    common.show("figure_" .. number, ("Figure %s: %s%s"):format(number, name,
        starts > 0 and (", median of %d starts"):format(starts) or ""), curves)
end

---Figure 8: what one step costs.
local function time_allocations()
    local front, rows = surro.functions.front, {}
    local model = common.fit(front, common.design(front, 24, 1, true), pdd_kriging "front")
    for i, n in ipairs(setting.batches) do
        rows[i] = { n }
        for j, allocation in ipairs { "optimal", "fast" } do
            local start = os.clock()
            for _ = 1, 10 do
                surro.extend(front.inputs, model.x, { "mesh", n = n, allocation = allocation }, model)
            end
            rows[i][j + 1] = (os.clock() - start) / 10
        end
    end
    common.show("figure_8", "Figure 8: one step", surro.matrix(rows, { "points", "optimal", "fast" }), "seconds")
end

time_allocations()
for _, figure in ipairs(FIGURES) do
    compare(figure)
end
