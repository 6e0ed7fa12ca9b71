-- The slots of a distribution in Lua. All follows from its quantile function, where the user gives no more.
local format = require "surro.format"
local results = require "surro.register.results"

-- The tanh-sinh rule on the probabilities, as far out as 1 - p can tell.
local STEPS, REACH = 64, 3.1
-- The share of the variance that the last 1e-12 of a tail may hold.
local TAIL, HEAVY = 1e-12, 1e-2
local TRIED = { 0.001, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999 }

---@param f function
---@param at number
---@param options table
---@return number
local function call(f, at, options)
    local value = f(at, options)
    if type(value) ~= "number" or value ~= value then
        results.refuse(f, "gave %s at %s, not a number", value ~= value and "nan" or type(value), format.exact(at))
    end
    return value
end

---@param odds number as their logarithm
---@return number
local function probability(odds)
    return 1 / (1 + math.exp(-odds))
end

---By bisection on the log-odds, which keeps the digits of a small probability.
---@param quantile function
---@param x number
---@param options table
---@return number
local function cdf_from(quantile, x, options)
    local low, high = -700, 37
    for _ = 1, 60 do
        local middle = (low + high) / 2
        if call(quantile, probability(middle), options) <= x then
            low = middle
        else
            high = middle
        end
    end
    return low > 35 and 1 or low == -700 and 0 or probability(low) -- as far as a probability can tell
end

---The reciprocal of the quantile's slope.
---@param quantile function
---@param p number
---@param options table
---@return number
local function pdf_from(quantile, p, options)
    local step = math.max(1e-5 * math.min(p, 1 - p), 1e-10) -- 1 - p may have lost the rest
    local low, high = math.max(p - step, 0), math.min(p + step, 1)
    return (high - low) / (call(quantile, high, options) - call(quantile, low, options))
end

---@param quantile function
---@param options table
---@return number mean
---@return number sd infinite if a tail is too heavy
local function moments(quantile, options)
    local centre, sum, first, second, far = call(quantile, 0.5, options), 0, 0, 0, 0
    for i = -math.floor(STEPS * REACH), math.floor(STEPS * REACH) do
        local growth = math.exp(i / STEPS)
        local p = probability(math.pi * (growth - 1 / growth) / 2)
        local weight, offset = (growth + 1 / growth) * p * (1 - p), call(quantile, p, options) - centre
        sum, first, second = sum + weight, first + weight * offset, second + weight * offset ^ 2
        far = far + (math.min(p, 1 - p) < TAIL and weight * offset ^ 2 or 0)
    end
    return centre + first / sum, far < HEAVY * second and math.sqrt(second / sum - (first / sum) ^ 2) or math.huge
end

---Designs come from the quantile and bases from the cdf, so a disagreement would go unseen.
---@param definition table
---@param options table
local function check(definition, options)
    local quantile, before = definition.quantile, -math.huge
    for _, p in ipairs(TRIED) do
        local x = call(quantile, p, options)
        local back = definition.cdf and call(definition.cdf, x, options) or p
        local slope = pdf_from(quantile, p, options)
        local density = definition.pdf and call(definition.pdf, x, options) or slope
        if x <= before or not (slope > 0 and slope < math.huge) then
            results.refuse(quantile, "does not rise at %g; a distribution in Lua is continuous", p)
        elseif math.abs(back - p) > 1e-4 then
            results.refuse(definition.cdf, "gave %g at the quantile of %g", back, p)
        elseif math.abs(density - slope) > 0.5 * slope and p ~= 0.5 then
            results.refuse(definition.pdf, "gave %g at %g, where the quantile's slope says %g", density, x, slope)
        end
        before = x
    end
end

---@param definition table
---@param options table
---@return number[] the ends of the support, the mean and the sd
local function init(definition, options)
    check(definition, options)
    return { call(definition.quantile, 0, options), call(definition.quantile, 1, options),
        moments(definition.quantile, options) }
end

---@param definition table
---@param slot "pdf"|"cdf"|"quantile"
---@param at number inside the support, or between 0 and 1
---@param options table
---@return number
local function value_at(definition, slot, at, options)
    if definition[slot] then
        return call(definition[slot], at, options)
    elseif slot == "cdf" then
        return cdf_from(definition.quantile, at, options)
    end
    return pdf_from(definition.quantile, value_at(definition, "cdf", at, options), options)
end

---The user's functions never see a point outside the support.
---@param definition table
---@return function
return function(definition)
    return function(options, slot, values, lower, upper)
        if slot == "init" then
            return init(definition, options)
        end
        for i, at in ipairs(values) do
            local is_outside = slot == "cdf" and (at <= lower or at >= upper)
                or slot == "pdf" and (at < lower or at > upper or math.abs(at) == math.huge)
            values[i] = at ~= at and at or is_outside and (slot == "cdf" and at >= upper and 1 or 0)
                or value_at(definition, slot, slot == "quantile" and math.max(math.min(at, 1), 0) or at, options)
        end
        return values
    end
end
