-- How soon Ctrl-C stops long calls. Each runs in a REPL of its own, which gets SIGINT at several moments.
--     shell/run tests/bench/interrupts.lua [PATTERN...]
-- Processor time counts all threads; on a busy machine it is the better guide, with OMP_NUM_THREADS=1.
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local files = require "surro.files"
local usage = require "support.usage"

local MOMENTS = { 0.2, 0.7, 1.6, 3.1, 6.3 } -- seconds into the call

-- The child says when a call starts, and waits for the signal even if the call ends first.
local PRELUDE = [[
do surro.on_note(function() end) end
function say(word) io.write(word, "\n") io.flush() end
function points(n) return surro.design(inputs, { "random", n = n }) end
function f(u) return math.sin(9 * u[1] * u[2]) + math.abs(u[#u] - 0.4) * math.exp(u[#u // 2]) end
function runs(n, d) inputs = {} for k = 1, d do inputs[k] = "uniform" end x = points(n) y = surro.evaluate(f, x) end
function seeds(n) y = surro.evaluate(function(u) return path(u, n) end, x) end
function path(u, n) local row = {} for k = 1, n do row[k] = f(u) + math.random() end return row end
function fit(spec) model = surro.fit(x, y, spec, inputs) end
function extend(spec) surro.extend(inputs, x, spec, model) end
function try(call) say("started") call() say("ended") while true do end end
say(io.open("/proc/self/stat"):read("n"))
]]

local KRIGING = "runs(5000, 8) fit { 'kriging', lengths = 0.5 } "
local BLM = "runs(2000, 8) fit { 'blm', theta = 2, amplitude = 1 } "
local SAVE = "model:save(file)"

-- A name, what comes before the call, and the call.
local CASES = {
    { "fit kriging, 2,000 runs", "runs(2000, 8)", "fit 'kriging'" },
    { "fit kriging, 5,000 runs", "runs(5000, 8)", "fit { 'kriging', lengths = 0.5, noise = 'estimate' }" },
    { "fit kriging by cv, 5,000 runs", "runs(5000, 8)",
        "fit { 'kriging', lengths = 0.5, noise = 'estimate', estimator = 'cv' }" },
    { "fit kriging, 10,000 runs", "runs(10000, 8)", "fit { 'kriging', lengths = 0.5 }" },
    { "fit pce, 5,000 runs of 40 inputs", "runs(5000, 40)", "fit { 'pce', degree = 3, q = 1 }" },
    { "fit pck, 2,000 runs", "runs(2000, 8)", "fit 'pck'" },
    { "fit pdd_kriging, 2,000 runs", "runs(2000, 20)", "fit 'pdd_kriging'" },
    { "fit auto, 2,000 runs", "runs(2000, 8)", "fit 'auto'" },
    { "fit blm, 3,000 runs", "runs(3000, 8)", "fit { 'blm', theta = 2, amplitude = 1 }" },
    { "fit blm, 10,000 runs by 2,000 terms", "runs(10000, 8)",
        "fit { 'blm', theta = 2, amplitude = 1, terms = 2000 }" },
    { "fit kl, 1,000 points by 2,000 seeds", "runs(1000, 3) seeds(2000)", "fit 'kl'" },
    { "fit rbf, 8,000 runs", "runs(8000, 8)", "fit 'rbf'" },
    { "fit linear, 3,000 runs of 5 inputs", "runs(3000, 5)", "fit 'linear'" },
    { "validate kriging", KRIGING, "model:validate()" },
    { "loo kriging", KRIGING, "model:loo()" },
    { "variances kriging", KRIGING .. "at = points(20000)", "model:predict(at, { variance = true })" },
    { "covariance kriging", KRIGING .. "at = points(5000)", "model:covariance(at)" },
    { "sample kriging", "runs(200, 8) fit { 'kriging', lengths = 0.5 } at = points(5000)", "model:sample(at)" },
    { "load kriging", KRIGING .. SAVE, "surro.load(file)" },
    { "sobol kriging, exact", "runs(700, 8) fit { 'kriging', lengths = 0.5 }", "model:sobol 'exact'" },
    { "sobol kriging, monte_carlo", KRIGING, "model:sobol 'monte_carlo'" },
    { "loo blm", BLM, "model:loo()" },
    { "variances blm", BLM .. "at = points(20000)", "model:predict(at, { variance = true })" },
    { "covariance blm", BLM .. "at = points(3000)", "model:covariance(at)" },
    { "load blm", BLM .. SAVE, "surro.load(file)" },
    { "sobol blm, posterior", BLM, "model:sobol 'posterior'" },
    { "loo rbf", "runs(5000, 8) fit 'rbf'", "model:loo()" },
    { "design lhs, maximin", "runs(3, 10)", "surro.design(inputs, { 'lhs', n = 5000, maximin = true })" },
    { "design kmeans", "runs(3, 10)", "surro.design(inputs, { 'kmeans', n = 2000 })" },
    { "design farthest", "runs(2000, 10)", "extend { 'farthest', n = 5000 }" },
    { "design imse", KRIGING, "extend { 'imse', n = 200 }" },
    { "design mesh", "runs(1000, 8) fit { 'kriging', lengths = 0.5 }", "extend { 'mesh', n = 200 }" },
    { "design sobol_optimal", BLM, "extend { 'sobol_optimal', n = 100 }" },
    { "triangulate, 100,000 points of 3 inputs", "runs(100000, 3)", "surro.triangulate(x)" },
}

local function processor_seconds(pid)
    local stat <close> = assert(io.open(("/proc/%d/stat"):format(pid)))
    local user, system = stat:read("a"):match("%) " .. ("%S+ "):rep(11) .. "(%d+) (%d+)")
    return (user + system) / 100
end

-- The child's next line of ours. It may fail only by being interrupted.
local function hear(child)
    local line = assert(child:read("l"), "the child has ended")
    if line:find("interrupted$") then
        return hear(child)
    end
    return assert(line:match("^%w+$"), line)
end

-- The delay in seconds and in processor time; nothing if the call ended before the signal was noticed.
local function interrupt(child, pid, moment)
    assert(hear(child) == "started")
    assert(os.execute("sleep " .. moment))
    local sent, used = usage.wall_clock(), processor_seconds(pid)
    assert(os.execute("kill -INT " .. pid))
    local word = hear(child)
    if word == "stopped" then
        return usage.wall_clock() - sent, processor_seconds(pid) - used
    end
    assert(word == "ended" and hear(child) == "stopped")
end

local function write_script(folder, case)
    local script <close> = assert(io.open(folder .. "/script", "w"))
    assert(script:write(PRELUDE, ("file = %q\n"):format(folder .. "/model.json"), case[2], "\n"))
    assert(script:write(("try(function() %s end)\nsay('stopped')\n"):format(case[3]):rep(#MOMENTS)))
    assert(script:write("while true do end\n"))
end

local function measure(case)
    local folder <close> = files.temporary_folder()
    write_script(folder.path, case)
    local child <close> = assert(io.popen(("exec /proc/$PPID/exe <'%s/script' 2>&1"):format(folder.path)))
    local pid = assert(math.tointeger(hear(child)))
    local _ <close> = setmetatable({}, { __close = function() os.execute("kill -KILL " .. pid) end })
    local count, worst, worst_used = 0, 0, 0
    for _, moment in ipairs(MOMENTS) do
        local delay, used = interrupt(child, pid, moment)
        if not delay then
            break
        end
        count, worst, worst_used = count + 1, math.max(worst, delay), math.max(worst_used, used)
    end
    return count, worst, worst_used
end

local function is_wanted(name)
    for _, pattern in ipairs(arg) do
        if name:find(pattern) then
            return true
        end
    end
    return #arg == 0
end

print(("%-42s %7s %11s %7s"):format("call", "signals", "worst delay", "of CPU"))
for _, case in ipairs(CASES) do
    if is_wanted(case[1]) then
        print(("%-42s %7d %11.2f %7.2f"):format(case[1], measure(case)))
        io.flush()
    end
end
