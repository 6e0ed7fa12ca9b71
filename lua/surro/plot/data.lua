-- Plots of a table as it is, before any model.
local arguments = require "surro.arguments"
local figure = require "surro.plot.figure"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"
local plot_options = require "surro.plot.options"

local plots = {}

local MOST_BINS, MOST_GIVEN_BINS, MOST_PAIRED, CELL, MOST_IN_CELL = 40, 1000, 10, 150, 1000

---@class plot.Column
---@field label string
---@field values number[]

---@param data surro.Matrix
---@param chosen surro.Column|surro.Column[]|nil all by default
---@return plot.Column[]
local function columns_of(data, chosen)
    local named, columns = matrix.new(data, matrix.names_of(data, "column ")), {}
    named = chosen ~= nil and named:select(chosen) or named
    if #named == 0 or #named.names == 0 then
        arguments.fail("there is nothing to plot: the matrix has no %s", #named == 0 and "rows" or "columns")
    end
    for j, name in ipairs(named.names) do
        columns[j] = { label = format.with_unit(name, matrix.units_of(data)[name]), values = named:column(j) }
    end
    return columns
end

---@param columns plot.Column[]
local function note_missing(columns)
    local count = 0
    for _, column in ipairs(columns) do
        local before = count
        for _, value in ipairs(column.values) do
            count = count + (value - value == 0 and 0 or 1)
        end
        if count - before == #column.values then
            arguments.fail("there is nothing to plot: %s has no finite value", column.label)
        end
    end
    if count > 0 then
        notes.give("not_drawn", ("the plot leaves out %s"):format(format.count(count, "missing or infinite value")))
    end
end

---@param column plot.Column
---@param is_log boolean
---@return plot.Axis
local function axis_of(column, is_log)
    return { label = column.label, range = figure.range(is_log, column.values) }
end

---How many bins suit so many values: Rice's rule.
---@param count integer
---@return integer
function plots.bin_count(count)
    return math.min(math.ceil(2 * count ^ (1 / 3)) + 2, MOST_BINS)
end

---The boxes of a histogram, with counts for heights. The bins are equal on the axis, logarithmic or not.
---@param values number[]
---@param range number[]
---@param count integer
---@param is_log boolean
---@return number[][]
function plots.bins(values, range, count, is_log)
    local rows, edges = {}, figure.steps(range[1], range[2], count + 1, is_log)
    for b = 1, count do
        rows[b] = { edges[b], 0, edges[b + 1], 0 }
    end
    for _, value in ipairs(values) do
        if value >= range[1] and value <= range[2] then
            local share = is_log and math.log(value / range[1]) / math.log(range[2] / range[1])
                or (value / 2 - range[1] / 2) / (range[2] / 2 - range[1] / 2)
            local row = rows[math.min(math.floor(share * count) + 1, count)]
            row[4] = row[4] + 1
        end
    end
    return rows
end

---@param column plot.Column
---@param is_log boolean
---@param bins integer?
---@return plot.Panel
local function histogram_of(column, is_log, bins)
    local x, low, high, drawn, top = axis_of(column, is_log), math.huge, -math.huge, 0, 0
    for _, value in ipairs(column.values) do
        if value - value == 0 and (value > 0 or not is_log) then
            low, high, drawn = math.min(low, value), math.max(high, value), drawn + 1
        end
    end
    if drawn == 0 then
        arguments.fail("%s has no positive values, and cannot be on a logarithmic axis", column.label)
    end
    local rows = plots.bins(column.values, high - low > 1e-12 * math.abs(high) and { low, high } or x.range,
        bins or plots.bin_count(drawn), is_log)
    local unseen = {} -- which a logarithmic axis counts
    for _, value in ipairs(is_log and column.values or {}) do
        unseen[#unseen + 1] = value <= 0 and { value, 1 } or nil
    end
    for _, row in ipairs(rows) do
        top = math.max(top, row[4])
    end
    return { x = x, y = { label = "count", range = { 0, 1.05 * top } },
        layers = { { style = "boxes", rows = rows }, { style = "points", rows = unseen } } }
end

---A histogram of each column, or of those named. `bins` is how many each has.
---@usage surro.plot.histogram(runs, "stress", { log = "x" })
---@param data surro.Rows
---@param columns surro.Column|surro.Column[]|nil
---@param options { bins: integer? }|plot.Options|nil
---@return surro.Plot
function plots.histogram(data, columns, options)
    if options == nil and type(columns) == "table" and columns[1] == nil then
        columns, options = nil, columns
    end
    options, columns = plot_options.of(options, { "bins" }), columns_of(matrix.new(data), columns)
    local panels, bins = {}, options.bins ~= nil and arguments.whole(options.bins, 1, "bins") or nil
    if #columns > figure.MOST_PANELS or (bins or 0) > MOST_GIVEN_BINS then
        arguments.fail("a plot has up to %d histograms of up to %d bins", figure.MOST_PANELS, MOST_GIVEN_BINS)
    end
    note_missing(columns)
    for j, column in ipairs(columns) do
        panels[j] = histogram_of(column, plot_options.is_log(options, "x"), bins)
    end
    return figure.new({ panels = panels }, options)
end

---@param data surro.Matrix
---@param x any
---@param y any
---@return plot.Column[]
local function scattered_columns(data, x, y)
    local width = select(2, data:size())
    if y == nil and width == 1 and (arguments.type(x) == "matrix" or type(x) == "table") then
        local columns = { columns_of(data)[1], table.unpack(columns_of(matrix.new(x))) }
        if #columns == 2 and #columns[1].values == #columns[2].values then
            return columns
        end
    elseif x == nil and y == nil and width == 2 or x ~= nil and y ~= nil then
        return { columns_of(data, x or 1)[1], columns_of(data, y or 2)[1] }
    end
    arguments.fail([[a scatter plot takes two columns of one length: scatter(M, "a", "b"), or scatter(a, b)]])
end

---One column of a table against another. Two columns may also stand alone, as scatter(x, y). `colour` is a third
---column, which shades the points. Of over 3,000 rows, an even part is drawn.
---@usage surro.plot.scatter(runs, "width", "stress", { colour = "load" })
---@param data surro.Rows
---@param x surro.Column|surro.Rows|nil
---@param y surro.Column?
---@param options { colour: surro.Column|surro.Matrix|nil }|plot.Options|nil
---@return surro.Plot
function plots.scatter(data, x, y, options)
    if options == nil and type(y) == "table" then
        y, options = nil, y
    elseif options == nil and y == nil and type(x) == "table" and x[1] == nil then
        x, options = nil, x
    end
    data, options = matrix.new(data), plot_options.of(options, { "colour" })
    local columns, colour = scattered_columns(data, x, y), options.colour
    local shade = colour ~= nil and (arguments.type(colour) == "matrix" and columns_of(colour)
        or columns_of(data, colour))[1] or nil
    if shade and #shade.values ~= #data then
        arguments.fail("'colour' has %s for %s", format.count(#shade.values, "value"), format.count(#data, "row"))
    end
    columns[3] = shade
    note_missing(columns)
    local rows = figure.thinned(figure.rows(columns[1].values, columns[2].values, shade and shade.values))
    return figure.new({ panels = { {
        title = #rows < #data and ("%d of %d rows"):format(#rows, #data) or nil,
        x = axis_of(columns[1], plot_options.is_log(options, "x")),
        y = axis_of(columns[2], plot_options.is_log(options, "y")),
        z = shade and axis_of(shade, false),
        layers = { { style = shade and "shaded" or "points", rows = rows } },
    } } }, options)
end

---@param columns plot.Column[]
---@param i integer
---@param j integer
---@param options plot.Options
---@return plot.Panel
local function cell_of(columns, i, j, options)
    local panel = i == j and histogram_of(columns[j], plot_options.is_log(options, "x")) or {
        x = axis_of(columns[j], plot_options.is_log(options, "x")),
        y = axis_of(columns[i], plot_options.is_log(options, "y")),
        layers = { { style = "points", size = 0.35,
            rows = figure.thinned(figure.rows(columns[j].values, columns[i].values), MOST_IN_CELL) } } }
    panel.x.is_inner, panel.y.is_inner, panel.y.is_count = i < #columns, j > 1 or i == j, i == j
    panel.title = i == j and columns[j].label or nil
    panel.x.text_label, panel.y.text_label, panel.x.label, panel.y.label = panel.x.label, panel.y.label, nil, nil
    panel.x.most_tics, panel.y.most_tics = 4.2, 4.2
    return panel
end

---Each column against each other, with histograms on the diagonal; up to 10, which `columns` may list. As text it has
---only the last against the others. Of over 1,000 rows, an even part is drawn.
---@usage surro.plot.pairs(runs)
---@param data surro.Rows
---@param options { columns: surro.Column[]? }|plot.Options|nil
---@return surro.Plot
function plots.pairs(data, options)
    options = plot_options.of(options, { "columns" })
    local columns, panels = columns_of(matrix.new(data), options.columns), {}
    local count = #columns
    if count < 2 or count > MOST_PAIRED then
        arguments.fail("a plot of pairs has 2 to %d columns, not %d: list them in 'columns'", MOST_PAIRED, count)
    end
    note_missing(columns)
    for i = 1, count do
        for j = 1, count do
            panels[#panels + 1] = j <= i and cell_of(columns, i, j, options) or {}
        end
    end
    local side = math.max(CELL, 560 // count)
    return figure.new({ panels = panels, across = count, is_grid = true, width = side + 90 // count,
        height = side + 80 // count, as_text = { table.unpack(panels, #panels - count + 1, #panels - 1) } }, options)
end

return plots
