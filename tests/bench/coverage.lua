-- Accuracy and coverage of the default "blm" over Latin hypercubes: the median of the largest error in
-- a first-order or total index, and the share of their 95% intervals that hold the truth.
--     shell/run tests/bench/coverage.lua [DESIGNS [CASE...]]
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local exact = require "surro.functions.exact"
local format = require "surro.format"
local pronzato = require "support.pronzato"
local runs = require "support.runs"

local function exponential(rates)
    return exact.product("uniform", runs.array(#rates, function(k)
        local a = rates[k]
        local mean = (math.exp(a) - 1) / a
        return { f = function(x) return math.exp(a * x) end, mean = mean,
            variance = (math.exp(2 * a) - 1) / (2 * a) - mean ^ 2 }
    end))
end

local function peak(sharpness)
    return exact.product("uniform", runs.array(#sharpness, function(k)
        local c = sharpness[k]
        local mean = 2 * math.atan(c / 2) / c
        return { f = function(x) return 1 / (1 + (c * (x - 0.5)) ^ 2) end, mean = mean,
            variance = (mean + 1 / (1 + c ^ 2 / 4)) / 2 - mean ^ 2 }
    end))
end

-- Pronzato's designs: the best of 100 centred Latin hypercubes, by the sum over the points of the distance to the
-- nearest other to the power -20.
local function spread_design(case, n, seed)
    local best, least = nil, math.huge
    for trial = 1, 100 do
        local x = surro.design(case.inputs, { "lhs", n = n, centred = true, seed = 100 * seed + trial })
        local u, sum = case.inputs:cdf(x), 0
        local rows = runs.array(n, function(i) return u:row(i) end)
        for _, a in ipairs(rows) do
            local nearest = math.huge
            for _, b in ipairs(rows) do
                local squares = 0
                for k = 1, #a do
                    squares = squares + (a[k] - b[k]) ^ 2
                end
                nearest = a ~= b and squares < nearest and squares or nearest
            end
            sum = sum + nearest ^ -10
        end
        best, least = sum < least and x or best, math.min(sum, least)
    end
    return best
end

local CASES = {
    { "ishigami-spread", surro.functions.ishigami, 128, spread_design },
    { "ishigami", surro.functions.ishigami, 128 },
    { "g10", pronzato.g(10), 512 },
    { "ishigami", surro.functions.ishigami, 64 },
    { "ishigami", surro.functions.ishigami, 256 },
    { "g4", pronzato.g { 0, 1, 4.5, 9 }, 80 },
    { "exponential5", exponential { 2, 1.5, 1, 0.5, 0.2 }, 60 },
    { "peak4", peak { 6, 4, 3, 2 }, 100 },
    { "rosenbrock", surro.functions.rosenbrock, 40 },
}

-- The largest error, the share of intervals that cover, and their mean width. An index with no term
-- counts as 0, with no interval.
local function score(case, found)
    local largest, covered, width, count = 0, 0, 0, 2 * #case.first
    for _, kind in ipairs { "first", "total" } do
        for k, truth in ipairs(case[kind]) do
            local interval = found[kind .. "_interval"][k] or { low = 0, high = 0 }
            largest = math.max(largest, math.abs((found[kind][k] or 0) - truth))
            covered = covered + (interval.low <= truth and truth <= interval.high and 1 or 0)
            width = width + interval.high - interval.low
        end
    end
    return largest, covered / count, width / count
end

local function study(case, n, designs, design)
    local errors, plain, calibrated, width = {}, 0, 0, 0
    for seed = 1, designs do
        local x = design and design(case, n, seed) or runs.of(case, n, seed)
        local model = surro.fit(x, surro.evaluate(case.f, x), "blm", case.inputs)
        local largest, covered, mean_width = score(case, model:sobol())
        errors[seed], calibrated, width = largest, calibrated + covered, width + mean_width
        plain = plain + select(2, score(case, model:sobol { calibrate = false }))
    end
    return ("%.4f"):format(runs.median(errors)), ("%.1f%%"):format(100 * plain / designs),
        ("%.1f%%"):format(100 * calibrated / designs), ("%.4f"):format(width / designs)
end

local designs, wanted = tonumber(arg[1] or 30), " " .. table.concat(arg, " ", 2) .. " "
local rows = { { "case", "runs", "largest error", "plain coverage", "calibrated", "mean width" } }
for _, line in ipairs(CASES) do
    local name, case, n, design = table.unpack(line)
    if #arg < 2 or wanted:find(" " .. name .. " ", 1, true) then
        rows[#rows + 1] = { name, tostring(n), study(case, n, designs, design) }
    end
end
print(format.table(rows, "lr"))
