-- The time and memory of a kl model of the toy process of Azzi et al. (2018).
--     shell/run tests/bench/stochastic.lua [POINTS [SEEDS]]
-- It fails if the fit takes over 3 s, or if its memory would hold a matrix of seeds by seeds.
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local format = require "surro.format"
local usage = require "support.usage"
local process = dofile(arg[0]:gsub("[^/]*$", "", 1) .. "../../examples/papers/azzi/process.lua")

local POINTS, SEEDS, MOST_SECONDS = tonumber(arg[1]) or 200, tonumber(arg[2]) or 10000, 3

local rows = { { "step", "seconds", "of CPU", "peak MB" } }
local function timed(step, f, ...)
    local start, cpu = usage.wall_clock(), os.clock()
    local result = f(...)
    local seconds = usage.wall_clock() - start
    rows[#rows + 1] = { step, ("%.2f"):format(seconds), ("%.2f"):format(os.clock() - cpu),
        ("%.0f"):format(1024 * usage.peak_kibibytes() / 1e6) }
    return result, seconds
end

local x, y = process.runs("lhs", POINTS, SEEDS, 1)
local before = usage.peak_kibibytes()
local model, seconds = timed("fit", surro.fit, x, y, "kl", process.inputs)
local grown = 1024 * (usage.peak_kibibytes() - before)
timed("fit by the covariance", surro.fit, x, y, { "kl", route = "covariance" }, process.inputs)
local points, path = surro.design(process.inputs, { "random", n = 1000, seed = 2 }), os.tmpname()
timed("trajectories at 1,000 points", model.predict, model, points)
timed("quantiles at 1,000 points", model.distribution, model, points, { quantiles = { 0.05, 0.95 } })
timed("save", model.save, model, path)
timed("load", surro.load, path)
os.remove(path)
timed("validate", model.validate, model)

print(("%d points by %d seeds: %s"):format(POINTS, SEEDS, model:describe().summary))
print(format.table(rows, "lr"))
assert(seconds <= MOST_SECONDS, "the fit is too slow")
assert(SEEDS < 10 * POINTS or grown < 4 * SEEDS ^ 2, "the fit takes the memory of a matrix of seeds by seeds")
