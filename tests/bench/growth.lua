-- Time and memory at the usual size and at ten times that. Each job has a process of its own.
-- usage: tests/bench/run growth [PATTERN], for the jobs whose names match
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local files = require "surro.files"
local runs = require "support.runs"
local usage = require "support.usage"

-- Smooth, with inputs that matter less and less, and outputs that differ in phase.
local function problem(n, d, outputs)
    local inputs = surro.inputs(runs.array(d, function() return "uniform" end))
    local x = surro.design(inputs, { "random", n = n, seed = 1 })
    return x, surro.evaluate(function(p)
        local sum = 0
        for k = 1, d do
            sum = sum + p[k] / k
        end
        return runs.array(outputs or 1, function(j) return math.sin(2 * sum + j / 10) + math.exp(p[1] * p[2]) end)
    end, x), inputs
end

-- Each of these prepares a job, and gives the function to time and the MB that it may add.
local function fit(method, n, d, outputs)
    local x, y, inputs = problem(n, d, outputs)
    return function() return surro.fit(x, y, method, inputs) end,
        method == "kriging" and not outputs and 6 * 8 * n * n / 1e6 + 50 or nil
end

local function predict(method, count, variance)
    local model = fit(method, 200, 10)()
    local points = surro.design(model.inputs, { "random", n = count, seed = 2 })
    return function() return model:predict(points, { variance = variance }) end,
        (variance and 16 or 8) * count / 1e6 + 100
end

local function command(n)
    local x, y = problem(n, 10)
    return function()
        local temporary <close> = files.temporary_folder()
        x:join(y):write(temporary.path .. "/runs.csv")
        _G.print = function() end
        assert(not require("surro_shell.commands").run("fit", { temporary.path .. "/runs.csv" }))
    end
end

local JOBS = {}
local function add(label, sizes, prepare)
    for _, size in ipairs(sizes) do
        JOBS[#JOBS + 1] = { label = label:format(size), prepare = function() return prepare(size) end }
    end
end
add("kriging, %d runs", { 200, 2000, 5000 }, function(n) return fit("kriging", n, 10) end)
add("pce, %d runs", { 200, 2000, 10000, 100000 }, function(n) return fit("pce", n, 10) end)
add("pck, %d runs", { 200, 2000 }, function(n) return fit("pck", n, 10) end)
add("surro fit, %d runs", { 200, 2000, 100000 }, command)
for _, method in ipairs { "kriging", "pce", "auto" } do
    add(method .. ", %d inputs", { 10, 100 }, function(d) return fit(method, 300, d) end)
end
for _, method in ipairs { "kriging", "pce" } do
    add(method .. ", %d outputs", { 1, 10, 100 }, function(count) return fit(method, 200, 10, count) end)
    add(method .. ", %d means", { 1000000, 10000000 }, function(count) return predict(method, count) end)
end
add("kriging, %d variances", { 1000000, 10000000 }, function(count) return predict("kriging", count, true) end)

if arg[1] == "job" then
    local print = print
    surro.on_note(function() end)
    local work, allowed = JOBS[tonumber(arg[2])].prepare()
    collectgarbage()
    usage.forget_peak()
    local before = usage.peak_megabytes()
    local seconds = usage.timed(work)
    return print(seconds, usage.peak_megabytes() - before, allowed)
end

print("Unless told: 10 inputs and one output; 300 runs where the inputs vary, and else 200.")
print("job                           seconds  MB added   allowed")
for i, job in ipairs(JOBS) do
    if job.label:find(arg[1] or "") then
        local seconds, added, allowed = table.unpack(usage.numbers_from("surro", arg[0], "job", i))
        print(("%-28s %8.3g %9.0f %9s"):format(job.label, seconds, added,
            allowed and ("%.0f%s"):format(allowed, added > allowed and " MISSED" or "") or ""))
        io.stdout:flush()
    end
end
