-- Morris (1991), with the fixed coefficients of Schöbi et al. (50): a sum of products of one w for
-- each input.
local exact = require "surro.functions.exact"

local COUNT = 20

local STRAIGHT = { w = function(x) return 2 * x - 1 end, mean = 0, sd = math.sqrt(1 / 3) }
local BENT = {
    w = function(x) return 1.2 - 0.22 / (x + 0.1) end,
    mean = 1.2 - 0.22 * math.log(11),
    sd = 0.22 * math.sqrt(100 / 11 - math.log(11) ^ 2),
}

local shapes, terms = {}, { { 1, 2, 3, 4, beta = 5 } }
for i = 1, COUNT do
    shapes[i] = (i == 3 or i == 5 or i == 7) and BENT or STRAIGHT
    terms[#terms + 1] = { i, beta = i <= 10 and 20 or (-1) ^ i }
    for j = i + 1, COUNT do
        terms[#terms + 1] = { i, j, beta = j <= 6 and -15 or (-1) ^ (i + j) }
        for k = j + 1, 5 do
            terms[#terms + 1] = { i, j, k, beta = -10 }
        end
    end
end

---@param x number[]
---@return number
local function f(x)
    local w, sum = {}, 0
    for k, shape in ipairs(shapes) do
        w[k] = shape.w(x[k])
    end
    for _, term in ipairs(terms) do
        local product = term.beta
        for i = 1, #term do
            product = product * w[term[i]]
        end
        sum = sum + product
    end
    return sum
end

local effects, by_inputs = {}, {}

---With w = mean + sd z, multiplies a term out into products of z, which are orthonormal.
---@param term integer[]
---@param position integer of the next input in the term
---@param coefficient number
---@param ... integer the inputs whose z was taken
local function expand(term, position, coefficient, ...)
    local k = term[position]
    if k then
        expand(term, position + 1, coefficient * shapes[k].mean, ...)
        return expand(term, position + 1, coefficient * shapes[k].sd, k, ...)
    end
    local key = table.concat({ ... }, " ")
    if not by_inputs[key] then
        by_inputs[key] = { coefficient = 0, ... }
        effects[#effects + 1] = key ~= "" and by_inputs[key] or nil
    end
    local effect = by_inputs[key]
    effect.coefficient = effect.coefficient + coefficient
    effect.variance = effect.coefficient ^ 2
end

for _, term in ipairs(terms) do
    expand(term, 1, term.beta)
end

local mean = by_inputs[""].coefficient
return exact.sum { law = { "uniform", min = 0, max = 1 }, count = COUNT, f = f, mean = mean, effects = effects }
