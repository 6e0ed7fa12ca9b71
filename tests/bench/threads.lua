-- One thread against two: alone, with as many processes as there are cores, and with the pthread build of
-- OpenBLAS if SURRO_PTHREAD_BLAS names its folder or it is installed. Then the time to start.
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local core = require "surro.core"
local files = require "surro.files"
local format = require "surro.format"
local runs = require "support.runs"
local usage = require "support.usage"

local borehole = surro.functions.borehole
local JOBS = {
    { "kriging, 30 runs, 100 times", "kriging", 30, 100 },
    { "kriging, 200 runs, 10 times", "kriging", 200, 10 },
    { "kriging, 1,000 runs", "kriging", 1000, 1 },
    { "pce, 200 runs, 5 times", "pce", 200, 5 },
    { "pce, 2,000 runs", "pce", 2000, 1 },
    { "auto, 200 runs", "auto", 200, 1 },
    { "variances at 100,000 points", "kriging", 200, 1, 100000 },
}

if arg[1] == "job" then
    local _, method, n, times, points = table.unpack(JOBS[tonumber(arg[2])])
    local x, y = runs.of(borehole, n, 1, "random")
    points = points and surro.design(borehole.inputs, { "random", n = points })
    return print((usage.least_time(2, function()
        for _ = 1, times do
            local model = surro.fit(x, y, method, borehole.inputs)
            _ = points and model:predict(points, { variance = true })
        end
    end)))
end

local pthread = os.getenv("SURRO_PTHREAD_BLAS") or "/usr/lib/x86_64-linux-gnu/openblas-pthread"
local settings = { { "alone", "", 1 }, { "two at once", "", 2 },
    core.file_type(pthread) and { "pthread", "LD_LIBRARY_PATH=" .. files.quote(pthread), 1 } or nil }

local rows = { { "seconds on 1 and 2 threads" } }
for i, job in ipairs(JOBS) do
    rows[i + 1] = { job[1] }
    for j, setting in ipairs(settings) do
        local seconds = runs.array(2, function(threads)
            local line = ("%s OMP_NUM_THREADS=%d surro %s job %d & "):format(
                setting[2], threads, files.quote(arg[0]), i)
            return math.max(table.unpack(usage.numbers_from("sh", "-c", line:rep(setting[3]) .. "wait")))
        end)
        rows[1][j + 1], rows[i + 1][j + 1] = setting[1], ("%5.2f %5.2f"):format(table.unpack(seconds))
    end
end
print(format.table(rows, "lr"))

local starts = runs.array(21, function() return (usage.timed(os.execute, "exec surro -e ''")) end)
print(("\nStart-up with %d methods: a median of %.0f ms"):format(#surro.plugins(), 1000 * runs.median(starts)))
