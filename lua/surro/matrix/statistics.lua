-- Summaries of a matrix's columns. A NaN is a missing value: it is left out, with a note.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"

---@class surro.Matrix
local Matrix = matrix.methods

---@param m surro.Matrix
---@param name string of the method
---@param fewest integer
---@param extra any an argument too many, such as NumPy's axis
local function require_rows(m, name, fewest, extra)
    arguments.self(m, "matrix", name)
    if extra ~= nil then
        arguments.fail("%s has an argument too many: it goes down each column of this one matrix", name)
    elseif #m < fewest then
        arguments.fail("%s needs %s, and the matrix has %d", name, format.count(fewest, "row"), #m)
    end
end

---@param name string of the method
---@param missing integer
local function note_missing(name, missing)
    if missing > 0 then
        notes.give("missing_values", ("%s leaves out %s"):format(name, format.count(missing, "missing value")))
    end
end

---Several that differ are kept until the next arithmetic, which may have been given only the first.
---@param name string of the method
---@param values number[]
---@return number ...
local function figures(name, values)
    values.name = name
    matrix.last_figures = matrix.varies(values) and #values > 1 and values or nil
    return table.unpack(values)
end

---@param m surro.Matrix
---@param name string
---@param fewest integer rows
---@param extra any
---@return number ...
local function statistic(m, name, fewest, extra)
    require_rows(m, name, fewest, extra)
    local values, missing = core.statistic(m, name)
    note_missing(name, missing)
    return figures(name, values)
end

---The sum of each column: one number for each.
---@usage (y ^ 2):sum()
---@return number ...
function Matrix:sum(...)
    return statistic(self, "sum", 0, ...)
end

---The mean of each column: one number for each.
---@usage centred = X - { { X:mean() } }
---@return number ...
function Matrix:mean(...)
    return statistic(self, "mean", 1, ...)
end

---The standard deviation of each column, with the divisor n - 1: one number for each.
---@usage runs.stress:sd()
---@return number ...
function Matrix:sd(...)
    return statistic(self, "sd", 2, ...)
end

---The least value of each column: one number for each.
---@usage runs.stress:min()
---@return number ...
function Matrix:min(...)
    return statistic(self, "min", 1, ...)
end

---The greatest value of each column: one number for each.
---@usage runs.stress:max()
---@return number ...
function Matrix:max(...)
    return statistic(self, "max", 1, ...)
end

---A quantile of each column, linear between the sorted values: one number for each. An array of probabilities gives a
---matrix with a row for each.
---@usage runs.stress:quantile(0.95)
---@param p number|number[]
---@return number|surro.Matrix ...
function Matrix:quantile(p, ...)
    require_rows(self, "quantile", 1, ...)
    local levels = type(p) == "table" and p or { arguments.expect(p, "number", "the probability") }
    for _, level in ipairs(levels) do
        if not (arguments.expect(level, "number", "a probability") >= 0 and level <= 1) then
            arguments.fail("%s is not a probability", format.number(level))
        end
    end
    local quantiles, missing = core.column_quantiles(self, core.matrix(levels))
    note_missing("quantile", missing)
    if type(p) == "table" then
        return quantiles
    end
    return figures("quantile", quantiles:row(1))
end

---Pearson's correlation of each pair of columns, over the rows that have no missing value. That of a constant column
---is NaN, with a note.
---@usage runs:correlation()
---@return surro.Matrix
function Matrix:correlation(...)
    require_rows(self, "correlation", 2, ...)
    local r, incomplete = core.correlation(self)
    local constant = {}
    if #self - incomplete < 2 then
        arguments.fail("correlation needs 2 rows without missing values, and the matrix has %d", #self - incomplete)
    elseif incomplete > 0 then
        notes.give("missing_values", ("correlation leaves out %s with a value that is missing or infinite"):format(
            format.count(incomplete, "row")))
    end
    for j, name in ipairs(matrix.names_of(self, "column ")) do
        constant[#constant + 1] = r:get(j, j) ~= 1 and name or nil
    end
    if #constant > 0 then
        notes.give("not_finite", "a column that never varies has no correlation: " .. format.list(constant))
    end
    return r
end

local FIGURES = { "count", "missing", "mean", "sd", "min", "q1", "median", "q3", "max" }
local Summary = {}

---@param summary table[]
---@return string
function Summary.__tostring(summary)
    local rows = { { "column", table.unpack(FIGURES) } }
    for j, column in ipairs(summary) do
        rows[j + 1] = { format.printable(format.with_unit(column.name, column.unit)) }
        for k, name in ipairs(FIGURES) do
            local digits = name == "sd" and 5 or format.digits_within(column.min, column.max, 6)
            rows[j + 1][k + 1] = k <= 2 and tostring(column[name]) or format.number(column[name], digits)
        end
    end
    return format.table(rows, "lr")
end

---A table to print, with each column by position and by name: its `name`, `count`, `missing`, `mean`, `sd`, `min`,
---`q1`, `median`, `q3` and `max`. A figure that has too few values is NaN.
---@usage runs:summary()
---@return table<surro.Column, table>
function Matrix:summary()
    arguments.self(self, "matrix", "summary")
    local counts, means, sds = core.statistic(self, "count"), core.statistic(self, "mean"), core.statistic(self, "sd")
    local quartiles, summary = core.column_quantiles(self, core.matrix { 0, 0.25, 0.5, 0.75, 1 }), {}
    for j, name in ipairs(matrix.names_of(self)) do
        local count = math.tointeger(counts[j])
        local column = { name = name, unit = matrix.units_of(self)[name], count = count, missing = #self - count,
            mean = means[j], sd = sds[j] }
        column.min, column.q1, column.median, column.q3, column.max = table.unpack(quartiles:column(j))
        summary[j], summary[name] = column, column
    end
    return setmetatable(summary, Summary)
end
