-- Matrices of numbers with optional column names. No operation changes one.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local spelling = require "surro.spelling"

---@alias surro.Rows surro.Matrix|number[]|number[][]|table<string, number>[]
---@alias surro.Column integer|string

---@class surro.Matrix
---@field names string[]?
local Matrix = {}
---@class surro.MatrixModule
---@field last_figures number[]? of the last summary of several columns, with its `name`
local matrix = { methods = Matrix, FIELDS = { "names" }, OUTPUT_SUFFIX = "_output" }

---@type table<surro.Matrix, table<string, string>> by column name; arithmetic drops them
local units = setmetatable({}, { __mode = "k" })

---The units that a table file gave, by the names of the columns.
---@param m surro.Matrix
---@return table<string, string>
function matrix.units_of(m)
    return units[m] or {}
end

---Gives a new matrix the units that its columns had in others.
---@param m surro.Matrix
---@param ... surro.Matrix
---@return surro.Matrix m
function matrix.with_units(m, ...)
    for _, source in ipairs { ... } do
        for _, name in ipairs(units[source] and core.names(m) or {}) do
            units[m] = units[m] or {}
            units[m][name] = units[m][name] or units[source][name]
        end
    end
    return m
end

---Reads a table file with the core's options.
---@param path string
---@param options table
---@return surro.Matrix
---@return surro.Matrix lines
---@return boolean has_header
function matrix.read_table(path, options)
    local m, lines, has_header, found = core.read(path, options)
    units[m] = next(found) and found
    return m, lines, has_header
end

---Rows such as { width = 1, load = 2 }, as arrays in the order of the names.
---@param rows table[]
---@param names string[]
---@return number[][]
local function rows_by_name(rows, names)
    local arrays = {}
    for i, row in ipairs(rows) do
        arrays[i] = {}
        for j, name in ipairs(names) do
            arrays[i][j] = type(row) == "table" and row[name] or arguments.fail("row %d has no '%s'", i, name)
        end
    end
    return arrays
end

---The names of the columns, unless their order is only alphabetical, as in rows of named fields.
---@param rows surro.Rows
---@return string[]?
function matrix.ordered_names(rows)
    return (arguments.type(rows) == "matrix" or type(rows) == "table") and rows.names or nil
end

---A matrix from an array of rows, an array of numbers (one column), or rows with named fields.
---@usage surro.matrix({ { 1, 2 }, { 3, 4 } }, { "a", "b" })
---@param rows surro.Rows
---@param names string|string[]|nil one for each column
---@return surro.Matrix
function matrix.new(rows, names)
    names = arguments.names(names, "the names")
    if getmetatable(rows) == "surro.matrix" then
        return names and matrix.with_units(core.pick(rows, nil, nil, names), rows) or rows
    end
    if type(rows) ~= "table" or (#rows == 0 and next(rows) and not rows.names) then
        arguments.fail("expected a matrix, an array of rows or an array of numbers, not %s",
            type(rows) == "table" and "a table of named fields; one row is { { ... } }" or arguments.type(rows))
    end
    names = names or rows.names
    rows = #rows == 0 and type(rows.rows) == "table" and rows.rows or rows -- as JSON has it
    if type(rows[1]) == "table" and #rows[1] == 0 then
        names = names or format.sorted_keys(rows[1])
        rows = rows_by_name(rows, names)
    end
    local made = core.matrix(rows, names and #names)
    return names and core.pick(made, nil, nil, names) or made
end

matrix.READ_OPTIONS = { "ignore", "only", "keep", "missing", "separator", "decimal", "encoding" }

---@class surro.ReadOptions
---@field ignore string|string[]|nil
---@field only string|string[]|nil
---@field keep string|string[]|nil
---@field missing number|string|(number|string)[]|nil
---@field separator string?
---@field decimal string?
---@field encoding string?

---Reads a table of numbers; "-" is standard input. An empty cell is NaN.
---A column of text, or one that only numbers the runs, is left out with a note unless `keep` lists it.
---`ignore` and `only` list columns too, and `missing` the numbers or words that are read as NaN. The `separator`,
---`decimal` mark and `encoding` are found from the file.
---@usage surro.read("runs.csv", { ignore = "load", missing = -999 })
---@param path string
---@param options surro.ReadOptions?
---@return surro.Matrix
function matrix.read(path, options)
    options = arguments.spec(arguments.options(options, matrix.READ_OPTIONS))
    for _, name in ipairs { "ignore", "only", "keep" } do
        options[name] = arguments.names(options[name], "'" .. name .. "'")
    end
    local marks = {}
    for i, mark in ipairs(arguments.list(options.missing)) do
        marks[i] = type(mark) == "number" and format.exact(mark) or mark
    end
    options.missing = marks[1] ~= nil and marks or nil
    return (matrix.read_table(arguments.expect(path, "string", "the path"), options))
end

---The columns of b in the order of a's, if both have the same names.
---@param a surro.Matrix
---@param b surro.Matrix
---@return surro.Matrix
function matrix.in_order_of(a, b)
    local names = select(2, core.size(a)) > 1 and core.names(a)
    if not names or #names ~= #(core.names(b) or {}) then
        return b
    end
    local same, ordered = pcall(core.pick, b, nil, names)
    return same and ordered or b
end

---A text that equal rows share, or nil if a value is not finite.
---@param m surro.Matrix
---@param row integer
---@return string?
function matrix.row_key(m, row)
    local parts = {}
    for k, value in ipairs(core.row(m, row)) do
        if value - value ~= 0 then
            return nil
        end
        parts[k] = string.pack("d", value + 0.0) -- which makes -0 into 0
    end
    return table.concat(parts)
end

---The column names, or x1, x2, ... if there are none.
---@param m surro.Matrix
---@param prefix string?
---@return string[]
function matrix.names_of(m, prefix)
    local names = core.names(m)
    if not names then
        names = {}
        for j = 1, select(2, core.size(m)) do
            names[j] = (prefix or "x") .. j
        end
    end
    return names
end

---@param values number[]
---@return boolean
function matrix.all_finite(values)
    for _, value in ipairs(values) do
        if value - value ~= 0 then
            return false
        end
    end
    return true
end

---@param values number[]
---@return boolean
function matrix.varies(values)
    for _, value in ipairs(values) do
        if value ~= values[1] then
            return true
        end
    end
    return false
end

---Row i with its values by position and by name.
---@param x surro.Matrix
---@param i integer
---@param names string[]
---@return table<surro.Column, number>
function matrix.point(x, i, names)
    local point = core.row(x, i)
    for k, name in ipairs(names) do
        point[name] = point[k]
    end
    return point
end

---The names of outputs: y, or y1, y2, ... if they have none.
---@param y surro.Matrix
---@return string[]
function matrix.output_names(y)
    return core.names(y) or select(2, core.size(y)) == 1 and { "y" } or matrix.names_of(y, "y")
end

---Names for outputs in a table with these inputs, one of which may be called y too.
---@param inputs string[]
---@param outputs string[]
---@return string[]
function matrix.names_beside(inputs, outputs)
    local taken, names = {}, {}
    for _, name in ipairs(inputs) do
        taken[name] = true
    end
    for j, name in ipairs(outputs) do
        names[j] = taken[name] and name .. matrix.OUTPUT_SUFFIX or name
    end
    return names
end

---A table of runs: the inputs, which have names, then the outputs.
---@param x surro.Matrix
---@param y surro.Matrix
---@return surro.Matrix
function matrix.of_runs(x, y)
    return x:join(matrix.new(y, matrix.names_beside(x.names, matrix.output_names(y))))
end

---The number of rows, then of columns. `#M` is the rows.
---@usage runs:size()
---@return integer rows
---@return integer columns
function Matrix:size()
    return core.size(self)
end

---The number in row i and column j.
---@usage runs:get(1, "stress")
---@param i integer
---@param j surro.Column
---@return number
function Matrix:get(i, j)
    return core.get(self, i, j)
end

---Row i as an array.
---@usage runs:row(1)
---@param i integer
---@return number[]
function Matrix:row(i)
    return core.row(self, i)
end

---Column j as an array.
---@usage runs:column("stress")
---@param j surro.Column
---@return number[]
function Matrix:column(j)
    return core.column(self, j)
end

---A new matrix of these columns.
---@usage runs:select { "width", "stress" }
---@param columns surro.Column|surro.Column[]
---@return surro.Matrix
function Matrix:select(columns)
    if columns == nil then
        arguments.fail("select needs a column or an array of columns")
    end
    return matrix.with_units(core.pick(self, nil, arguments.list(columns)), self)
end

---A new matrix of these rows.
---@usage runs:rows { 1, 3 }
---@param rows integer[]
---@return surro.Matrix
function Matrix:rows(rows)
    return matrix.with_units(core.pick(self, arguments.expect(rows, "table", "the rows")), self)
end

---A new matrix with more rows below. If both have names, columns are matched by them.
---@usage X:append { { width = 1.5, load = 4 } }
---@param rows surro.Rows
---@return surro.Matrix
function Matrix:append(rows)
    local more, names = matrix.new(rows), core.names(self)
    if #more == 0 then
        return self
    elseif select(2, core.size(self)) == 0 then
        return more
    elseif names and more.names and #more.names == #names then
        more = more:select(names)
    end
    return matrix.with_units(matrix.new(core.concatenate(self, more, true), names or more.names), self, more)
end

---A new matrix with more columns on the right, such as the outputs beside a design.
---@usage X:join(y)
---@param columns surro.Rows
---@return surro.Matrix
function Matrix:join(columns)
    local more = matrix.new(columns)
    local both = core.concatenate(self, more, false)
    if not (self.names or more.names) then
        return both
    end
    local names = matrix.names_of(self)
    local added = matrix.output_names(more)
    return matrix.with_units(matrix.new(both, table.move(added, 1, #added, #names + 1, names)), self, more)
end

---Writes CSV whose numbers read back exactly; "-" is standard output.
---@usage runs:write("copy.csv")
---@param path string
function Matrix:write(path)
    arguments.self(self, "matrix", "write")
    core.write(self, arguments.expect(path, "string", "the path"))
end

local SHOWN_ROWS, SHOWN_COLUMNS = 10, 8

---@param m surro.Matrix
---@param label string
---@param cell fun(j: integer): string
---@return string[]
local function shown_row(m, label, cell)
    local row, columns = { label }, select(2, m:size())
    for j = 1, math.min(columns, SHOWN_COLUMNS) do
        row[j + 1] = cell(j)
    end
    row[#row + 1] = columns > SHOWN_COLUMNS and "..." or nil
    return row
end

local meta = core.metatables["surro.matrix"]

---@param m surro.Matrix
---@return string
function meta.__tostring(m)
    local rows, columns = m:size()
    local names, lines = m.names, {}
    lines[1] = names and shown_row(m, "", function(j) return names[j] end)
    for i = 1, math.min(rows, SHOWN_ROWS) do
        lines[#lines + 1] = shown_row(m, tostring(i), function(j) return format.number(m:get(i, j)) end)
    end
    lines[#lines + 1] = rows > SHOWN_ROWS and { "..." } or nil
    return ("%d x %d matrix\n%s"):format(rows, columns, format.table(lines, "r"))
end

---@param m surro.Matrix
---@param key any
---@return any
function meta.__index(m, key)
    if type(key) == "number" then
        arguments.fail("a matrix is read with M:get(i, j), M:row(i) or M:column(j), not M[%s]", key)
    elseif Matrix[key] or key == "names" then
        return Matrix[key] or core.names(m)
    end
    for j, name in ipairs(core.names(m) or {}) do
        if name == key then
            return m:select(j)
        end
    end
    return spelling.missed(m, key)
end

function meta.__newindex()
    arguments.fail("a matrix cannot be changed; M:with(name, column) gives one with another column, and "
        .. "surro.matrix(M, names) gives it new names")
end

meta.__len = core.size

return matrix
