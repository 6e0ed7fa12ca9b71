-- The record of a folder of runs: lines of JSON, only ever added to. docs/files.md has the format.
local Tally = require "surro.simulator.tally"
local arguments = require "surro.arguments"
local core = require "surro.core"
local files = require "surro.files"
local format = require "surro.format"
local notes = require "surro.notes"

---@class simulator.Run: simulator.Reading
---@field run integer its number
---@field x number[] in the order of the journal's inputs
---@field seed string? in digits, since JSON's numbers hold only 53 bits
---@field copy integer? 2 for the second run at the same point and seed, and so on
---@field state "started"|"ended"|"failed"|nil "ended" is exit status 0, with or without outputs
---@field attempt integer?
---@field setup string?
---@field runner string?
---@field reader string?

---@class simulator.Journal
---@field path string
---@field inputs string[]
---@field runs table<string, simulator.Run> by key
---@field tally simulator.Tally
---@field last integer the highest number of a run
---@field setup simulator.SetupRecord? the latest
---@field runners table<string, table> the latest spec of each
---@field private file file*
---@field private size integer of its whole lines
---@field private header string?
---@field private pending string[]
local Journal = {}
Journal.__index = Journal

local NAME, FORMAT, VERSION = "journal.jsonl", "surro-journal", 1
local STATES = { started = true, ended = true, failed = true }

---Runs are known by what they are, not by their rows.
---@param x number[]
---@param seed string?
---@param copy integer?
---@return string
function Journal.key(x, seed, copy)
    local parts = { seed or "", copy or 1 }
    for k, value in ipairs(x) do
        parts[k + 2] = string.pack("d", value + 0.0) -- which makes -0 into 0
    end
    return table.concat(parts, " ")
end

---@param list any
---@param wanted string
---@return boolean
local function is_list_of(list, wanted)
    for _, item in ipairs(type(list) == "table" and list or {}) do
        if type(item) ~= wanted then
            return false
        end
    end
    return type(list) == "table"
end

---@param record table
---@param width integer
---@return boolean
local function is_run(record, width)
    local has_result = record.y == nil and (record.state == "started" or type(record.cause) == "string")
        or is_list_of(record.y, "number") and #record.y > 0
    return math.type(record.run) == "integer" and record.run > 0 and math.type(record.attempt) == "integer"
        and STATES[record.state] and is_list_of(record.x, "number") and #record.x == width and has_result
        and type(record.seed or "") == "string" and math.type(record.copy or 1) == "integer"
        and (not record.names or record.y and is_list_of(record.names, "string") and #record.names == #record.y)
end

---@param line string
---@return table?
local function decode(line)
    local done, record = pcall(core.from_json, line)
    arguments.pass_on_interrupt(record)
    return done and type(record) == "table" and record or nil
end

---@param record table?
---@return boolean understood
function Journal:take(record)
    if record and is_run(record, #self.inputs) then
        self.runs[Journal.key(record.x, record.seed, record.copy)] = record
        self.last = math.max(self.last, record.run)
    elseif record and type(record.command) == "string" and is_list_of(record.templates, "table") then
        self.setup = record
    elseif record and type(record.runner) == "table" and type(record.runner.method) == "string" then
        self.runners[record.runner.method] = record.runner
    else
        return false
    end
    return true
end

---@param line string
function Journal:take_header(line)
    local header = decode(line)
    if not header or header.format ~= FORMAT or math.type(header.version) ~= "integer" then
        arguments.fail("%s is not a journal of surro's; use another folder", self.path)
    elseif header.version > VERSION then
        arguments.fail("%s has version %d, and this surro reads up to %d", self.path, header.version, VERSION)
    elseif not is_list_of(header.inputs, "string") then
        arguments.fail("%s, line 1: the inputs' names are damaged", self.path)
    end
    self.header, self.inputs = line, header.inputs
end

---A last line without its end was never counted on, and the next write replaces it.
function Journal:load()
    local number, damaged = 0, {}
    self.runs, self.runners, self.last, self.size, self.header, self.setup = {}, {}, 0, 0, nil, nil
    assert(self.file:seek("set"))
    for line in self.file:lines("L") do
        number = number + 1
        if line:sub(-1) ~= "\n" and (number > 1 or line:find("^[{%z]")) then
            break
        elseif number == 1 then
            self:take_header(line)
        elseif line:find("%S") and not self:take(decode(line)) then
            damaged[#damaged + 1] = number
        end
        self.size = self.size + #line
    end
    self.tally = Tally.new()
    for _, run in pairs(self.runs) do
        self.tally:count(run, 1)
    end
    if #damaged > 0 then
        notes.give("skipped_lines", ("%s is damaged: skipped %s"):format(self.path, format.numbered("line", damaged)))
    end
end

---@param folder string
---@return file*
local function open_locked(folder)
    files.make_folder(folder)
    local file, problem = io.open(folder .. "/" .. NAME, "a+b")
    local locked, unlockable = core.lock(file or arguments.fail("cannot open %s", problem))
    if locked then
        return file
    end
    file:close()
    if unlockable then
        arguments.fail("cannot lock %s/%s: %s", folder, NAME, unlockable)
    end
    arguments.fail("another surro is at work in %s; wait for it to end, or use another folder", folder)
end

---@param folder string
---@return simulator.Journal
function Journal.new(folder)
    return setmetatable({ folder = folder, path = folder .. "/" .. NAME }, Journal)
end

---Locks the folder until the journal is closed.
---@return simulator.Journal self
function Journal:open()
    self.file = open_locked(self.folder)
    return self
end

function Journal:__close()
    self.file:close()
end

---Reads the file, unless it is as this journal left it.
---@param inputs string[] for a journal that is new
function Journal:refresh(inputs)
    local is_current = self.is_saved and self.file:read("L") == self.header and self.file:seek("end") == self.size
    self.is_saved, self.pending = false, {}
    if not is_current then
        self:load()
    end
    if not self.header then
        self.inputs = inputs
        self:add { format = FORMAT, version = VERSION, inputs = inputs, created = os.date("!%Y-%m-%dT%H:%M:%SZ") }
        self.header = self.pending[1]
    end
end

---@param record table
function Journal:add(record)
    self.is_saved = false
    self.pending[#self.pending + 1] = core.to_json(record) .. "\n"
end

---Puts what was added on the disk.
function Journal:save()
    local text = table.concat(self.pending)
    local done, problem = true, nil
    if text ~= "" then
        done, problem = core.write_at(self.file, self.size, text)
    end
    if not done then
        arguments.fail("cannot write %s: %s", self.path, problem)
    elseif self.size == 0 then
        core.sync_folder(self.folder)
    end
    self.size, self.pending = self.size + #text, {}
end

---Says that every run in memory is as the file has it.
function Journal:finish()
    self:save()
    self.is_saved = true
end

---The run at this point, which gets the next number if it is new.
---@param x number[]
---@param seed string?
---@param copy integer?
---@return simulator.Run
function Journal:run_at(x, seed, copy)
    local key = Journal.key(x, seed, copy)
    if not self.runs[key] then
        self.last = self.last + 1
        self.runs[key] = { run = self.last, x = x, seed = seed, copy = copy }
    end
    return self.runs[key]
end

return Journal
