-- Pronzato (2017), section 7.1: Sobol' indices of the Ishigami function from a Bayesian linear model,
-- against polynomial chaos.
--     surro examples/papers/pronzato_ishigami.lua [quick|paper]
-- surro's Sobol' points differ from the paper's on the third axis, and its Latin hypercubes are not
-- selected for their spread, so the figures agree in pattern and not digit for digit.
local choose = require "choose"
local figures = require "figures"
local median = require "median"

local DESIGNS, LONGEST, SIZES_AND_DEGREES = table.unpack(choose {
    quick = { 4, 64, { { 64, 4 } } },
    paper = { 100, 256, { { 64, 4 }, { 128, 6 }, { 256, 8 } } },
})

local case = surro.functions.ishigami
local inputs = case.inputs

---@param x surro.Matrix
---@param spec table
---@return surro.Model
local function fit(x, spec)
    return surro.fit(x, surro.evaluate(case.f, x), spec, inputs)
end

---@param n integer
---@return surro.Matrix
local function sobol_points(n)
    return surro.design(inputs, { "sobol", n = n, scramble = false })
end

print(("The law of S1, which is %.4f, after 64 Sobol' points (Figures 4 and 5)"):format(case.first[1]))
for _, theta in ipairs { 2, 20 } do
    local model = fit(sobol_points(64), { "blm", preset = "paper", theta = theta })
    local indices, shortest = model:sobol(), model:index_law("first(x1)"):interval()
    print(("  theta = %2d: prior median %.3f, estimate %.4f, normal [%.4f, %.4f], shortest [%.4f, %.4f]"):format(
        theta, model:index_law("first(x1)", { prior = true }):quantile(0.5), indices.first[1],
        indices.first_interval[1].low, indices.first_interval[1].high, shortest.low, shortest.high))
    figures.save("pronzato_ishigami_theta_" .. theta, surro.plot.posterior(model, "first(x1)", { prior = true }))
end

print("\nFirst-order indices, with half their intervals, as runs are added one by one (Figures 7, 10 and 11)")
local sequence = sobol_points(LONGEST)
for _, criterion in ipairs { "Sobol'", "MV", "D" } do
    local model = fit(sobol_points(10), { "blm", preset = "paper", terms = 256 })
    for n = 11, LONGEST do
        local x = criterion == "Sobol'" and sequence:rows { n }
            or surro.extend(inputs, model.x, { "sobol_optimal", n = 1, criterion = criterion, seed = 1 }, model)
        model = model:update(x, surro.evaluate(case.f, x))
        if n >= 32 and n & (n - 1) == 0 then
            local indices, line = model:sobol(), ("  %-6s n = %3d"):format(criterion, n)
            for k, value in ipairs(indices.first) do
                line = line .. ("   %.4f ± %.4f"):format(value, indices.first_interval[k].high - value)
            end
            print(line)
        end
    end
    figures.save("pronzato_ishigami_indices_" .. criterion:match("%a+"), surro.plot.indices(model))
end

---@param indices surro.Indices
---@return number
local function largest_error(indices)
    local largest = 0
    for k = 1, #inputs do
        largest = math.max(largest, math.abs(indices.first[k] - case.first[k]),
            math.abs(indices.total[k] - case.total[k]))
    end
    return largest
end

print(("\nOver %d Latin hypercubes: the median largest error, and how often S1, S2 and S3 are covered"):format(DESIGNS)
    .. " (Figure 8, Table 3)")
for _, size in ipairs(SIZES_AND_DEGREES) do
    local n, degree = table.unpack(size)
    local bayes, chaos, covered = {}, {}, { 0, 0, 0 }
    for seed = 1, DESIGNS do
        local x = surro.design(inputs, { "lhs", n = n, centred = true, seed = seed })
        local indices = fit(x, { "blm", preset = "paper" }):sobol()
        bayes[seed] = largest_error(indices)
        chaos[seed] = largest_error(fit(x, { "pce", degree = degree, q = 1, selector = "all" }):sobol())
        for k, interval in ipairs(indices.first_interval) do
            local covers = interval.low <= case.first[k] and case.first[k] <= interval.high
            covered[k] = covered[k] + (covers and 100 / DESIGNS or 0)
        end
    end
    print(("  n = %3d: blm %.4f, chaos %.4f at degree %d; covered %.0f%%, %.0f%%, %.0f%%"):format(
        n, median(bayes), median(chaos), degree, table.unpack(covered)))
end
