-- From the runs of one design to a matrix of outputs, and a list of those that failed.
local Tally = require "surro.simulator.tally"
local folders = require "surro.simulator.folders"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"

---@class surro.Failure
---@field row integer of the design
---@field run integer
---@field seed integer?
---@field folder string
---@field cause string

---@class simulator.Results
---@field plan simulator.Plan
---@field tally simulator.Tally
---@field runs simulator.Run[]
---@field names string[]? as the user gave them
---@field is_told table<simulator.Run, boolean>
local Results = {}
Results.__index = Results

local MOST_TOLD_SINGLY = 10

---@param plan simulator.Plan
---@param tally simulator.Tally
---@param runs simulator.Run[]
---@param names string[]?
---@return simulator.Results
function Results.new(plan, tally, runs, names)
    return setmetatable({ plan = plan, tally = tally, runs = runs, names = names, is_told = {}, told = 0 }, Results)
end

---The names, if there are any, and the number of the outputs. Unless the user has said, most runs decide.
---@return string[]?
---@return integer
function Results:columns()
    local usual = Tally.usual(self.tally.shapes)
    local names = self.names or usual and usual.names
    return names, names and #names or usual and usual.width or 1
end

---Whether runs have given numbers, but none as many as there are names.
---@return boolean
function Results:are_names_in_doubt()
    return self.names ~= nil and next(self.tally.shapes) ~= nil and not Tally.usual(self.tally.shapes, #self.names)
end

---A run's outputs in the order of the columns; or nil and why not.
---@param run simulator.Run
---@param names string[]?
---@param width integer
---@return number[]?
---@return string?
local function row_of(run, names, width)
    if not run.y then
        return nil, run.cause
    elseif not (run.names and names) then
        return #run.y == width and run.y or nil, ("it gave %s, not %d"):format(format.count(#run.y, "number"), width)
    end
    local by_name, row = {}, {}
    for j, name in ipairs(run.names) do
        by_name[name] = run.y[j]
    end
    for j, name in ipairs(names) do
        row[j] = by_name[name]
        if not row[j] then
            return nil, ("it gave no '%s', only %s"):format(name, format.list(run.names))
        end
    end
    return row
end

---Why each run that has ended has no row.
---@return table<simulator.Run, string>
function Results:causes()
    local causes, names, width = {}, self:columns()
    for _, run in ipairs(self.runs) do
        local row, cause = row_of(run, names, width)
        causes[run] = not row and cause or nil
    end
    return causes
end

---@param run simulator.Run
---@return string
function Results:folder_of(run)
    return folders.path(self.plan.dir, run)
end

---The first failures are told as they happen, so that a mistake is seen before all runs have made it.
---@param run simulator.Run
---@param cause string?
function Results:tell_early(run, cause)
    if self.told == MOST_TOLD_SINGLY or self.is_told[run] then
        return
    end
    self.is_told[run], self.told = true, self.told + 1
    notes.give("run_failed", ("run %d failed, in %s: %s"):format(run.run, self:folder_of(run), cause or run.cause))
    local hint = self.told == 1 and run.state == "failed" and self.plan.setup:missing_file_hint(self:folder_of(run))
    if self.told == 1 and run.y and self:are_names_in_doubt() then
        hint = ("if it is the names of the outputs (%s) that are wrong, mend them: that repeats no run"):format(
            format.list(self.names))
    end
    if hint then
        notes.give("run_failed", hint)
    end
end

---@param run simulator.Run that has just ended
function Results:tell_if_unlike_names(run)
    local row, cause = row_of(run, self.names, #(self.names or run.y))
    if not row then
        self:tell_early(run, cause)
    end
end

---@param causes table<simulator.Run, string>
function Results:tell_the_rest(causes)
    local by_cause, order = {}, {}
    for _, run in ipairs(self.runs) do
        local cause = causes[run]
        if cause then
            self:tell_early(run, cause)
        end
        if cause and not self.is_told[run] then
            order[#order + 1], by_cause[cause] = not by_cause[cause] and cause or nil, by_cause[cause] or {}
            table.insert(by_cause[cause], run.run)
        end
    end
    for _, cause in ipairs(order) do
        notes.give("run_failed", ("%s failed: %s"):format(format.numbered("run", by_cause[cause], 100), cause))
    end
end

---A line such as "stopped at step 12" has a number in it too.
---@param causes table<simulator.Run, string>
function Results:tell_odd_lines(causes)
    local usual, odd, example = Tally.usual(self.tally.words, select(2, self:columns())), {}, nil
    for _, run in ipairs(self.runs) do
        if not causes[run] and run.words ~= usual.words then
            odd[#odd + 1], example = run.run, example or run
        end
    end
    if example then
        notes.give("odd_output", ("check %s: the numbers came with other words (%s) than in most runs (%s)"):format(
            format.numbered("run", odd), example.words or "none", usual.words or "none"))
    end
end

---@param per_row integer the runs of each row of the design
---@return surro.Matrix y with a row a run, and NaN for those that failed
---@return surro.Failure[]
function Results:finish(per_row)
    local rows, failures, causes, names, width = {}, {}, self:causes(), self:columns()
    local missing = {}
    for j = 1, width do
        missing[j] = 0 / 0
    end
    for i, run in ipairs(self.runs) do
        local at, values = (i - 1) // per_row + 1, row_of(run, names, width)
        rows[i] = values or missing
        failures[#failures + 1] = causes[run] and { row = at, run = run.run, seed = run.seed and tonumber(run.seed),
            folder = self:folder_of(run), cause = causes[run] } or nil
    end
    self:tell_the_rest(causes)
    self:tell_odd_lines(causes)
    return matrix.new(rows, names), failures
end

return Results
