-- surro beside its peers, on the same points and in the same run; see tests/bench/run.
-- Each fit has a process of its own. Start-up and reading files are left out of all times.
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local files = require "surro.files"
local format = require "surro.format"
local runs = require "support.runs"
local usage = require "support.usage"

local POINTS, DESIGNS = 10000, tonumber(os.getenv("SURRO_DESIGNS") or 3)

local function read_runs(path)
    local all = surro.read(path)
    return all:select { table.unpack(all.names, 1, #all.names - 1) }, all:select(#all.names)
end

-- In the child: prints what peer.py does, then the seconds of means with variances.
if arg[1] == "fit" then
    surro.on_note(function() end)
    local method, inputs = arg[2], surro.functions[arg[3]].inputs
    local x, y = read_runs(arg[4])
    local points, truth = read_runs(arg[5])
    collectgarbage()
    usage.forget_peak()
    local before = usage.peak_megabytes()
    local seconds, model = usage.timed(surro.fit, x, y, method, inputs)
    local added = usage.peak_megabytes() - before
    local mean_seconds, means = usage.least_time(9, model.predict, model, points)
    return print(seconds, mean_seconds, surro.metric("rel_mse", truth, means), added,
        (usage.least_time(method == "kriging" and 9 or 1, model.predict, model, points, { variance = true })))
end

local temporary <close> = files.temporary_folder()

local function written(name, case, n, seed, design)
    local path = ("%s/%s-%d-%d.csv"):format(temporary.path, name, n, seed)
    local x, y = runs.of(case, n, seed, design)
    x:join(y):write(path)
    return path
end

local known = {}

-- The medians, over the designs, of the figures that a child prints.
local function measure(tool, name, n)
    local case, key, figures = surro.functions[name], tool .. name .. n, {}
    if known[key] then
        return known[key]
    end
    local ranges, test = temporary.path .. "/ranges", written(name, case, POINTS, 0, "random")
    surro.matrix(runs.array(#case.inputs, function(k) return { case.inputs[k].lower,
        case.inputs[k].upper } end)):write(ranges)
    for seed = 1, n > 500 and 1 or DESIGNS do
        local path = written(name, case, n, seed, "lhs")
        local numbers = tool:find("-") and usage.numbers_from("/usr/bin/python3",
            (arg[0]:gsub("speed.lua$", "peer.py")),
            tool, path, test, ranges) or usage.numbers_from("surro", arg[0], "fit", tool, name, path, test)
        for i, number in ipairs(numbers) do
            figures[i] = figures[i] or {}
            figures[i][seed] = number
        end
    end
    local fit, means, error, memory, variances = table.unpack(runs.array(#figures,
        function(i) return runs.median(figures[i]) end))
    known[key] = { fit = fit, means = means, error = error, memory = memory, variances = variances }
    return known[key]
end

local function verdict(holds)
    return holds and "met" or "MISSED"
end

local function text(number)
    return ("%.3g"):format(number)
end

local fits = { { "fit", "case", "seconds", "peer", "seconds", "times faster", "target", "", "error", "peer's", "MB",
    "peer's" } }
for _, job in ipairs {
    { "pce", "ishigami", 128, "ot-pce", 20 },
    { "pce", "borehole", 200, "ot-pce", 20 },
    { "pck", "ishigami", 128, "ot-pck", 20 },
    { "pck", "borehole", 200, "ot-pck", 20 },
    { "kriging", "borehole", 200, "sklearn-gp", 20 },
    { "kriging", "borehole", 1000, "sklearn-gp", 20 },
    { "auto", "borehole", 200, "sklearn-gp", 1 },
} do
    local method, name, n, peer, target = table.unpack(job)
    local ours, theirs = measure(method, name, n), measure(peer, name, n)
    local is_accurate = ours.error <= math.max(1.2 * theirs.error, 1e-10) -- or else its time does not count
    table.insert(fits, { method, name .. "-" .. n, text(ours.fit), peer, text(theirs.fit), text(theirs.fit / ours.fit),
        tostring(target), verdict(is_accurate and theirs.fit >= target * ours.fit), ("%.1e"):format(ours.error),
        ("%.1e"):format(theirs.error), ("%.0f"):format(ours.memory), ("%.0f"):format(theirs.memory) })
end
print(format.table(fits, "llrlrrrlr"))

local predictions = { { "Kriging at 10,000 points", "runs", "seconds", "floor", "times the floor", "target", "",
    "OpenTURNS" } }
local gradients = {}
for _, n in ipairs { 200, 1000 } do
    local ours = measure("kriging", "borehole", n)
    local floors = usage.numbers_from(os.getenv("SURRO_BUILD_DIR") .. "/tests/bench_floor", n, 8, POINTS)
    for _, job in ipairs { { "means", floors[2] }, { "variances", floors[2] + floors[3] } } do
        local seconds, floor = ours[job[1]], job[2]
        table.insert(predictions, { job[1], tostring(n), text(seconds), text(floor), text(seconds / floor), "1.5",
            verdict(seconds <= 1.5 * floor), job[1] == "means" and text(measure("ot-kriging", "borehole", n).means)
                or "" })
    end
    gradients[#gradients + 1] = ("%.0f at %d runs (%s s each)"):format(ours.fit / floors[1], n, text(floors[1]))
end
print("\n" .. format.table(predictions, "lrrrrrlr"))
print("\nA Kriging fit, in bare gradients of the likelihood: " .. table.concat(gradients, ", "))
