local core = require "surro.core"
local expect = require "surro.conformance.expect"
local files = require "surro.files"
local surro = require "surro"

---@param spec table
---@param check conformance.Check
return function(spec, check)
    local temporary <close> = files.temporary_folder()
    local count = 0
    ---@param options table
    ---@param values number[]
    ---@return surro.Matrix y
    ---@return surro.Simulator
    local function run(options, values)
        count = count + 1
        options.runner, options.dir = spec, ([[%s/it's "%d" $x %%j]]):format(temporary.path, count)
        local simulator = surro.simulator(options)
        return surro.evaluate(simulator, values), simulator
    end

    check("runs each job once, in its folder, whatever that is called", function()
        local y = run({ command = "echo >> calls; test -f surro.sh && echo {{x1}} $(wc -l < calls)" }, { 3, 1, 2 })
        expect.near(y, { 3, 1, 1, 1, 2, 1 }, 0)
    end)

    check("reports a failure with its logs, and goes on", function()
        local y, simulator = run({ command = "echo {{x1}}; echo oops >&2; exit {{x1}}" }, { 3, 0 })
        local failure = simulator.failures[1]
        assert(#simulator.failures == 1 and failure.row == 1 and y:get(2, 1) == 0, "only the first run should fail")
        assert(failure.cause:find("3") and failure.cause:find("oops"), "the cause is: " .. failure.cause)
        assert(files.read(failure.folder .. "/surro.out") == "3\n", "standard output is not in surro.out")
    end)

    check("gives a job no standard input", function()
        expect.near(run({ command = "echo {{x1}} $(wc -c)" }, { 1 }), { 1, 0 }, 0)
    end)

    check("runs a second attempt in the same place", function()
        local command = "test -e ../tried || { touch ../tried; exit 1; }; echo {{x1}}"
        expect.near(run({ command = command, retries = 1 }, { 5 }), { 5 }, 0)
    end)

    check("ends a job at its time limit", function()
        local _, simulator = run({ command = "sleep 20; echo {{x1}}", timeout = 0.5 }, { 1 })
        assert(#simulator.failures == 1, "the job ran to its end")
    end)

    check("finds a job lost that was never started", function()
        files.make_folder(temporary.path .. "/job")
        local runner <close> = core.runner(spec, temporary.path)
        core.add_jobs(runner, { "job" }, true)
        local ended
        for _ = 1, 600 do
            ended = ended or core.wait_for_jobs(runner)[1]
        end
        assert(ended and ended.state == "lost", "its state is " .. (ended and ended.state or "active"))
    end)
end
