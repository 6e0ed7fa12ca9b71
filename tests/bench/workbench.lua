-- Matrices beside NumPy, a kernel in Lua, and a study on two cores. Each time is the least of several.
local core = require "surro.core"
local format = require "surro.format"

local PEER = "/usr/bin/python3 " .. arg[0]:gsub("lua$", "py")

local function least_time(f, calls, rounds)
    local least = math.huge
    for _ = 1, rounds do
        local started = core.clock()
        for _ = 1, calls do
            f()
        end
        least = math.min(least, (core.clock() - started) / calls)
    end
    return least
end

local function beside_numpy()
    local random = surro.random(0)
    local a, b, row, T = random:uniform(1e6), random:uniform(1e6), random:uniform(1, 8), random:uniform(1e6, 8)
    local A, B, v = random:uniform(1000, 1000), random:uniform(1000, 1000), random:uniform(1000)
    local tall, y = random:uniform(1e5, 50), random:uniform(1e5)
    local rows = { { "NumPy's expression", "surro, ms", "NumPy, ms", "ratio" } }
    for _, case in ipairs {
        { "a + b", function() return a + b end },
        { "2 * a * b - a / b", function() return 2 * a * b - a / b end },
        { "a ** 2", function() return a ^ 2 end },
        { "a ** 1.5", function() return a ^ 1.5 end },
        { "np.exp(a)", function() return a:map(math.exp) end },
        { "np.log(a)", function() return a:map(math.log) end },
        { "T - row", function() return T - row end },
        { "A @ B", function() return A:dot(B) end },
        { "A @ v", function() return A:dot(v) end },
        { "np.linalg.solve(A, v)", function() return A:solve(v) end },
        { "np.linalg.solve(A, B)", function() return A:solve(B) end },
        { "np.linalg.lstsq(tall, y, None)", function() return tall:solve(y) end },
    } do
        local ours, theirs = math.huge, math.huge
        for _ = 1, 4 do -- in turns, as the machine's load drifts
            ours = math.min(ours, least_time(case[2], 5, 5))
            local peer <close> = assert(io.popen(("%s '%s'"):format(PEER, case[1])))
            theirs = math.min(theirs, (peer:read("n")))
        end
        rows[#rows + 1] = { case[1], ("%.2f"):format(1e3 * ours), ("%.2f"):format(1e3 * theirs),
            ("%.2f"):format(ours / theirs) }
    end
    print(format.table(rows, "lr"))
end

local function pair(a, b, lengths)
    local r = 1
    for k = 1, #a do
        r = r / (1 + ((a[k] - b[k]) / lengths[k]) ^ 2)
    end
    return r
end

local function whole(A, B, lengths)
    local r = 1
    for k = 1, #lengths do
        r = r / (1 + ((A:select(k) - B:select(k):transpose()) / lengths[k]) ^ 2)
    end
    return r
end

local function kernels()
    local case, rows = surro.functions.borehole, { { "kernel in Lua", "runs", "seconds a fit" } }
    for _, way in ipairs {
        { "a pair at a time", 80, { correlate = pair } },
        { "a matrix at a time", 80, { matrix = whole } },
        { "the same, as a product", 80, { matrix = whole, is_product = true } },
        { "a matrix at a time", 300, { matrix = whole } },
        { "the same, as a product", 300, { matrix = whole, is_product = true } },
    } do
        local x = surro.design(case.inputs, { "lhs", n = way[2], seed = 1 })
        local y = surro.evaluate(case.f, x)
        surro.register("kernel", "cauchy", way[3])
        rows[#rows + 1] = { way[1], tostring(way[2]), ("%.2f"):format(least_time(function()
            surro.fit(x, y, { "kriging", kernel = "cauchy" }, case.inputs)
        end, 1, 2)) }
    end
    print(format.table(rows, "lr"))
    collectgarbage() -- their models would keep the studies to one thread
end

-- A fit uses threads by itself, so `jobs` can gain only the cores that are left idle.
local function studies()
    local rows = { { "study, 40 replications", "runs", "jobs = 1, s", "cores busy", "jobs = 2, s", "gain" } }
    surro.register("kernel", "cauchy", { matrix = whole, is_product = true })
    for _, way in ipairs { { 64, "kriging" }, { 32, "pce", "kriging", "pck" }, { 128, "pce", "kriging", "pck" },
        { 32, "auto" }, { 32, { "kriging", kernel = "cauchy", name = "a kernel in Lua" } } } do
        local seconds, busy, study = { math.huge, math.huge }, 0, nil
        for round = 1, 8 do
            local jobs, processor = 2 - round % 2, os.clock()
            local taken = least_time(function()
                study = surro.study { case = "borehole", methods = { table.unpack(way, 2) }, sizes = way[1],
                    replications = 40, test_size = 1000, jobs = jobs }
            end, 1, 1)
            seconds[jobs], busy = math.min(seconds[jobs], taken), math.max(busy, (os.clock() - processor) / taken)
        end
        rows[#rows + 1] = { table.concat(study.methods, ", "), tostring(way[1]), ("%.2f"):format(seconds[1]),
            ("%.1f"):format(busy), ("%.2f"):format(seconds[2]), ("%.2f"):format(seconds[1] / seconds[2]) }
    end
    print(format.table(rows, "lr"))
    local function spin()
        for _ = 1, 1e8 do end
        return ""
    end
    print(("two bare loops at once gain %.2f"):format(2 * least_time(spin, 1, 3)
        / least_time(function() core.run_jobs(2, 2, spin, function() end) end, 1, 3)))
end

for _, part in ipairs { { "matrices", beside_numpy }, { "kernels", kernels }, { "studies", studies } } do
    if not arg[1] or arg[1] == part[1] then
        part[2]()
    end
end
