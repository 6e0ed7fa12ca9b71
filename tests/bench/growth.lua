-- Time and memory at the usual size and at ten times that. Each job has a process of its own.
-- usage: tests/bench/run growth [PATTERN], for the jobs whose names match
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local files = require "surro.files"
local runs = require "support.runs"
local usage = require "support.usage"

-- Smooth, with inputs that matter less and less, and outputs that differ in phase. With `copies`, each point has that
-- many runs, and they are noisy.
local function problem(size, seed)
    local n, d, copies = size.runs or 200, size.inputs or 10, size.copies or 1
    local inputs = surro.inputs(runs.array(d, function() return "uniform" end))
    local x = surro.design(inputs, { "random", n = n // copies, seed = seed })
    x = x:rows(runs.array(n, function(i) return (i - 1) // copies + 1 end))
    math.randomseed(seed)
    return x, surro.evaluate(function(p)
        local sum, noise = 0, size.copies and 0.4 * (math.random() - 0.5) or 0
        for k = 1, d do
            sum = sum + p[k] / k
        end
        return runs.array(size.outputs or 1, function(j)
            return math.sin(2 * sum + j / 10) + math.exp(p[1] * p[2]) + noise
        end)
    end, x), inputs
end

-- Each of these prepares a job, and gives the function to time, which may give a model, and the job's limits.
local function fit(method, size)
    local x, y, inputs = problem(size, 1)
    return function() return surro.fit(x, y, method, inputs) end,
        { megabytes = method == "kriging" and not size.outputs and 6 * 8 * #x * #x / 1e6 + 50 or nil }
end

local function predict(method, count, variance)
    local model = fit(method, {})()
    local points = surro.design(model.inputs, { "random", n = count, seed = 2 })
    return function() model:predict(points, { variance = variance }) end,
        { megabytes = (variance and 16 or 8) * count / 1e6 + 100 }
end

local function command(n, folder)
    local x, y = problem({ runs = n }, 1)
    x:join(y):write(folder .. "/runs.csv")
    return function()
        _G.print = function() end
        assert(not require("surro_shell.commands").run("fit", { folder .. "/runs.csv", "-o", folder .. "/model.json" }))
        return folder .. "/model.json"
    end, { seconds = n <= 2000 and 60 or nil }
end

-- The relative error of the first output at new points, and the model in words.
local function judge(model)
    model = type(model) == "string" and surro.load(model) or model
    local points, truth = problem({ runs = 2000, inputs = #model.inputs }, 2)
    local rel_mse = surro.metric("rel_mse", truth, model:predict(points):select(1))
    return ("%8.1e  %s"):format(rel_mse, model:describe().summary)
end

local function verdict(used, limit)
    return limit and ("%.0f%s"):format(limit, used > limit and " MISSED" or "") or ""
end

local JOBS = {}
local function add(label, sizes, prepare)
    for _, size in ipairs(sizes) do
        JOBS[#JOBS + 1] = { label = label:format(size), prepare = function(folder) return prepare(size, folder) end }
    end
end
add("kriging, %d runs", { 200, 2000, 5000 }, function(n) return fit("kriging", { runs = n }) end)
add("pce, %d runs", { 200, 2000, 10000, 100000 }, function(n) return fit("pce", { runs = n }) end)
add("pck, %d runs", { 200, 2000 }, function(n) return fit("pck", { runs = n }) end)
add("surro fit, %d runs", { 200, 2000, 100000 }, command)
add("auto, 2000 runs of %d inputs", { 100 }, function(d) return fit("auto", { runs = 2000, inputs = d }) end)
for _, method in ipairs { "kriging", "pce", "pck", "auto" } do
    add(method .. ", %d inputs", { 10, 100 }, function(d) return fit(method, { runs = 300, inputs = d }) end)
    add(method .. ", %d outputs", { 1, 10, 100 }, function(count) return fit(method, { outputs = count }) end)
    add(method .. ", %d runs a point", { 10, 100 }, function(m) return fit(method, { runs = 200 * m, copies = m }) end)
end
for _, method in ipairs { "kriging", "pce", "auto" } do
    add(method .. ", %d means", { 1000000, 10000000 }, function(count) return predict(method, count) end)
end
add("kriging, %d variances", { 1000000, 10000000 }, function(count) return predict("kriging", count, true) end)

local LINE = "%-30s %8s %9s %9s %9s  %s\n"
if arg[1] == "job" then
    local temporary <close> = files.temporary_folder()
    local job = JOBS[tonumber(arg[2])]
    surro.on_note(function() end)
    local work, limits = job.prepare(temporary.path)
    collectgarbage()
    usage.forget_peak()
    local before = usage.peak_megabytes()
    local seconds, model = usage.timed(work)
    local added = usage.peak_megabytes() - before
    io.write(LINE:format(job.label, ("%.3g"):format(seconds), verdict(seconds, limits.seconds), ("%.0f"):format(added),
        verdict(added, limits.megabytes), model and judge(model) or ""))
    return
end

print("Unless told: 10 inputs and one output; 300 runs where the inputs vary, and else 200 points.")
io.write(LINE:format("job", "seconds", "allowed", "MB added", "allowed", "rel. MSE  model")):flush()
for i, job in ipairs(JOBS) do
    if job.label:find(arg[1] or "") then
        assert(os.execute(("surro %s job %d"):format(files.quote(arg[0]), i)), job.label .. " failed")
    end
end
