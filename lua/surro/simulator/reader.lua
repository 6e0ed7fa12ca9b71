-- From the folder of a run that has ended to its outputs.
local arguments = require "surro.arguments"
local core = require "surro.core"
local files = require "surro.files"
local fingerprint = require "surro.simulator.fingerprint"
local format = require "surro.format"
local matrix = require "surro.matrix"

---@class simulator.Reading
---@field y number[]?
---@field names string[]? if the user's function gave them
---@field words string? what else was on the line
---@field cause string? why there is no y

---@class simulator.Reader
---@field file string
---@field parse function?
---@field id string changes with the file, and with whether there is a function
---@field has_read table<simulator.Run, boolean>
local Reader = { OUTPUT = "surro.out", ERRORS = "surro.err" }
Reader.__index = Reader

local BLOCK, LONGEST_LINE, QUOTED = 512, 1 << 26, 100
local NOT_FINITE = { nan = true, inf = true, infinity = true }

---@param file string? in the run's folder
---@param parse function?
---@return simulator.Reader
function Reader.new(file, parse)
    file = file or Reader.OUTPUT
    local id = fingerprint(file .. "\0" .. type(parse))
    return setmetatable({ file = file, parse = parse, id = id, has_read = {} }, Reader)
end

---The last line that is not blank, or "". A log may be huge, so only its end is read.
---@param path string
---@return string? line
---@return string? problem
local function last_line(path)
    local file <close>, problem = io.open(path, "rb")
    local size, wanted = file and file:seek("end"), 4096
    while size do
        file:seek("set", math.max(size - wanted, 0))
        local backwards, unread = file:read(wanted)
        if unread then
            return nil, path .. ": " .. unread
        end
        backwards = (backwards or ""):reverse()
        local line, stop = backwards:match("^([^\r\n]*)()", backwards:find("%S") or #backwards + 1)
        if stop <= #backwards or wanted >= size then
            return (line:reverse():gsub("^\239\187\191", ""))
        elseif wanted >= LONGEST_LINE then
            return nil, ("%s: its last line is over %d MiB"):format(path, LONGEST_LINE >> 20)
        end
        wanted = wanted * 4
    end
    return nil, problem or path .. ": it is not a file"
end

---@param line string
---@return string
local function quoted(line)
    return format.printable(line:sub(line:find("%S") or 1), QUOTED)
end

---@param word string
---@return number?
local function number_in(word)
    if NOT_FINITE[word:lower():match("^[+-]?(.*)")] then
        return 0 / 0
    end
    local plain = word:gsub("[dD]", "e"):gsub("^([+-]?%d*%.%d+)([+-]%d%d%d)$", "%1e%2") -- 1.5D+03, 1.5-103
    return not plain:find("[^%d.eE+-]") and tonumber(plain) or nil
end

---@param line string
---@param source string
---@return simulator.Reading
local function read_line(line, source)
    local y, words = {}, {}
    line = line:gsub("\27%[[%d;]*%a", ""):gsub("−", "-") -- colours, and a typeset minus
    for word in line:gmatch("[^%s,;:=|()%[%]{}\"']+") do
        local number = number_in(word)
        if not number and (word:find("^[+-]?%.?%d") or word:find("^%*%*%*%*") and line:find("%d")) then
            return { cause = ("'%s' is not a plain number, on the last line of %s"):format(quoted(word), source) }
        end
        table.insert(number and y or words, number or word)
    end
    if line == "" then
        return { cause = ("no number: %s is empty"):format(source) }
    elseif #y == 0 or not matrix.all_finite(y) then
        return { cause = ("%s on the last line of %s: %s"):format(#y == 0 and "no number" or "a number is not finite",
            source, quoted(line)) }
    end
    return { y = y, words = #words > 0 and quoted(table.concat(words, " ")) or nil }
end

---@param done boolean
---@param ... any what the user's function returned or raised
---@return simulator.Reading
local function read_results(done, ...)
    local first, y, count, names = ..., { ... }, select("#", ...), nil
    if not done then
        arguments.pass_on_interrupt(first)
        return { cause = "parse raised an error: " .. quoted(tostring(first)) }
    elseif first == nil then
        return { cause = "parse gave no number" .. (y[2] and ": " .. quoted(tostring(y[2])) or "") }
    elseif type(first) == "table" then
        names = #first == 0 and format.sorted_keys(first) or nil
        y, count = {}, math.max(names and #names or #first, 1)
        for j = 1, count do
            y[j] = first[names and names[j] or j]
        end
    end
    for j = 1, count do
        y[j] = type(y[j]) == "string" and number_in(y[j]:match("^%s*(.-)%s*$")) or y[j]
        if type(y[j]) ~= "number" or y[j] - y[j] ~= 0 then
            return { cause = ("parse gave %s for output %s, not a finite number"):format(quoted(tostring(y[j])),
                names and names[j] or j) }
        end
    end
    return { y = y, names = names }
end

---@param folder string
---@param about table what the user's function is told of the run
---@return simulator.Reading
function Reader:read(folder, about)
    local path = folder .. "/" .. self.file
    local text, problem = (self.parse and files.try_read or last_line)(path)
    if not text then
        return { cause = format.printable(core.file_type(path) and problem or "it wrote no " .. self.file) }
    elseif self.parse then
        return read_results(pcall(self.parse, text, about))
    end
    return read_line(text, self.file == Reader.OUTPUT and "standard output" or format.printable(self.file))
end

---A full disk cuts a file at the end of a block.
---@param folder string
---@return boolean
function Reader:may_be_cut(folder)
    local file <close> = io.open(folder .. "/" .. self.file, "rb")
    return (file and file:seek("end") or 0) % BLOCK == 0
end

---A cause with the last words of the run's standard error.
---@param folder string
---@param cause string
---@return string
function Reader.with_last_words(folder, cause)
    local line = last_line(folder .. "/" .. Reader.ERRORS) or ""
    return format.printable(cause) .. (line ~= "" and ": " .. quoted(line) or "")
end

return Reader
