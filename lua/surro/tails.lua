-- Quantiles of a model's output, and its probability of passing a threshold, under the inputs' laws.
-- The points are independently scrambled Sobol' sequences, whose scatter gives the intervals.
local arguments = require "surro.arguments"
local core = require "surro.core"
local indices = require "surro.indices"
local notes = require "surro.notes"

local tails = {}

local REPLICATES, CHUNK = 8, 1 << 14
local STUDENT_975, NORMAL_975 = 2.364624, 1.959964 -- the first with REPLICATES - 1 degrees of freedom
-- Points in all: to start with, at most unless told, and at most.
local USUAL_POINTS, MOST_UNASKED, MOST_SORTED, MOST_COUNTED = 1 << 16, 1 << 20, 10000000, 1000000000
-- Points in a tail: to aim for, and to say anything by.
local ENOUGH, FEWEST = 100, 10

---@class tails.Sampling
---@field model surro.Model
---@field output surro.Column
---@field seed integer
---@field size integer? the points of one replicate, if the user has set them

---@param model surro.Model
---@param options table
---@param most integer
---@return tails.Sampling
local function sampling_of(model, options, most)
    if model.stochastic and not options.output then
        arguments.fail("this model has a trajectory for each seed: name one with 'output', "
            .. "or ask model:distribution for the law at given points")
    end
    local n = options.n ~= nil and arguments.whole(options.n, 64, "n") or nil
    if n and n > most then
        arguments.fail("'n' can be up to %d, not %d", most, n)
    end
    return { model = model, output = options.output or 1, seed = arguments.whole(options.seed or 0, 0, "seed"),
        size = n and (n + REPLICATES - 1) // REPLICATES }
end

---Calls `visit` with the predictions, in chunks, at points `first` + 1 to `last` of each replicate.
---@param sampling tails.Sampling
---@param first integer
---@param last integer
---@param visit fun(replicate: integer, values: number[])
local function predict(sampling, first, last, visit)
    local inputs = sampling.model.inputs
    for replicate = 1, REPLICATES do
        local seed = (sampling.seed * REPLICATES + replicate) % (1 << 53)
        for skip = first, last - 1, CHUNK do
            local x = core.design(inputs, { "sobol", n = math.min(CHUNK, last - skip), skip = skip, seed = seed })
            visit(replicate, core.predict(sampling.model, sampling.output, x):column(1))
        end
    end
end

---The 95% limits of the mean of a Poisson count, by Byar's approximation.
---@param count integer
---@return number low
---@return number high
local function count_limits(count)
    ---@param k integer
    ---@param z number
    ---@return number
    local function limit(k, z)
        return k == 0 and 0 or k * (1 - 1 / (9 * k) + z / (3 * math.sqrt(k))) ^ 3
    end
    return limit(count, -NORMAL_975), limit(count + 1, NORMAL_975)
end

---@param counts number[]
---@return number
local function sum(counts)
    local total = 0
    for _, count in ipairs(counts) do
        total = total + count
    end
    return total
end

---The 95% limits of the hits to expect among n points. A few hits, or a few misses, show too little
---scatter to go by, so they count as independent events; and replicates may agree by chance.
---@param hits integer[] one a replicate
---@param n integer
---@return number low
---@return number high
local function hit_limits(hits, n)
    local total, squares = sum(hits), 0
    local rarer = math.min(total, n - total)
    if rarer < ENOUGH then
        local low, high = count_limits(rarer)
        return rarer == total and low or n - high, rarer == total and high or n - low
    end
    for _, count in ipairs(hits) do
        squares = squares + (count - total / REPLICATES) ^ 2
    end
    local half = math.max(STUDENT_975 * math.sqrt(squares * REPLICATES / (REPLICATES - 1)), 3)
    return math.max(total - half, 0), math.min(total + half, n)
end

---@param values number[]
---@param threshold number
---@param below boolean
---@return integer
local function count_passing(values, threshold, below)
    local sign, count = below and -1 or 1, 0
    for i = 1, #values do
        count = sign * values[i] > sign * threshold and count + 1 or count
    end
    return count
end

---Without a given size, goes on while either side of the threshold has few points.
---@param sampling tails.Sampling
---@param threshold number
---@param below boolean
---@return integer[] hits one a replicate
---@return integer n
local function count_hits(sampling, threshold, below)
    local hits, size = {}, 0
    repeat
        local last = sampling.size or math.max(USUAL_POINTS // REPLICATES, 2 * size)
        predict(sampling, size, last, function(replicate, values)
            hits[replicate] = (hits[replicate] or 0) + count_passing(values, threshold, below)
        end)
        size = last
        local n = size * REPLICATES
    until sampling.size or n >= MOST_UNASKED or math.min(sum(hits), n - sum(hits)) >= ENOUGH
    return hits, size * REPLICATES
end

---The probability that one output is above the threshold, or with `below = true` under it.
---@param self surro.Model
---@param threshold number
---@param options { below: boolean?, n: integer?, seed: integer?, output: surro.Column? }?
---@return number probability
---@return surro.Interval interval 95%, for the sampling alone
function tails.probability(self, threshold, options)
    arguments.self(self, "model", "probability")
    options = arguments.options(options, { "below", "n", "seed", "output" })
    if arguments.expect(threshold, "number", "the threshold") ~= threshold then
        arguments.fail("the threshold must be a number, not NaN")
    end
    local below = arguments.expect(options.below or false, "boolean", "'below'")
    local hits, n = count_hits(sampling_of(self, options, MOST_COUNTED), threshold, below)
    local total, low, high = sum(hits), hit_limits(hits, n)
    if math.min(total, n - total) < FEWEST then
        local rare = total < FEWEST
        notes.give(("%d of %d points are %s %g, so all that is known is that the probability is %s%.2g; "
            .. "a larger 'n' tells more"):format(total, n, below and "below" or "above", threshold,
            rare and "under " or "over 1 - ", (rare and high or n - low) / n))
    end
    return total / n, indices.interval(low / n, high / n)
end

---@param probabilities any
---@return number tail the least probability on either side of any of them
local function thinnest_tail(probabilities)
    if type(probabilities) ~= "table" or #probabilities == 0 then
        arguments.fail("the probabilities must be an array, as in model:quantiles { 0.05, 0.5, 0.95 }")
    end
    local tail = 0.5
    for i = 1, #probabilities do
        local p = probabilities[i]
        local inside = type(p) == "number" and p > 0 and p < 1
        if not inside then
            arguments.fail("probability %d must be a number strictly between 0 and 1, not %s", i, tostring(p))
        end
        tail = math.min(tail, p, 1 - p)
    end
    return tail
end

---@param sampling tails.Sampling
---@param tail number
---@return integer size the points of one replicate
local function size_for_tail(sampling, tail)
    local n = sampling.size and sampling.size * REPLICATES or USUAL_POINTS
    while not sampling.size and n < MOST_UNASKED and n * tail < ENOUGH do
        n = 2 * n
    end
    local needed = FEWEST / tail * (1 - 1e-9) -- 1 - p is rounded
    if n < needed then
        arguments.fail("a tail of %g is too thin for %d points: it needs 'n' of %.0f or more%s", tail, n,
            math.ceil(needed), needed > MOST_SORTED and ", and the limit is " .. MOST_SORTED or "")
    end
    return n // REPLICATES
end

---The value that so many of the sorted values are below; each stands in the middle of its share.
---@param sorted number[]
---@param count number
---@return number
local function value_above(sorted, count)
    local place = math.min(math.max(count + 0.5, 1), #sorted)
    local i = math.floor(place)
    return sorted[i] + (place - i) * ((sorted[i + 1] or sorted[i]) - sorted[i])
end

---The interval of the count under a quantile, carried over to the values.
---@param replicates number[][]
---@param sorted number[] all their values
---@param count number
---@return surro.Interval
local function quantile_interval(replicates, sorted, count)
    local quantile, hits = value_above(sorted, count), {}
    for r, values in ipairs(replicates) do
        hits[r] = count_passing(values, quantile, true)
    end
    local low, high = hit_limits(hits, #sorted)
    local reach = math.max(sum(hits) - low, high - sum(hits))
    return indices.interval(value_above(sorted, count - reach), value_above(sorted, count + reach))
end

---The values that one output stays under with these probabilities.
---@param self surro.Model
---@param probabilities number[]
---@param options { n: integer?, seed: integer?, output: surro.Column? }?
---@return number[] quantiles
---@return surro.Interval[] intervals 95%, for the sampling alone
function tails.quantiles(self, probabilities, options)
    arguments.self(self, "model", "quantiles")
    local sampling = sampling_of(self, arguments.options(options, { "n", "seed", "output" }), MOST_SORTED)
    local replicates, sorted, quantiles, intervals = {}, {}, {}, {}
    predict(sampling, 0, size_for_tail(sampling, thinnest_tail(probabilities)), function(r, values)
        replicates[r] = replicates[r] or {}
        table.move(values, 1, #values, #replicates[r] + 1, replicates[r])
        table.move(values, 1, #values, #sorted + 1, sorted)
    end)
    table.sort(sorted)
    for i, p in ipairs(probabilities) do
        quantiles[i] = value_above(sorted, p * #sorted)
        intervals[i] = quantile_interval(replicates, sorted, p * #sorted)
    end
    return quantiles, intervals
end

return tails
