-- Takes runs from wherever they stand to their end. The order of its steps is what loses none:
-- a folder is filled, then journalled as started, then given to the runner; and a result counts only
-- once the journal has it. Whatever is cut short in between, the runner finds out from the folder.
local Reader = require "surro.simulator.reader"
local arguments = require "surro.arguments"
local core = require "surro.core"
local folders = require "surro.simulator.folders"
local format = require "surro.format"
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

local LARGEST_BATCH = 10000

---@param run simulator.Run
---@return string
function Driver:folder_of(run)
    return self.plan.dir .. "/" .. folders.name(run)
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
    run.y, run.names, run.words, run.cause = reading.y, reading.names, reading.words, reading.cause
    self.journal:add(run)
end

---Reading is cheap, so a mended `parse` or `output_file` never costs a run.
---@param run simulator.Run
function Driver:read_again(run)
    local reading = self:read(run)
    if reading.y or not run.y and run.reader ~= self.plan.reader.id then
        self:record(run, "ended", reading)
    elseif run.y and not self.plan.accept_changes then
        arguments.fail("outputs are now read in another way, and those in %s cannot be (%s); to keep them as "
            .. "they were, give %s", self:folder_of(run), reading.cause, self.plan.flag("accept_changes"))
    end
end

---@param run simulator.Run
---@param attempts integer made so far, of those that count
function Driver:enqueue(run, attempts)
    self.queue[#self.queue + 1], self.attempts[run] = run, attempts
end

---Tries a run that has no outputs again if that is due, or else gives it up.
---@param run simulator.Run
function Driver:after_failure(run)
    if run.setup ~= self.plan.setup.record.setup then
        self:enqueue(run, 0)
    elseif run.attempt <= self.plan.runner.retries then
        self:enqueue(run, run.attempt)
    else
        self.done, self.failed = self.done + 1, self.failed + 1
        self.results:tell_early(run)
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
    else
        self:after_failure(run)
    end
end

---@param runner userdata
function Driver:collect(runner)
    self.bar:show(self.done, self.failed > 0 and self.failed .. " failed" or nil)
    for _, job in ipairs(core.wait_for_jobs(runner)) do
        local run = self.active[job.name]
        self:settle(run, job)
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
    if #started == 0 and not (takes_queue and self.queue[self.next]) then
        return
    end
    local runner <close>, capacity = core.runner(spec, self.plan.dir)
    self:hand_over(runner, started, true)
    repeat
        self:collect(runner)
        local runs = self:prepare(takes_queue and math.min(capacity - self.going, LARGEST_BATCH) or 0)
        self.journal:save()
        self:hand_over(runner, runs, false)
    until self.going == 0
end

---Sorts the runs by what is left to do, and returns those that may be going, by runner.
---@param runs simulator.Run[]
---@return table<string, simulator.Run[]>
function Driver:take_stock(runs)
    local started = {}
    for _, run in ipairs(runs) do
        if run.state == "ended" and (not run.y or run.reader ~= self.plan.reader.id) then
            self:read_again(run)
        end
    end
    local to_retry = self.plan.retry_failed and self.results:causes() or {}
    for _, run in ipairs(runs) do
        if run.state == "started" then
            local name = self.journal.runners[run.runner] and run.runner or self.plan.runner.method
            started[name] = started[name] or {}
            table.insert(started[name], run)
        elseif not run.state or to_retry[run] then
            self:enqueue(run, 0)
        elseif run.y then
            self.done = self.done + 1
        else
            self:after_failure(run)
        end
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
        active = {}, is_resumed = {}, going = 0, done = 0, failed = 0, bar = bar, results = results }, Driver)
    local started = self:take_stock(runs)
    for _, name in ipairs(format.sorted_keys(started)) do -- a run ends where it began
        if name ~= plan.runner.method then
            self:work_with(journal.runners[name], started[name], false)
        end
    end
    self:work_with(plan.runner, started[plan.runner.method] or {}, true)
    journal:finish()
end
