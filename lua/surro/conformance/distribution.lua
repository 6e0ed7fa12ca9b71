local expect = require "surro.conformance.expect"
local quadrature = require "surro.conformance.quadrature"
local samples = require "surro.conformance.samples"
local surro = require "surro"

local NODES = 6000

local p, weights = quadrature.rule(NODES)

---@param values number[]
---@return number[] # the mean and the standard deviation
local function moments(values)
    local mean, variance = 0, 0
    for i, value in ipairs(values) do
        mean = mean + weights[i] * value
    end
    for i, value in ipairs(values) do
        variance = variance + weights[i] * (value - mean) ^ 2
    end
    return { mean, math.sqrt(variance) }
end

---@param inputs surro.Inputs
---@param check conformance.Check
local function check_density(inputs, check)
    check("the pdf is the slope of the cdf, or infinite at a jump", function()
        local at, scale = inputs:quantile { 0.11, 0.37, 0.52, 0.83 }, { inputs[1].sd / 100 }
        local slopes = samples.differences(function(moved) return inputs:cdf(moved):column(1) end, at, scale)
        for i, density in ipairs(inputs:pdf(at):column(1)) do
            local slope = slopes:get(i, 1)
            expect.near(density * scale[1], slope > 1 and math.huge or slope, 1e-5 * slope)
        end
        expect.near(inputs:pdf { -1e300, 1e300 }, { 0, 0 }, 0)
    end)
end

---An expansion reads its moments from its coefficients, which is right only in an orthonormal basis.
---@param inputs surro.Inputs
---@param x number[] the quantiles of the rule
---@param check conformance.Check
local function check_default_basis(inputs, x, check)
    local runs = inputs:quantile(samples.array(40, function(i) return (i - 0.5) / 40 end))
    local distinct, seen = 0, {}
    local y = samples.array(#runs, function(i)
        local value = runs:get(i, 1)
        distinct, seen[value] = distinct + (seen[value] and 0 or 1), true
        return math.sin(2 * distinct)
    end)
    if distinct < 5 then
        return
    end
    check("its default basis is orthonormal", function()
        local model = surro.fit(runs, y, { "pce", degree = 3, selector = "all" }, inputs)
        local exact = model:moments()
        expect.near({ exact.mean, exact.sd }, moments(model:predict(x):column(1)), 0.01 * exact.sd)
    end)
end

---@param inputs surro.Inputs
---@param check conformance.Check
local function check_law(inputs, check)
    local law, x = inputs[1], inputs:quantile(p):column(1)
    local round_off = 1e-12 * (law.sd + math.abs(law.mean))

    check("quantiles rise from one end of the support to the other", function()
        expect.near(inputs:quantile { 0, 1 }, { law.lower, law.upper }, 1e-12 * law.sd)
        for i = 1, NODES do
            expect.between(x[i], (x[i - 1] or law.lower) - round_off, law.upper, "quantile")
        end
    end)

    check("the cdf undoes the quantile, and is 0 and 1 far outside", function()
        local even = samples.array(2000, function(i) return (i - 0.5) / 2000 end)
        local points = inputs:quantile(even)
        local back = inputs:cdf(points):column(1)
        expect.near(inputs:quantile(back), points, 1e-7 * law.sd, "quantile of cdf")
        for i, probability in ipairs(even) do
            expect.between(back[i], probability - 1e-9, 1, "cdf of quantile")
        end
        expect.near(inputs:cdf { -1e300, 1e300 }, { 0, 1 }, 0)
    end)

    check("mean and sd are those of the quantiles", function()
        expect.near(moments(x), { law.mean, law.sd }, 0.01 * law.sd + round_off)
    end)

    if law.sd > 0 then
        check_density(inputs, check)
        check_default_basis(inputs, x, check)
    end
end

---@param whole surro.Inputs
---@param bounds number[]
---@param check conformance.Check
local function check_bounded(whole, bounds, check)
    local spec = whole[1].spec
    spec.bounds = bounds
    local inputs = surro.inputs { spec }
    ---@type conformance.Check
    local function check_within(name, body)
        check(("within %g to %g, %s"):format(bounds[1], bounds[2], name), body)
    end
    check_law(inputs, check_within)
    check_within("the cdf is the whole law's, rescaled", function()
        local ends = whole:cdf { bounds[1] - 1e-12 * whole[1].sd, math.min(bounds[2], 1e300) }:column(1)
        local at = inputs:quantile { 0.1, 0.5, 0.9 }
        for i, probability in ipairs(whole:cdf(at):column(1)) do
            expect.near(inputs:cdf(at):get(i, 1), (probability - ends[1]) / (ends[2] - ends[1]), 1e-7)
        end
    end)
end

---@param spec table
---@param check conformance.Check
return function(spec, check)
    local inputs = surro.inputs { spec }
    check_law(inputs, check)
    local low, high = table.unpack(inputs:quantile { 0.23, 0.81 }:column(1))
    if low < high and not spec.bounds then
        check_bounded(inputs, { low, high }, check)
        check_bounded(inputs, { low, math.huge }, check)
    end
end
