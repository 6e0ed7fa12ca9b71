-- An outside program that stands wherever a function does.
local Journal = require "surro.simulator.journal"
local Results = require "surro.simulator.results"
local arguments = require "surro.arguments"
local drive = require "surro.simulator.driver"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"
local plans = require "surro.simulator.plan"

---@class surro.Simulator
---@field failures surro.Failure[] of the last design that it ran
---@overload fun(x: table, seed: integer?): number
local Simulator = { __metatable = "surro.simulator" }
local simulator = {}

---@type table<surro.Simulator, { plan: simulator.Plan, journal: simulator.Journal, has_begun: boolean? }>
local insides = setmetatable({}, { __mode = "k" })

---@param names string[]
---@return string[]
local function sorted(names)
    local copy = table.move(names, 1, #names, 1, {})
    table.sort(copy)
    return copy
end

---Refuses unknown placeholders, and notes inputs that reach no run.
---@param self surro.Simulator
---@param names string[] of the inputs
---@param has_seeds boolean?
function simulator.check(self, names, has_seeds)
    local inside, known, unused = insides[self], table.move(names, 1, #names, 1, {}), {}
    known[#known + 1], known[#known + 2] = "run", "seed"
    inside.plan.setup:check(known)
    local used = inside.plan.setup:placeholders()
    for _, name in ipairs(names) do
        unused[#unused + 1] = not used[name] and "{{" .. name .. "}}" or nil
        if has_seeds and name == "seed" then
            arguments.fail("the design has a column 'seed' already, so it takes no other seeds")
        end
    end
    if has_seeds and not used.seed then
        arguments.fail("there are seeds, but no {{seed}} in the command or a template")
    elseif #unused > 0 and not inside.has_begun then
        notes.give("unused_columns", ("neither the command nor a template has %s"):format(format.list(unused)))
    end
    inside.has_begun = true
end

---@param x surro.Matrix
local function require_finite(x)
    for _, name in ipairs(x.names) do
        for i, value in ipairs(x:column(name)) do
            if value - value ~= 0 then
                arguments.fail("row %d of the design: '%s' is missing or not finite", i, name)
            end
        end
    end
end

---Refuses a folder that holds other runs, and journals what is new in this call.
---@param plan simulator.Plan
---@param journal simulator.Journal
---@param names string[]
local function agree(plan, journal, names)
    local old, new = journal.setup, plan.setup.record
    if table.concat(sorted(names), "\0") ~= table.concat(sorted(journal.inputs), "\0") then
        arguments.fail("the runs in %s have the inputs %s, not %s; use another folder", plan.dir,
            format.list(journal.inputs), format.list(names))
    elseif old and old.setup ~= new.setup and not plan.accept_changes then
        arguments.fail("the runs in %s were made in another way (%s); use another folder, or give %s to keep "
            .. "those that worked and go on", plan.dir, plan.setup:changes_from(old), plan.flag("accept_changes"))
    elseif not old or old.setup ~= new.setup then
        journal.setup = new
        journal:add(new)
    end
    plan.has_new_runner_options = format.literal(journal.runners[plan.runner.method]) ~= format.literal(plan.runner)
    if plan.has_new_runner_options then
        journal.runners[plan.runner.method] = plan.runner
        journal:add { runner = plan.runner }
    end
end

---A run for each row and seed. Equal rows are runs of their own, since a simulator may be noisy.
---@param journal simulator.Journal
---@param x surro.Matrix
---@param seeds integer[]?
---@return simulator.Run[]
local function runs_of(journal, x, seeds)
    local runs, copies = {}, {}
    x = x:select(journal.inputs)
    for i = 1, #x do
        local point = x:row(i)
        local key = Journal.key(point)
        copies[key] = (copies[key] or 0) + 1
        local copy = copies[key] > 1 and copies[key] or nil
        for k = 1, seeds and #seeds or 1 do
            runs[#runs + 1] = journal:run_at(point, seeds and tostring(seeds[k]), copy)
        end
    end
    return runs
end

---The outputs at the rows of x; with seeds, a row for each seed at each of them.
---@param self surro.Simulator
---@param x surro.Matrix
---@param names string[]? for the outputs
---@param seeds integer[]?
---@return surro.Matrix
function simulator.run(self, x, names, seeds)
    local plan = insides[self].plan
    names, x = names or plan.outputs, matrix.new(x, matrix.names_of(x))
    if #x == 0 then
        return matrix.new({}, names)
    end
    simulator.check(self, x.names, seeds ~= nil)
    require_finite(x)
    local journal <close> = insides[self].journal:open()
    journal:refresh(x.names)
    agree(plan, journal, x.names)
    local runs = runs_of(journal, x, seeds)
    local results = Results.new(plan, journal.tally, runs, names and matrix.new({}, names).names)
    drive(plan, journal, runs, results)
    local y, failures = results:finish(seeds and #seeds or 1)
    self.failures = failures
    return y
end

---@param self surro.Simulator
---@return simulator.Plan
function simulator.plan_of(self)
    return insides[self].plan
end

---One run. The point has its values by name, or else by position as x1, x2, ...
---@param point table
---@param seed integer?
---@return number ...
function Simulator:__call(point, seed)
    local names = format.sorted_keys(arguments.expect(point, "table", "the point"))
    local row = #names == 0 and point or {}
    for k, name in ipairs(names) do
        row[k] = point[name]
    end
    local seeds = seed ~= nil and { arguments.whole(seed, math.mininteger, "seed") } or nil
    return table.unpack(simulator.run(self, matrix.new({ row }, #names > 0 and names or nil), nil, seeds):row(1))
end

---@return string
function Simulator:__tostring()
    local plan, rows = insides[self].plan, {}
    for i, failure in ipairs(table.move(self.failures, 1, 10, 1, {})) do
        rows[i] = { "run " .. failure.run, failure.cause }
    end
    return ("simulator in %s, by the %s runner: %s"):format(plan.dir, plan.runner.method, plan.setup.command)
        .. (#rows > 0 and ("\n%d failed:\n%s"):format(#self.failures, format.table(rows, "l", "  ")) or "")
end

---An outside program that works wherever a function does: in evaluate, enrich and study. The options:
---  command         a line of sh; {{NAME}} becomes an input's value, and there are {{run}} and {{seed}}
---  templates       files that are copied to each run's folder, with their placeholders filled in
---  dir             holds the journal and a folder for each run; "runs" by default
---  outputs         names for the numbers on the last line of standard output
---  output_file     a file of the run to read in place of standard output
---  parse           function(text, run): gives the outputs from the whole of that text
---  runner          a runner spec, "local" by default; jobs, timeout and retries set those options of it
---  retry_failed    runs again what failed in an earlier call
---  accept_changes  goes on in a folder whose runs had another command or template
---A finished run is never repeated. One that fails gives NaN, a note, and an entry in `failures`.
---@usage program = surro.simulator { command = "echo {{width}} {{load}}", outputs = { "a", "b" }, jobs = 2 }
---@usage surro.evaluate(program, X:head(3))
---@param options surro.SimulatorOptions
---@return surro.Simulator
function simulator.new(options)
    local self, plan = setmetatable({ failures = {} }, Simulator), plans.new(options)
    insides[self] = { plan = plan, journal = Journal.new(plan.dir) }
    return self
end

return simulator
