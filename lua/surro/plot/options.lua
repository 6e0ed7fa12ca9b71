-- The options that every plot takes: a title, labels, logarithmic axes and a size.
local arguments = require "surro.arguments"
local format = require "surro.format"
local notes = require "surro.notes"

---@class plot.Options
---@field title string?
---@field xlabel string?
---@field ylabel string?
---@field log "x"|"y"|"xy"|nil
---@field width integer? of the whole picture, in pixels
---@field height integer?

local options = { NAMES = { "title", "xlabel", "ylabel", "log", "width", "height" } }

local SMALLEST, LARGEST = 160, 8000

-- In the rows of a layer, the columns that go along each axis. Other styles have x and y.
local BOX = { x = { 1, 3 }, y = { 2, 4 } }
local PLAIN, COLUMNS = { x = { 1 }, y = { 2 } }, { boxes = BOX, bars = BOX, band = { x = { 1 }, y = { 2, 3 } } }
local IS_DATA = { points = true, shaded = true, line = true, marked = true }

---A copy of a plot's options, checked.
---@param given table?
---@param own string[] those of this plot alone
---@return table
function options.of(given, own)
    local known = table.move(options.NAMES, 1, #options.NAMES, #own + 1, { table.unpack(own) })
    local checked = arguments.spec(arguments.options(given, known))
    arguments.types(checked, known, { title = "string", xlabel = "string", ylabel = "string", log = "string" })
    if not (checked.log or ""):find("^x?y?$") then
        arguments.fail([['log' is "x", "y" or "xy", not "%s"]], checked.log)
    end
    for _, side in ipairs { "width", "height" } do
        checked[side] = checked[side] ~= nil and arguments.whole(checked[side], SMALLEST, side) or nil
        if (checked[side] or 0) > LARGEST then
            arguments.fail("'%s' can be up to %d pixels, not %d", side, LARGEST, checked[side])
        end
    end
    return checked
end

---@param given plot.Options?
---@param axis "x"|"y"
---@return boolean
function options.is_log(given, axis)
    return (given and given.log or ""):find(axis) ~= nil
end

---Calls f(row, j, layer) for each number that goes along one axis of a panel.
---@param panel plot.Panel
---@param axis "x"|"y"
---@param f fun(row: number[], j: integer, layer: plot.Layer)
local function along(panel, axis, f)
    for _, layer in ipairs(panel.layers) do
        for _, row in ipairs(layer.rows) do
            for _, j in ipairs(row[1] and (COLUMNS[layer.style] or PLAIN)[axis] or {}) do
                f(row, j, layer)
            end
        end
    end
end

---Bars and bands stop at the edge, and data that are not positive are counted and left out.
---@param panel plot.Panel
---@param axis "x"|"y"
---@param range_of fun(is_log: boolean, ...: number[]): number[]
---@return integer left_out
local function make_logarithmic(panel, axis, range_of)
    local own, positive, left_out = panel[axis], {}, 0
    if own.tics then
        arguments.fail("the %s axis of this plot has names, and cannot be logarithmic", axis)
    end
    along(panel, axis, function(row, j, layer)
        positive[#positive + 1] = row[j] > 0 and not layer.is_margin and row[j] or nil
        left_out = left_out + (row[j] <= 0 and IS_DATA[layer.style] and 1 or 0)
    end)
    if #positive == 0 then
        arguments.fail("the %s axis%s has no positive values, and cannot be logarithmic", axis,
            own.label and " (" .. own.label .. ")" or "")
    end
    own.log, own.range = true, own.range and own.range[1] > 0 and own.range or range_of(true, positive)
    along(panel, axis, function(row, j, layer)
        row[j] = row[j] <= 0 and (IS_DATA[layer.style] and 0 / 0 or own.range[1]) or row[j]
    end)
    return left_out
end

---@param layout plot.Layout
---@param given plot.Options
---@param range_of fun(is_log: boolean, ...: number[]): number[]
function options.apply(layout, given, range_of)
    local left_out = 0
    for _, panel in ipairs(layout.panels) do
        for _, axis in ipairs(panel.layers and { "x", "y" } or {}) do
            if options.is_log(given, axis) and not panel[axis].is_count then
                left_out = math.max(left_out, make_logarithmic(panel, axis, range_of))
            end
            panel[axis].label = not panel[axis].is_inner and given[axis .. "label"] or panel[axis].label
        end
    end
    if left_out > 0 then
        notes.give("not_drawn", ("a logarithmic axis leaves out %s of 0 or less"):format(format.count(left_out,
            "value")))
    end
    if #layout.panels == 1 then
        layout.panels[1].title = given.title or layout.panels[1].title
    else
        layout.title = given.title
    end
    layout.size = (given.width or given.height) and { given.width, given.height }
end

return options
