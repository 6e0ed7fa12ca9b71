-- One thread against two: alone, with as many processes as there are cores, and with the pthread build of
-- OpenBLAS in the folder SURRO_PTHREAD_BLAS, which tests/bench/run fetches on Debian. Then the time to start.
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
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

local pthread = os.getenv("SURRO_PTHREAD_BLAS")
local settings = { { "alone", "", 1 }, { "two at once", "", 2 },
    pthread and { "pthread", "LD_LIBRARY_PATH=" .. files.quote(pthread), 1 } or nil }

local rows = { { "seconds on 1 and 2 threads, and their ratio" } }
for i, job in ipairs(JOBS) do
    rows[i + 1] = { job[1] }
    for j, setting in ipairs(settings) do
        local seconds = runs.array(2, function(threads)
            local line = ("%s OMP_NUM_THREADS=%d surro %s job %d & "):format(
                setting[2], threads, files.quote(arg[0]), i)
            return math.max(table.unpack(usage.numbers_from("sh", "-c", line:rep(setting[3]) .. "wait")))
        end)
        rows[1][j + 1] = setting[1]
        rows[i + 1][j + 1] = ("%5.2f %5.2f %5.2f"):format(seconds[1], seconds[2], seconds[2] / seconds[1])
    end
end
print(format.table(rows, "lr"))
if not pthread then
    print("The pthread build was not tried: set SURRO_PTHREAD_BLAS to its folder.")
end

local starts = runs.array(21, function() return (usage.timed(os.execute, "exec surro -e ''")) end)
print(("\nStart-up with %d methods: a median of %.0f ms"):format(#surro.plugins(), 1000 * runs.median(starts)))
