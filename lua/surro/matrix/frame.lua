-- A matrix as a table of runs: derived columns, and choosing and ordering rows.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"

---@alias surro.Derived surro.Rows|number|fun(row: table<surro.Column, number>): number

---@class surro.Matrix
local Matrix = matrix.methods

---@param count integer
---@return integer[]
local function up_to(count)
    local positions = {}
    for i = 1, count do
        positions[i] = i
    end
    return positions
end

---A column with a number for each row of m: from a function of the row, one number for all, or as given.
---@param m surro.Matrix
---@param given surro.Derived
---@return surro.Matrix
local function column_for(m, given)
    local column = type(given) == "function" and core.derive(m, given)
        or type(given) == "number" and core.derive(m, function() return given end) or matrix.new(given)
    local rows, columns = column:size()
    if rows ~= #m or columns ~= 1 then
        arguments.fail("expected a column of %s, not a matrix of %d x %d", format.count(#m, "row"), rows, columns)
    end
    return column
end

---A new matrix with one more column, or with another in place of that name. It is a function of each row, which has
---the values by position and by name; or a column; or one number for all.
---@usage runs:with("ratio", function(row) return row.load / row.width end)
---@usage runs:with("stress", runs.stress:map(math.log))
---@param name string
---@param column surro.Derived
---@return surro.Matrix
function Matrix:with(name, column)
    arguments.self(self, "matrix", "with")
    arguments.expect(name, "string", "the column's name")
    local names, made = matrix.names_of(self), column_for(self, column)
    local picks, place = up_to(#names), #names + 1
    for j, old in ipairs(names) do
        place = old == name and j or place
    end
    picks[place], names[place] = #picks + 1, name
    local lost = type(column) == "function" and not core.first_not_finite(self) and core.first_not_finite(made)
    if lost then
        notes.give("not_finite", ("the function gave %s, first in row %d of column '%s'"):format(
            format.number(made:get(lost, 1)), lost, name))
    end
    local result = matrix.with_units(core.pick(core.concatenate(self, made, false), nil, picks, names), self)
    matrix.units_of(result)[name] = nil
    return result
end

---A new matrix without these columns.
---@usage runs:drop("stress")
---@param columns surro.Column|surro.Column[]
---@return surro.Matrix
function Matrix:drop(columns)
    arguments.self(self, "matrix", "drop")
    local names, dropped, kept = matrix.names_of(self), {}, {}
    for _, name in ipairs(matrix.new(self, names):select(columns or {}).names) do
        dropped[name] = true
    end
    for j, name in ipairs(names) do
        kept[#kept + 1] = not dropped[name] and j or nil
    end
    return self:select(kept)
end

---A new matrix of the rows for which f is true, which may be none. A row has its values by position and by name.
---@usage runs:filter(function(row) return row.width > 1.5 end)
---@param f fun(row: table<surro.Column, number>): boolean?
---@return surro.Matrix
function Matrix:filter(f)
    arguments.self(self, "matrix", "filter")
    return matrix.with_units(core.filter(self, arguments.expect(f, "function", "the filter")), self)
end

---A new matrix with the rows in the order of a column, of several by name, or of a function of the row. Ties keep
---their order, and NaN goes last.
---@usage runs:sort("stress", { descending = true })
---@param column surro.Column|string[]|surro.Derived
---@param options { descending: boolean? }?
---@return surro.Matrix
function Matrix:sort(column, options)
    arguments.self(self, "matrix", "sort")
    if type(options) == "table" and options.ascending ~= nil then
        arguments.fail("the order is rising unless it says { descending = true }")
    end
    options = arguments.options(options, { "descending" })
    arguments.types(options, { "descending" }, { descending = "boolean" })
    if type(column) == "table" and type(column[1]) == "string" then -- the last key first, as ties keep their order
        return (#column > 1 and self:sort({ table.unpack(column, 2) }, options) or self):sort(column[1], options)
    end
    local is_own = type(column) == "string" or type(column) == "number"
    local keys = is_own and self:select(column) or column_for(self, column)
    return matrix.with_units(core.sort(self, options.descending and -keys or keys), self)
end

---A new matrix of the first rows: 10, or all if there are fewer.
---@usage runs:sort("stress"):head(3)
---@param count integer?
---@return surro.Matrix
function Matrix:head(count)
    arguments.self(self, "matrix", "head")
    return self:rows(up_to(math.min(arguments.whole(count or 10, 0, "count"), #self)))
end

---Two new matrices: that share of the rows, drawn at random, and the others. Both keep the rows' order, and matrices
---of the same length split alike.
---@usage train, test = runs:split(0.8, { seed = 1 })
---@param share number
---@param options { seed: integer? }?
---@return surro.Matrix
---@return surro.Matrix
function Matrix:split(share, options)
    arguments.self(self, "matrix", "split")
    local seed = arguments.whole(arguments.options(options, { "seed" }).seed or 0, 0, "seed")
    if not (arguments.expect(share, "number", "the share") > 0 and share < 1) then
        arguments.fail("the share must be between 0 and 1, not %s", format.number(share))
    end
    local count = math.floor(share * #self + 0.5)
    if count == 0 or count == #self then
        arguments.fail("a share of %s of %s leaves one part empty", format.number(share), format.count(#self, "row"))
    end
    local first, second = core.split(self, count, seed)
    return matrix.with_units(first, self), matrix.with_units(second, self)
end
