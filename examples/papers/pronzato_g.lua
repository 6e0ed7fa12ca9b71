-- Pronzato (2017), section 7.2: designs for the Sobol' indices of the g-function in 2 inputs, and
-- its indices in 10, against polynomial chaos.
--     surro examples/papers/pronzato_g.lua [quick|paper]
local choose = require "choose"
local figures = require "figures"
local median = require "median"

local DESIGNS, LONGEST = table.unpack(choose { quick = { 1, 32 }, paper = { 100, 128 } })

---@param x number[]
---@return number
local function g(x)
    local product = 1
    for i = 1, #x do
        product = product * (math.abs(4 * x[i] - 2) + i) / (1 + i)
    end
    return product
end

---@param d integer
---@return { inputs: string[], first: number[], total: number[] }
local function case_of(d)
    local case, square = { inputs = {}, first = {}, total = {} }, 1
    for i = 1, d do
        square = square * (1 + 1 / (3 * (1 + i) ^ 2))
    end
    for i = 1, d do
        local own = 1 / (3 * (1 + i) ^ 2)
        case.inputs[i], case.first[i] = "uniform", own / (square - 1)
        case.total[i] = case.first[i] * square / (1 + own)
    end
    return case
end

local two, ten = case_of(2), case_of(10)
local SMALL = { "blm", preset = "paper", terms = 20 }
local candidates, points = surro.design(two.inputs, { "sobol", n = 1024, scramble = false }), {}
for i = 1, #candidates do
    points[2 * i - 1], points[2 * i] = table.unpack(candidates:row(i))
end

-- The first 10 points of the sequence in its natural order; surro's is the Gray code's.
local start = candidates:rows { 1, 2, 3, 4, 5, 6, 7, 8, 16, 15 }
local first = surro.fit(start, surro.evaluate(g, start), SMALL, two.inputs)

local model = first
for _ = #start + 1, LONGEST do
    local x = surro.extend(two.inputs, model.x, { "sobol_optimal", n = 1, points = points }, model)
    model = model:update(x, surro.evaluate(g, x))
end
print(("%d runs chosen one by one, for S1 = %.4f and S2 = %.4f (Figure 12, left)\n%s\n"):format(
    LONGEST, two.first[1], two.first[2], model:sobol()))
figures.save("pronzato_g_design", surro.plot.contour(model))

local merged = { "sobol_optimal", n = 20, search = "measure", points = points, preset = "paper" }
print(("Second stage: a measure on %d points, merged to %d (Figure 12, right: 20 and 14)"):format(
    #surro.design_measure(first, { n = 20, candidates = candidates }).points,
    #surro.extend(two.inputs, start, merged, first)))
print(("Before any run: a measure on %d points, merged to %d (Figure 13: 44 and 18)"):format(
    #surro.design_measure(two.inputs, { n = 20, candidates = candidates, prior = SMALL }).points,
    #surro.design(two.inputs, merged)))

print(("\n10 inputs and 512 runs, over %d Latin hypercubes: the median largest error (Figure 14)"):format(DESIGNS))
for _, spec in ipairs { { "blm", preset = "paper" }, { "pce", degree = 3, q = 1, selector = "all" } } do
    local errors, covered = {}, 0
    for seed = 1, DESIGNS do
        local x = surro.design(ten.inputs, { "lhs", n = 512, centred = true, seed = seed })
        local indices = surro.fit(x, surro.evaluate(g, x), spec, ten.inputs):sobol()
        errors[seed] = 0
        for _, kind in ipairs { "first", "total" } do
            for k, truth in ipairs(ten[kind]) do
                local interval = indices.first_interval and indices[kind .. "_interval"][k]
                errors[seed] = math.max(errors[seed], math.abs(indices[kind][k] - truth))
                covered = covered + (interval and interval.low <= truth and truth <= interval.high and 1 or 0)
            end
        end
    end
    print(("  %s %.4f"):format(spec[1], median(errors))
        .. (spec.preset and (", with %.1f%% covered"):format(100 * covered / (20 * DESIGNS)) or ""))
end
