-- Takes runs from wherever they stand to their end. The order of its steps is what loses none:
-- a folder is filled, then journalled as started, then given to the runner; and a result counts only
-- once the journal has it. Whatever is cut short in between, the runner finds out from the folder.
local Reader = require "surro.simulator.reader"
local arguments = require "surro.arguments"
local core = require "surro.core"
local folders = require "surro.simulator.folders"
local format = require "surro.format"
local notes = require "surro.notes"
local progress = require "surro.progress"

---@class simulator.Driver
---@field plan simulator.Plan
---@field journal simulator.Journal
---@field results simulator.Results
---@field queue simulator.Run[] to be started, from `next` on
---@field active table<string, simulator.Run> by the name of the folder
---@field is_resumed table<simulator.Run, boolean>
local Driver = {}
Driver.__index = Driver

local LARGEST_BATCH, PICK_UP_SECONDS = 10000, 3

---@param run simulator.Run
---@return string
function Driver:folder_of(run)
    return folders.path(self.plan.dir, run)
end

---@param run simulator.Run
---@return boolean
function Driver:has_begun(run)
    return core.file_type(self:folder_of(run) .. "/" .. Reader.OUTPUT) ~= nil
end

---What the placeholders stand for. An input called `run` or `seed` comes first.
---@param run simulator.Run
---@return table<string, number>
function Driver:values_of(run)
    local values = { run = run.run, seed = tonumber(run.seed or run.run) }
    for k, name in ipairs(self.journal.inputs) do
        values[name] = run.x[k]
    end
    return values
end

---@param run simulator.Run
---@return simulator.Reading
function Driver:read(run)
    local about = self:values_of(run)
    return self.plan.reader:read(self:folder_of(run),
        { run = run.run, seed = about.seed, folder = self:folder_of(run), x = about })
end

---@param run simulator.Run
---@param state string
---@param reading simulator.Reading
function Driver:record(run, state, reading)
    run.state, run.reader = state, state == "ended" and self.plan.reader.id or nil
    self.journal.tally:count(run, -1)
    run.y, run.names, run.words, run.cause = reading.y, reading.names, reading.words, reading.cause
    self.journal.tally:count(run, 1)
    self.plan.reader.has_read[run] = true
    self.journal:add(run)
end

---@param a simulator.Reading
---@param b simulator.Reading
---@return boolean
local function same_outputs(a, b)
    return core.to_json { y = a.y, names = a.names } == core.to_json { y = b.y, names = b.names }
end

---Reading is cheap, so a mended `parse` or `output_file` never costs a run. There is no telling whether
---a function has changed, so it reads each run once more, unless the run's folder is gone.
---@param run simulator.Run that has ended
function Driver:read_again(run)
    local reader = self.plan.reader
    local is_same_reader = run.reader == reader.id
    if is_same_reader and run.y and not (reader.parse and not reader.has_read[run] and self:has_begun(run)) then
        return
    end
    local reading = self:read(run)
    reader.has_read[run] = true
    if run.y and not reading.y then
        if not self.plan.accept_changes then
            arguments.fail("the outputs in %s can no longer be read (%s); to keep them as they were, give %s",
                self:folder_of(run), reading.cause, self.plan.flag("accept_changes"))
        end
    elseif not is_same_reader or not same_outputs(reading, run) then
        self:record(run, "ended", reading)
    elseif self:has_begun(run) then
        run.cause = reading.cause
    end
end

---@param run simulator.Run
---@param attempts integer made so far, of those that count
function Driver:enqueue(run, attempts)
    self.queue[#self.queue + 1], self.attempts[run] = run, attempts
end

---@param run simulator.Run
---@return boolean
function Driver:has_old_setup(run)
    return run.setup ~= self.plan.setup.record.setup
end

---Tries a run that failed again if that is due, or else gives it up.
---@param run simulator.Run
---@param cause string
function Driver:after_failure(run, cause)
    if self:has_old_setup(run) then
        self:enqueue(run, 0)
    elseif run.attempt <= self.plan.runner.retries and not (run.y and self.results:are_names_in_doubt()) then
        self:enqueue(run, run.attempt)
    else
        self.done, self.failed = self.done + 1, self.failed + 1
        self.results:tell_early(run, cause)
    end
end

---@param run simulator.Run
---@param job { state: string, cause: string }
function Driver:settle(run, job)
    local folder = self:folder_of(run)
    local reading = job.state == "done" and self:read(run)
        or { cause = Reader.with_last_words(folder, job.cause ~= "" and job.cause or "it was stopped from outside") }
    local is_suspect = not reading.y or self.plan.reader:may_be_cut(folder)
    if is_suspect and folders.is_disk_full(self.plan.dir) then
        arguments.fail("there is no room to write in %s; once there is, the runs go on from here", self.plan.dir)
    elseif job.state == "lost" and self.is_resumed[run] or is_suspect and folders.was_disk_full(folder) then
        return self:enqueue(run, run.attempt - 1)
    end
    self:record(run, job.state == "done" and "ended" or "failed", reading)
    if run.y then
        self.done = self.done + 1
        self.results:tell_if_unlike_names(run)
    else
        self:after_failure(run, run.cause)
    end
end

---@param runner userdata
function Driver:collect(runner)
    self.bar:show(self.done, self.failed > 0 and self.failed .. " failed" or nil)
    for _, job in ipairs(core.wait_for_jobs(runner)) do
        local run = self.active[job.name]
        self:settle(run, job)
        if self.is_resumed[run] and os.time() - self.began <= PICK_UP_SECONDS then
            self.bar:restart() -- a result that was waiting says nothing of the pace
        end
        self.active[job.name], self.is_resumed[run], self.going = nil, nil, self.going - 1
    end
end

---@param runner userdata
---@param runs simulator.Run[]
---@param are_resumed boolean
function Driver:hand_over(runner, runs, are_resumed)
    local names = {}
    for i, run in ipairs(runs) do
        names[i] = folders.name(run)
        self.active[names[i]], self.is_resumed[run] = run, are_resumed
    end
    self.going = self.going + #runs
    core.add_jobs(runner, names, are_resumed)
end

---Fills the folders of up to `room` runs, and journals them as started.
---@param room integer
---@return simulator.Run[]
function Driver:prepare(room)
    local runs = table.move(self.queue, self.next, math.min(#self.queue, self.next + room - 1), 1, {})
    self.next = self.next + #runs
    for _, run in ipairs(runs) do
        folders.make_fresh(self:folder_of(run))
        self.plan.setup:write(self:folder_of(run), self:values_of(run))
        run.attempt = self.attempts[run] + 1
        run.setup, run.runner = self.plan.setup.record.setup, self.plan.runner.method
        self:record(run, "started", {})
    end
    return runs
end

---@param spec table
---@param started simulator.Run[] by an earlier driver, with this runner
---@param takes_queue boolean
function Driver:work_with(spec, started, takes_queue)
    local runner <close>, capacity = core.runner(spec, self.plan.dir)
    self:hand_over(runner, started, true)
    repeat
        self:collect(runner)
        local runs = self:prepare(takes_queue and math.min(capacity - self.going, LARGEST_BATCH) or 0)
        self.journal:save()
        self:hand_over(runner, runs, false)
    until self.going == 0
end

---Counts the runs that are done with, and queues those that are due. A run with the wrong number of
---outputs shows only beside the others, so this is done again at the end.
---@param runs simulator.Run[]
---@param retries_all boolean?
function Driver:take_stock(runs, retries_all)
    local causes = self.results:causes()
    self.done, self.failed = 0, 0
    for _, run in ipairs(runs) do
        local is_withdrawn = run.state == "started" and self:has_old_setup(run) and not self:has_begun(run)
        if not run.state or is_withdrawn or retries_all and causes[run] then
            self:enqueue(run, 0)
        elseif causes[run] then
            self:after_failure(run, causes[run])
        elseif run.y then
            self.done = self.done + 1
        end
    end
end

---The runs that an earlier driver left going, by runner.
---@param runs simulator.Run[]
---@return table<string, simulator.Run[]>
function Driver:find_started(runs)
    local started, count, old = {}, 0, 0
    for _, run in ipairs(runs) do
        if run.state == "started" and not self.attempts[run] then
            local name = self.journal.runners[run.runner] and run.runner or self.plan.runner.method
            started[name], count, old = started[name] or {}, count + 1, old + (self:has_old_setup(run) and 1 or 0)
            table.insert(started[name], run)
        end
    end
    if old > 0 then
        notes.give("setup_changed",
            ("%s had begun with the earlier command or templates; any that work are kept"):format(
            format.count(old, "run")))
    elseif count > 0 and self.plan.has_new_runner_options then
        notes.give("setup_changed", "the runner's new options do not reach the runs that it still has")
    end
    return started
end

---If the disk has filled, a run that fails meanwhile is not to blame.
function Driver:__close()
    if next(self.active) and folders.is_disk_full(self.plan.dir) then
        for _, run in pairs(self.active) do
            folders.mark_disk_full(self:folder_of(run))
        end
    end
end

---@param plan simulator.Plan
---@param journal simulator.Journal
---@param runs simulator.Run[]
---@param results simulator.Results
return function(plan, journal, runs, results)
    local bar <close> = progress("running", #runs, true)
    local self <close> = setmetatable({ plan = plan, journal = journal, queue = {}, next = 1, attempts = {},
        active = {}, is_resumed = {}, going = 0, began = os.time(), bar = bar, results = results }, Driver)
    for _, run in ipairs(runs) do
        if run.state == "ended" then
            self:read_again(run)
        end
    end
    self:take_stock(runs, plan.retry_failed)
    local started = self:find_started(runs)
    for _, name in ipairs(format.sorted_keys(started)) do -- a run ends where it began
        if name ~= plan.runner.method then
            self:work_with(journal.runners[name], started[name], false)
        end
    end
    started = started[plan.runner.method] or {}
    while #started > 0 or self.queue[self.next] do
        self:work_with(plan.runner, started, true)
        self:take_stock(runs)
        started = {}
    end
    journal:finish()
end
