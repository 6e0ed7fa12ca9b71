-- The runs of a study, failed ones too, kept one by one so that no error can lose them.
local arguments = require "surro.arguments"
local evaluate = require "surro.evaluate"
local format = require "surro.format"
local matrix = require "surro.matrix"

---@class surro.Ledger
---@field inputs string[]
---@field is_input table<string, boolean>
---@field outputs string[]? if they have names
---@field width integer? the number of outputs, once a run has shown it
---@field runs { x: number[], y: number[]? }[] a failed run has no y
---@field file string? is kept up to date
local Ledger = {}
Ledger.__index = Ledger

---@param inputs string[]
---@param outputs string[]?
---@return surro.Ledger
function Ledger.new(inputs, outputs)
    local self = { inputs = inputs, is_input = {}, outputs = outputs, width = outputs and #outputs, runs = {} }
    for _, name in ipairs(inputs) do
        self.is_input[name] = true
    end
    return setmetatable(self, Ledger)
end

---Adds runs that have been made.
---@param x surro.Matrix with a column for each input, in order
---@param y surro.Matrix
function Ledger:add(x, y)
    for i = 1, #x do
        local values = y:row(i)
        local worked = matrix.all_finite(values)
        if worked and #values ~= (self.width or #values) then
            arguments.fail("run %d has %s, not %d", #self.runs + 1, format.count(#values, "output"), self.width)
        elseif worked then
            self.outputs, self.width = self.outputs or y.names, #values
        end
        table.insert(self.runs, { x = x:row(i), y = worked and values or nil })
    end
end

---The runs that worked, and the points of those that failed.
---@return surro.Matrix x
---@return surro.Matrix y
---@return surro.Matrix failed
function Ledger:split()
    local x, y, failed = {}, {}, {}
    for _, run in ipairs(self.runs) do
        table.insert(run.y and x or failed, run.x)
        y[#y + 1] = run.y
    end
    return matrix.new(x, self.inputs), matrix.new(y, self.outputs), matrix.new(failed, self.inputs)
end

---Every run, in order, with NaN for the outputs of those that failed.
---@return surro.Matrix x
---@return surro.Matrix y
function Ledger:all()
    local x, y, failure = {}, {}, {}
    for j = 1, self.width or 1 do
        failure[j] = 0 / 0
    end
    for i, run in ipairs(self.runs) do
        x[i], y[i] = run.x, run.y or failure
    end
    return matrix.new(x, self.inputs), matrix.new(y, self.outputs)
end

function Ledger:write()
    matrix.of_runs(self:all()):write(self.file)
end

---@param f function|surro.Simulator
---@param points surro.Matrix just one for a function
function Ledger:run(f, points)
    local done, y = pcall(evaluate, f, points, self.outputs)
    if not done then -- evaluate counts rows from these points
        error(type(y) == "string" and y:gsub("at row 1 the", ("at run %d the"):format(#self.runs + 1)) or y, 0)
    end
    self:add(points, y)
    if self.file then
        self:write()
    end
end

---@param path string
---@return boolean
local function has_content(path)
    local file <close> = io.open(path, "rb")
    return file ~= nil and file:read(0) ~= nil
end

---Adds the runs of a table whose other columns are the outputs.
---@param runs surro.Matrix
function Ledger:add_table(runs)
    local x, columns, names = runs:select(self.inputs), {}, {}
    for _, name in ipairs(runs.names) do
        local stem = name:match("^(.*)" .. matrix.OUTPUT_SUFFIX .. "$")
        if not self.is_input[name] then
            columns[#columns + 1], names[#names + 1] = name, self.is_input[stem] and stem or name
        end
    end
    if #columns == 0 then
        arguments.fail("the file of runs has no column beside the inputs")
    end
    local y = matrix.new(runs:select(columns), names)
    self:add(x, self.outputs and y:select(self.outputs) or y)
end

---Takes up the runs that the file has, and writes it again after each run from now on.
---@param path string
function Ledger:keep_in(path)
    if path == "-" then
        arguments.fail("'file' must name a file, not standard output")
    elseif not has_content(path) then
        matrix.new({}, self.inputs):write(path) -- so that a bad path fails before the first run
        os.remove(path)
    elseif #self.runs > 0 then
        arguments.fail("'%s' has runs already: leave out x and y to go on from it, or name another file", path)
    else
        self:add_table(matrix.read(path, { keep = self.inputs }))
    end
    self.file = path
end

return Ledger
