-- Pronzato (2017), section 7.1: Sobol' indices of the Ishigami function from a Bayesian linear model,
-- against polynomial chaos.
--     surro examples/papers/pronzato_ishigami.lua [quick|paper]
-- surro's Sobol' points differ from the paper's on the third axis, and its Latin hypercubes are not
-- selected for their spread, so the figures agree in pattern and not digit for digit.
local choose = require "choose"
local figures = require "figures"
local median = require "median"

local DESIGNS, LONGEST, SIZES_AND_DEGREES = table.unpack(choose {
    quick = { 4, 72, { { 64, 4 } } },
    paper = { 100, 256, { { 64, 4 }, { 128, 6 }, { 256, 8 } } },
})

local case = surro.functions.ishigami
local inputs = case.inputs
local Z = 1.959964 -- standard deviations in half a 95% interval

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

---Draws the exact density of an index, and its normal approximation.
---@param n integer
---@param index string
---@param i integer
---@param j integer?
local function draw_law(n, index, i, j)
    local model = fit(sobol_points(n), { "blm", preset = "paper" })
    local indices, law = model:sobol(), model:index_law(index, { draws = n > 64 and 10000 or nil })
    local mean = j and indices.second[i][j] or indices.first[i]
    local sd = ((j and indices.second_interval[i][j] or indices.first_interval[i]).high - mean) / Z
    local at = surro.design({ { "uniform", name = index, min = math.max(mean - 5 * sd, 1e-4), max = mean + 6 * sd } },
        { "grid", n = 60 })
    local normal = (-((at - mean) / sd) ^ 2 / 2):map(math.exp) / (sd * math.sqrt(2 * math.pi))
    figures.save(("pronzato_law_%d%s_%d"):format(i, j or "", n), surro.plot.lines(
        at:with("exact", law:pdf(at:column(1))):with("normal", normal), { title = n .. " runs", label = "density" }))
end

draw_law(64, "first(x1)", 1) -- Figures 5 and 6
draw_law(64, "interaction(x1, x2)", 1, 2)
draw_law(64, "interaction(x1, x3)", 1, 3)
draw_law(LONGEST, "interaction(x1, x3)", 1, 3)

---Follows the first-order indices as `grow` adds a run at a time; draws them, and their variances.
---@param name string
---@param model surro.Model
---@param grow fun(model: surro.Model): surro.Model
local function follow(name, model, grow)
    local curves, variances = { {}, {}, {} }, {}
    while #model.x < LONGEST do
        model = grow(model)
        local n, indices = #model.x, model:sobol()
        local line, own = ("  %-6s n = %3d"):format(name, n), { n }
        for k, value in ipairs(indices.first) do
            local low, high = table.unpack(indices.first_interval[k])
            table.insert(curves[k], { n, value, low, high, case.first[k] })
            line, own[k + 1] = line .. ("   %.4f ± %.4f"):format(value, high - value), ((high - value) / Z) ^ 2
        end
        table.insert(variances, own)
        io.write(n >= 32 and n & (n - 1) == 0 and line .. "\n" or "")
    end
    for k, rows in ipairs(curves) do
        figures.save(("pronzato_%s_S%d"):format(name, k), surro.plot.lines(
            surro.matrix(rows, { "runs", "estimate", "low", "high", "truth" }), { title = name, label = "S" .. k }))
    end
    figures.save(("pronzato_%s_variances"):format(name), surro.plot.lines(
        surro.matrix(variances, { "runs", "S1", "S2", "S3" }), { title = name, label = "variance", log = "y" }))
end

print("\nFirst-order indices, with half their intervals, as runs are added one by one (Figures 7, 9, 10 and 11)")
local sequence, CHAOS = sobol_points(LONGEST), { "pce", degree = 5, q = 1, selector = "all" }
for _, criterion in ipairs { "sobol", "MV", "D" } do
    follow(criterion, fit(sobol_points(10), { "blm", preset = "paper", terms = 256 }), function(model)
        local x = criterion == "sobol" and sequence:rows { #model.x + 1 }
            or surro.extend(inputs, model.x, { "sobol_optimal", n = 1, criterion = criterion, seed = 1 }, model)
        return model:update(x, surro.evaluate(case.f, x))
    end)
end
follow("chaos", fit(sequence:head(63), CHAOS), function(model) return fit(sequence:head(#model.x + 1), CHAOS) end)

local KINDS, PAIRS = { "first", "total", "second", "closed" }, { { 1, 2 }, { 1, 3 }, { 2, 3 } }

---For each of the kinds, three indices: each as its error, and whether its interval holds the truth.
---@param model surro.Model
---@return { error: number, is_covered: boolean }[][]
local function score(model)
    local indices, scores = model:sobol { groups = PAIRS }, { {}, {}, {}, {} }
    for k, pair in ipairs(PAIRS) do
        local i, j, group = pair[1], pair[2], indices.groups[k]
        local second = i == 1 and j == 3 and case.total[3] or 0
        for kind, found in ipairs {
            { case.first[k], indices.first[k], indices.first_interval[k] },
            { case.total[k], indices.total[k], indices.total_interval[k] },
            { second, indices.second[i][j], indices.second_interval[i][j] },
            { case.first[i] + case.first[j] + second, group.closed, group.closed_interval },
        } do
            local truth, value, interval = table.unpack(found)
            scores[kind][k] = { error = math.abs(value - truth),
                is_covered = interval.low <= truth and truth <= interval.high }
        end
    end
    return scores
end

---@param n integer
---@param spec table
---@return number[] errors by kind: the median of the largest
---@return integer[][] covered by kind and index, in per cent
local function over_designs(n, spec)
    local errors, covered = { {}, {}, {}, {} }, { { 0, 0, 0 }, { 0, 0, 0 }, { 0, 0, 0 }, { 0, 0, 0 } }
    for seed = 1, DESIGNS do
        local x = surro.design(inputs, { "lhs", n = n, centred = true, seed = seed })
        for kind, three in ipairs(score(fit(x, spec))) do
            for k, each in ipairs(three) do
                errors[kind][seed] = math.max(errors[kind][seed] or 0, each.error)
                covered[kind][k] = covered[kind][k] + (each.is_covered and 100 / DESIGNS or 0)
            end
        end
    end
    for kind = 1, #KINDS do
        errors[kind] = median(errors[kind])
    end
    return errors, covered
end

print(("\nOver %d Latin hypercubes: the median largest error (Figure 8), and how often blm covers each (Table 3)")
    :format(DESIGNS))
for _, size in ipairs(SIZES_AND_DEGREES) do
    local n, degree = table.unpack(size)
    local bayes, covered = over_designs(n, { "blm", preset = "paper" })
    local chaos = over_designs(n, { "pce", degree = degree, q = 1, selector = "all" })
    for kind, name in ipairs(KINDS) do
        print(("  n = %3d %-6s: blm %.4f, chaos %.4f at degree %d; covered %.0f%%, %.0f%%, %.0f%%"):format(
            n, name, bayes[kind], chaos[kind], degree, table.unpack(covered[kind])))
    end
end
