-- Median error and time of a fit, over nine Latin hypercubes and 10,000 test points.
--     shell/run tests/bench/accuracy.lua [MODEL...]
local format = require "surro.format"

local CASES = { { "ishigami", 64 }, { "ishigami", 128 }, { "borehole", 50 }, { "borehole", 200 } }
local DESIGNS, TEST_POINTS = 9, 10000

local function wall_clock()
    local uptime <close> = assert(io.open("/proc/uptime"))
    return uptime:read("n")
end

local function measure(case, n, spec)
    local points = surro.design(case.inputs, { "random", n = TEST_POINTS, seed = 0 })
    local truth, errors, seconds = surro.evaluate(case.f, points), {}, 0
    for seed = 1, DESIGNS do
        local x = surro.design(case.inputs, { "lhs", n = n, seed = seed })
        local y, start = surro.evaluate(case.f, x), wall_clock()
        local model = surro.fit(x, y, spec, case.inputs)
        seconds = seconds + wall_clock() - start
        errors[seed] = surro.metric("rel_mse", truth, model:predict(points))
    end
    table.sort(errors)
    return ("%.1e in %.2f s"):format(errors[(DESIGNS + 1) // 2], seconds / DESIGNS)
end

surro.on_note(function() end)
local models = #arg > 0 and { table.unpack(arg) } or { "pce", "kriging", "pck" }
local rows = { { "case", table.unpack(models) } }
for i, case in ipairs(CASES) do
    rows[i + 1] = { case[1] .. "-" .. case[2] }
    for j, model in ipairs(models) do
        rows[i + 1][j + 1] = measure(surro.functions[case[1]], case[2], model)
    end
end
print(format.table(rows, "l"))
