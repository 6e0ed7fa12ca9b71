-- Run as: surro test.lua build/@NAME@.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- In use: the runner of a simulator. With no arguments, `nice` prints the niceness that it runs at.
local function run(niceness)
    local dir = os.tmpname() -- a fresh one, or its journal would answer in place of the runner
    os.remove(dir)
    local simulator = surro.simulator {
        command = "echo $(({{x1}} * {{x1}})) $(nice)",
        runner = { "@NAME@", niceness = niceness },
        dir = dir,
    }
    local y = surro.evaluate(simulator, { 3, 4 })
    os.execute("rm -r " .. dir)
    return y
end

local usual, low = run(0), run(5)
assert(low:get(1, 1) == 9 and low:get(2, 1) == 16, "the runs should give the squares")
assert(low:get(1, 2) == math.min(usual:get(1, 2) + 5, 19), "the niceness is " .. low:get(1, 2))
print("@NAME@: ok")
