-- Test functions with their exact variance and Sobol' indices, from the structure that gives them.
local inputs = require "surro.inputs"

---@class exact.Effect
---@field [integer] integer the inputs that act together
---@field variance number

local exact = {}

---@param law table of every input
---@param count integer
---@return surro.Inputs
local function alike(law, count)
    local laws = {}
    for k = 1, count do
        laws[k] = law
    end
    return inputs.new(laws)
end

---Divides the partial variances in `first` and `total` by the whole.
---@param case surro.TestFunction
---@return surro.TestFunction
local function normalised(case)
    for k = 1, #case.first do
        case.first[k], case.total[k] = case.first[k] / case.variance, case.total[k] / case.variance
    end
    return case
end

---A function that is its mean plus uncorrelated effects.
---@param sum { law: table, count: integer, f: function, mean: number, effects: exact.Effect[] }
---@return surro.TestFunction
function exact.sum(sum)
    local case = { inputs = alike(sum.law, sum.count), f = sum.f, mean = sum.mean }
    case.variance, case.first, case.total = 0, {}, {}
    for k = 1, sum.count do
        case.first[k], case.total[k] = 0, 0
    end
    for _, effect in ipairs(sum.effects) do
        case.variance = case.variance + effect.variance
        for _, k in ipairs(effect) do
            case.first[k] = case.first[k] + (#effect == 1 and effect.variance or 0)
            case.total[k] = case.total[k] + effect.variance
        end
    end
    return normalised(case)
end

---A function that is the product of one factor for each input.
---@param law table of every input
---@param factors { f: (fun(x: number): number), mean: number, variance: number }[] no mean may be 0
---@return surro.TestFunction
function exact.product(law, factors)
    local mean, mean_square, first, total = 1, 1, {}, {}
    for _, factor in ipairs(factors) do
        mean, mean_square = mean * factor.mean, mean_square * (factor.mean ^ 2 + factor.variance)
    end
    for k, factor in ipairs(factors) do
        first[k] = factor.variance * (mean / factor.mean) ^ 2
        total[k] = factor.variance * mean_square / (factor.mean ^ 2 + factor.variance)
    end
    ---@param x number[]
    ---@return number
    local function f(x)
        local product = 1
        for k, factor in ipairs(factors) do
            product = product * factor.f(x[k])
        end
        return product
    end
    local case = { inputs = alike(law, #factors), f = f, mean = mean }
    case.variance, case.first, case.total = mean_square - mean ^ 2, first, total
    return normalised(case)
end

return exact
