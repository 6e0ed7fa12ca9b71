-- Test functions of many sorts, each { name, inputs, f }: smooth, skewed, kinked, oscillating, and with long tails.
local sin, cos, exp, log, sqrt, abs, pi = math.sin, math.cos, math.exp, math.log, math.sqrt, math.abs, math.pi

local function alike(count, law)
    local laws = {}
    for k = 1, count do
        laws[k] = law or "uniform"
    end
    return laws
end

local function ranges(...)
    local laws = {}
    for k, range in ipairs { ... } do
        laws[k] = { "uniform", min = range[1], max = range[2] }
    end
    return laws
end

local function bundled(name)
    return { name, surro.functions[name].inputs, surro.functions[name].f }
end

local LOGNORMAL = { "lognormal", log_mean = 0, log_sd = 0.5 }

local simulators = {
    bundled "ishigami",
    bundled "borehole",
    bundled "rosenbrock",
    bundled "front",
    { "friedman", alike(5), function(x)
        return 10 * sin(pi * x[1] * x[2]) + 20 * (x[3] - 0.5) ^ 2 + 10 * x[4] + 5 * x[5]
    end },
    { "additive", alike(5), function(x)
        return exp(x[1]) + sin(3 * x[2]) + x[3] ^ 2 + sqrt(1 + x[4]) + 1 / (1 + x[5])
    end },
    { "corner_peak", alike(3), function(x) return (1 + 2 * x[1] + 1.5 * x[2] + x[3]) ^ -4 end },
    { "exponential", alike(4), function(x) return exp(5 * x[1] + 3 * x[2] * x[3] - 2 * x[4]) end },
    { "hinge", alike(3), function(x) return math.max(0, x[1] + x[2] - 1.1) + 0.1 * x[3] end },
    { "g_function", alike(4), function(x)
        return abs(4 * x[1] - 2) * (abs(4 * x[2] - 2) + 1) / 2 * (abs(4 * x[3] - 2) + 4.5) / 5.5
            * (abs(4 * x[4] - 2) + 9) / 10
    end },
    { "oscillatory", alike(4), function(x) return cos(1 + 3 * x[1] + 2 * x[2] + 1.5 * x[3] + 0.5 * x[4]) end },
    { "bump", alike(3), function(x)
        return exp(-9 * (x[1] - 0.4) ^ 2 - 6 * (x[2] - 0.6) ^ 2 - 2 * (x[3] - 0.5) ^ 2)
    end },
    { "damped_wave", ranges({ 0.1, 1 }, { 1, 4 }, { 1, 2 }, { 0, 3 }),
        function(x) return x[3] * exp(-x[1] * x[4]) * cos(x[2] * x[4]) end },
    { "branin", ranges({ -5, 10 }, { 0, 15 }), function(x)
        return (x[2] - 5.1 / (4 * pi ^ 2) * x[1] ^ 2 + 5 / pi * x[1] - 6) ^ 2 + 10 * (1 - 1 / (8 * pi)) * cos(x[1]) + 10
    end },
    { "step", alike(3), function(x) return (x[1] + 0.5 * x[2] > 0.9 and 1 or 0) + x[3] ^ 2 + 0.5 * x[2] end },
    { "cantilever", ranges({ 2.5e7, 3.3e7 }, { 300, 700 }, { 800, 1200 }, { 2, 4 }, { 2, 4 }),
        function(x) return 4e6 / (x[1] * x[4] * x[5]) * sqrt((x[3] / x[5] ^ 2) ^ 2 + (x[2] / x[4] ^ 2) ^ 2) end },
    { "four_branch", alike(2, "normal"), function(x)
        return math.min(3 + 0.1 * (x[1] - x[2]) ^ 2 - abs(x[1] + x[2]) / sqrt(2), 6 / sqrt(2) - abs(x[1] - x[2]))
    end },
    { "power_law", alike(4, LOGNORMAL), function(x) return x[1] * x[2] / (x[3] * sqrt(x[4])) end },
    { "saturation", alike(6, "normal"), function(x)
        return 1 / (1 + exp(-x[1] - 0.7 * x[2] + 0.4 * x[3])) + 0.05 * x[4] * x[5] + 0.03 * x[6]
    end },
    { "decades", { { "loguniform", min = 1e-3, max = 1 }, { "uniform", min = 1, max = 2 }, "uniform" },
        function(x) return x[2] * log(1 + x[3] + 1 / x[1]) end },
}

for i, entry in ipairs(simulators) do
    simulators[i] = { name = entry[1], inputs = surro.inputs(entry[2]), f = entry[3] }
    simulators[entry[1]] = simulators[i]
end

return simulators
