local arguments = require "surro.arguments"
local columns = require "surro_shell.columns"
local data = require "surro_shell.data"
local format = require "surro.format"
local matrix = require "surro.matrix"
local plans = require "surro.simulator.plan"
local simulators = require "surro.simulator"
local tables = require "surro_shell.tables"
local usage = require "surro_shell.usage"

---@param path string a script that returns a function
---@return function
local function parser_in(path)
    ---@param ... any
    local function print_aside(...) -- standard output is the table's
        local texts = table.pack(...)
        for i = 1, texts.n do
            texts[i] = tostring(texts[i])
        end
        io.stderr:write(table.concat(texts, "\t"), "\n")
    end
    local chunk, problem = loadfile(path, "t", setmetatable({ print = print_aside }, { __index = _G }))
    local parse = (chunk or error(problem, 0))()
    return type(parse) == "function" and parse or error(path .. ": it must return a function(text, run)", 0)
end

---@param flags table
---@return surro.Simulator
local function simulator_of(flags)
    local timeout = flags.timeout and (tonumber(flags.timeout)
        or usage.fail("--timeout must be a number of seconds, not '%s'", flags.timeout))
    local simulator = simulators.new {
        command = flags.command,
        templates = flags.template,
        dir = flags.dir,
        outputs = columns.names(flags.output),
        output_file = flags.output_file,
        parse = flags.parse and parser_in(flags.parse),
        runner = data.spec("runner", flags.runner or plans.DEFAULT_RUNNER,
            { jobs = flags.jobs, timeout = timeout, retries = flags.retries }, "--runner"),
        retry_failed = flags.retry_failed,
        accept_changes = flags.accept_changes,
    }
    simulators.plan_of(simulator).flag = function(option) return "--" .. option:gsub("_", "-") end
    return simulator
end

---Each row once for each seed, with the seed as one more column.
---@param x surro.Matrix
---@param count integer
---@return surro.Matrix
local function with_seeds(x, count)
    local rows, seeds = {}, {}
    for i = 1, #x * count do
        rows[i], seeds[i] = (i - 1) // count + 1, (i - 1) % count + 1
    end
    return x:rows(rows):join(matrix.new(seeds, { "seed" }))
end

---@param simulator surro.Simulator
---@param x surro.Matrix
---@param count integer? of seeds
---@return surro.Matrix x with a row a run
---@return surro.Matrix y
local function run_design(simulator, x, count)
    local seeds = count and {}
    for k = 1, count or 0 do
        seeds[k] = k
    end
    local done, y = pcall(simulators.run, simulator, x, nil, seeds)
    if not done then
        error(arguments.is_interrupt(y) and "interrupted; the same command goes on from here" or y, 0)
    end
    return count and with_seeds(x, count) or x, y
end

---@param flags table
---@param path string
---@return integer? status
local function run(flags, path)
    local simulator = simulator_of(flags)
    local design = tables.design(path, flags, format.sorted_keys(simulators.plan_of(simulator).setup:placeholders()))
    local x, y = run_design(simulator, design, flags.seeds)
    matrix.of_runs(x, y):write(flags.o or "-")
    local failed = #simulator.failures
    if failed > 0 then
        error(("%d of %s failed; --retry-failed tries again"):format(failed, format.count(#x, "run")), 0)
    end
end

---@type shell.Command
return {
    summary = "run a simulator at each row of a design; write CSV of the inputs, then the outputs",
    operands = { "DESIGN" },
    flags = tables.with_flags {
        { "--command", "a line of sh, with {{NAME}} for inputs, {{run}}, {{seed}}", value = "CMD", required = true },
        { "--template", "a file for each run's folder, with the same placeholders", value = "FILE", repeats = true },
        { "--output", "names for the outputs, as a,b,c", value = "NAMES", repeats = true },
        { "--output-file", "read this file of each run in place of standard output", value = "NAME" },
        { "--parse", "a script that returns function(text, run), which gives the outputs", value = "FILE.lua" },
        { "--seeds", "run each row with the seeds 1 to N, and add a column 'seed'", value = "N", whole = 1 },
        { "--jobs", "the most runs at once", value = "N", whole = 1, short = "-j" },
        { "--timeout", "end a run after this long", value = "SECONDS" },
        { "--retries", "further attempts at a run that fails", value = "N", whole = 0 },
        { "--runner", "a runner's name, or a Lua table; by default " .. plans.DEFAULT_RUNNER, value = "SPEC",
            kind = "runner" },
        { "--dir", "for the journal and the runs' folders; by default " .. plans.DEFAULT_DIR, value = "DIR" },
        { "--retry-failed", "run again what failed before" },
        { "--accept-changes", "go on although the command or a template has changed" },
        { "-o", "write to a file", value = "RUNS" },
    },
    run = run,
}
