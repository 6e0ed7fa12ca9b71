-- What a run costs surro, and whether that grows with their number. usage: surro runs.lua [RUNNER]
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local files = require "surro.files"
local usage = require "support.usage"

local temporary <close> = files.temporary_folder()
print("  runs  ms a run  ms a run, when all are in the journal")
for _, count in ipairs { 1000, 10000 } do
    local x, costs = surro.design({ "uniform", "uniform" }, { "random", n = count }), {}
    for pass = 1, 2 do
        local simulator = surro.simulator { command = "echo {{x1}} {{x2}}", runner = arg[1],
            dir = ([[%s/it's "%d" runs]]):format(temporary.path, count) }
        local started = usage.wall_clock()
        assert(surro.metric("max_error", x, surro.matrix(surro.evaluate(simulator, x), x.names)) == 0)
        costs[pass] = 1000 * (usage.wall_clock() - started) / count
    end
    print(("%6d  %8.2f  %8.2f"):format(count, table.unpack(costs)))
end
