-- Gaps in a table: cells that are empty or not finite, and those that --missing marks.
local columns = require "surro_shell.columns"
local matrix = require "surro.matrix"
local notes = require "surro.notes"

local missing = {}

local FAR = 5 -- times the range of an input's other values

---@param flags table
---@return string[]? the marks that are no numbers, which the reader takes out of every column
function missing.words(flags)
    local words = {}
    for _, mark in ipairs(columns.names(flags.missing)) do
        words[#words + 1] = not tonumber(mark) and mark or nil
    end
    return words[1] and words
end

---@param flags table
---@return table<number, true>
function missing.numbers(flags)
    local numbers = {}
    for _, mark in ipairs(columns.names(flags.missing)) do
        numbers[tonumber(mark) or false] = true
    end
    return numbers
end

---For each row with a gap, the first such column.
---@param m surro.Matrix
---@param marks table<number, true>|(fun(values: number[]): table<number, true>)|nil for all columns, or for each
---@return table<integer, string>
function missing.gaps(m, marks)
    local gaps, names = {}, matrix.names_of(m)
    for j = #names, 1, -1 do
        local values = m:column(j)
        local own = type(marks) == "function" and marks(values) or marks or {}
        for i, value in ipairs(values) do
            gaps[i] = (value - value ~= 0 or own[value]) and names[j] or gaps[i]
        end
    end
    return gaps
end

---In an input, a mark such as -1 or 0 may be a true value, so it counts only far from all others.
---@param values number[]
---@param marks table<number, true>
---@return table<number, true>
local function far_marks(values, marks)
    local low, high, far = math.huge, -math.huge, {}
    for _, value in ipairs(values) do
        if value - value == 0 and not marks[value] then
            low, high = math.min(low, value), math.max(high, value)
        end
    end
    for mark in pairs(low < high and marks or {}) do
        far[mark] = mark and math.max(low - mark, mark - high) > FAR * (high - low) or nil
    end
    return far
end

---As gaps, for inputs.
---@param x surro.Matrix
---@param flags table
---@return table<integer, string>
function missing.input_gaps(x, flags)
    local marks = missing.numbers(flags)
    return missing.gaps(x, flags.missing and function(values) return far_marks(values, marks) end)
end

---@param runs shell.Runs
---@param marks table<number, true>
---@return table<number, true> those that mark a run
local function matched(runs, marks)
    local found = {}
    for _, m in ipairs { runs.x, runs.y } do
        for j = 1, select(2, m:size()) do
            local values = m:column(j)
            local own = rawequal(m, runs.x) and far_marks(values, marks) or marks
            for _, value in ipairs(values) do
                if own[value] then
                    found[value] = true
                end
            end
        end
    end
    return found
end

---Gives a note for each number of --missing that marks no run. The reader does so for words.
---@param runs shell.Runs
---@param flags table
function missing.note_unmatched(runs, flags)
    local found = flags.missing and matched(runs, missing.numbers(flags))
    local hint = table.concat(flags.missing or {}, " "):find("%d,%d")
        and "; a comma separates the values, so write decimals with a point, whatever the table has" or ""
    for _, mark in ipairs(columns.names(flags.missing)) do
        if tonumber(mark) and not found[tonumber(mark)] then
            notes.give("option_ignored",
                ("--missing %s matches no output, and no input far from its other values%s"):format(mark, hint))
        end
    end
end

return missing
