local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

-- The first output is a standard normal variable, and the second is 10 more.
local normal = runs.fit({ inputs = { "normal", "normal" },
    f = function(x) return 0.6 * x[1] + 0.8 * x[2], 10 + x[1] end }, 20, 1, "pce")
local law = surro.inputs { "normal" }

local function cdf(z)
    return law:cdf { z }:get(1, 1)
end

local function covers(interval, truth)
    return interval.low <= truth and truth <= interval.high and 1 or 0
end

tap.test("quantiles are SciPy's", function()
    local reference = system.reference("normal")
    local quantiles, intervals = normal:quantiles { table.unpack(reference.p, 4, 8) }
    tap.near(quantiles, { table.unpack(reference.quantiles, 4, 8) }, 0.01)
    tap.between(intervals[2].high - intervals[2].low, 1e-5, 0.01)
    tap.near(normal:quantiles({ 0.5 }, { output = "y2", n = 4096 }), 10, 0.01)
end)

tap.test("probabilities are the normal law's, above and below", function()
    tap.near(normal:probability(1), cdf(-1), 1e-3)
    tap.near(normal:probability(9, { below = true, output = 2 }), cdf(-1), 1e-4)
    tap.near(normal:probability(3.3) / cdf(-3.3), 1, 0.1)
    tap.equal(#tap.notes, 0)
end)

tap.test("95% intervals cover at least about that often, in the middle and in the tails", function()
    for _, z in ipairs { -2.5, 0.3, 1.5, 2.5 } do
        local of_probability, of_quantile = 0, 0
        for seed = 1, 100 do
            local options = { n = 2048, seed = seed }
            of_probability = of_probability + covers(select(2, normal:probability(z, options)), cdf(-z))
            of_quantile = of_quantile + covers(select(2, normal:quantiles({ cdf(z) }, options))[1], z)
        end
        tap.between({ of_probability, of_quantile }, 88, 100)
    end
end)

tap.test("a probability too small to see is bounded, and said to be", function()
    local probability, interval = normal:probability(7, { n = 10000 })
    -- With no hits, the 97.5% limit of a Poisson mean is -log(0.025).
    tap.near({ probability, interval.low, interval.high * 10000 }, { 0, 0, -math.log(0.025) }, 0.03)
    tap.noted("0 of 10000 points are above 7", "under 0.00037")
    probability, interval = normal:probability(7, { n = 10000, below = true })
    tap.near({ probability, interval.low, interval.high }, { 1, 1 + math.log(0.025) / 10000, 1 }, 3e-6)
    tap.noted("over 1 - 0.00037")
end)

tap.test("a seed fixes the result", function()
    tap.equal(normal:probability(1, { n = 999, seed = 4 }), normal:probability(1, { n = 999, seed = 4 }))
    assert(normal:quantiles({ 0.3 }, { n = 999, seed = 4 })[1] ~= normal:quantiles({ 0.3 }, { n = 999 })[1])
end)

tap.test("a constant output has one quantile, and does not pass its own value", function()
    local constant = surro.fit({ 1, 2, 3 }, { 5, 5, 5 }, "kriging")
    tap.near({ constant:quantiles({ 0.2 }, { n = 64 }) }, { 5, 5, 5 }, 0)
    tap.equal(constant:probability(5, { n = 64 }), 0)
end)

tap.test("wrong requests are refused", function()
    tap.fails("a tail of 1e-06 is too thin for 1048576 points: it needs 'n' of 10000000", normal.quantiles, normal,
        { 0.5, 1 - 1e-6 })
    tap.fails("and the limit is", normal.quantiles, normal, { 1e-300 })
    tap.fails("probability 2 must be a number strictly between 0 and 1, not 95", normal.quantiles, normal, { 0.5, 95 })
    tap.fails("must be an array", normal.quantiles, normal, 0.5)
    tap.fails("not NaN", normal.probability, normal, 0 / 0)
    tap.fails("the threshold must be a number", normal.probability, normal, "3")
    tap.fails("'n' can be up to", normal.probability, normal, 3, { n = 1e12 })
    tap.fails("unknown output 'z'", normal.probability, normal, 3, { output = "z" })
end)

tap.done()
