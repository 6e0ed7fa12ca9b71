-- A plot, ready to be drawn by gnuplot: to a file, or as text when it is printed.
local arguments = require "surro.arguments"
local core = require "surro.core"
local files = require "surro.files"
local format = require "surro.format"
local options = require "surro.plot.options"
local script = require "surro.plot.script"
local spelling = require "surro.spelling"

---@class plot.Layout
---@field panels plot.Panel[]
---@field height integer? of one panel, in pixels
---@field width integer?
---@field size (integer?)[]? the width and height of the whole, as far as the user gave them
---@field title string? over several panels
---@field across integer? panels side by side
---@field is_grid boolean? whether they share their axes, and so stand close
---@field as_text plot.Panel[]? those for a terminal, if not all

---@class surro.Plot
local Plot = {}
local figure = { methods = Plot, FIELDS = {}, MOST_PANELS = 30 }
local meta = { __index = spelling.index(Plot), __metatable = "surro.plot" }

---@type table<surro.Plot, plot.Layout> apart from the plots, so that scripts cannot come to rely on it
figure.layouts = setmetatable({}, { __mode = "k" })

local MISSING = "plots need gnuplot, which is not installed; on Debian and Ubuntu: apt-get install gnuplot-nox"

local WIDTH, HEIGHT, PANEL_WIDTH, PANEL_HEIGHT, TEXT_ROWS, NOT_FOUND = 640, 440, 400, 320, 22, 127
local MOST_POINTS = 3000

---@type table<string, fun(width: integer, height: integer, zoom: integer): string>
local TERMINALS = {
    svg = function(w, h) return ("svg size %d,%d font 'sans-serif,13' background 'white'"):format(w, h) end,
    png = function(w, h, zoom)
        return ("pngcairo size %d,%d font 'sans,10' fontscale %d lw %d ps %d"):format(zoom * w, zoom * h, zoom, zoom,
            zoom)
    end,
    pdf = function(w, h) return ("pdfcairo size %dcm,%dcm font 'sans,12'"):format(w // 40, h // 40) end,
}

---Names reach gnuplot only inside the script, and the picture comes back through a pipe, as gnuplot
---ignores a failure to write to a file.
---@param commands string
---@return string
local function run_gnuplot(commands)
    local temporary <close> = files.temporary_folder()
    files.write(temporary.path .. "/plot", commands)
    local pipe <close> = assert(io.popen(("cd %s && gnuplot -d plot 2>errors </dev/null"):format(
        files.quote(temporary.path))))
    local picture, problem = pipe:read("a")
    local done, how, status = pipe:close()
    if how == "signal" and status == 2 or status == 130 then
        error("interrupted", 0)
    elseif status == NOT_FOUND then
        arguments.fail_as("no_gnuplot", "%s", MISSING)
    elseif not done then
        arguments.fail("gnuplot could not draw this: %s", files.read(temporary.path .. "/errors"):match("([^\n]*)%s*$"))
    end
    return picture or arguments.fail("cannot read gnuplot's picture: %s", problem)
end

---@param layout plot.Layout
---@param kind "svg"|"png"|"pdf"
---@return string
function figure.render(layout, kind)
    local count, size = #layout.panels, layout.size or {}
    local across = layout.across or count == 4 and 2 or math.min(count, 3)
    local width = across * (layout.width or count > 1 and PANEL_WIDTH or WIDTH)
    local height = math.ceil(count / across) * (layout.height or count > 1 and PANEL_HEIGHT or HEIGHT)
    width, height = size[1] or size[2] and size[2] * width // height or width,
        size[2] or size[1] and size[1] * height // width or height
    return run_gnuplot(script.of(TERMINALS[kind](width, height, layout.size and 1 or 2), layout.panels,
        { across = across, title = layout.title, grid = layout.is_grid and { width, height } }))
end

---Draws the plot to a file, whose name ends in .svg, .png or .pdf.
---@usage surro.plot.predictions(model):save("predictions.svg")
---@param path string
---@return surro.Plot self
function Plot:save(path)
    arguments.self(self, "plot", "save")
    local kind = arguments.expect(path, "string", "the path"):lower():match("%.(%a+)$")
    if not TERMINALS[kind] then
        arguments.fail("a plot's file ends in .svg, .png or .pdf, and %s does not", path)
    end
    core.replace_file(path, figure.render(figure.layouts[self], kind))
    return self
end

---@param self surro.Plot
---@return string
function meta.__tostring(self)
    local layout, columns = figure.layouts[self], math.min(core.terminal_columns(), 100)
    local parts, panels = { layout.title and format.printable(layout.title) }, layout.as_text or layout.panels
    for _, panel in ipairs(panels) do
        local rows = math.max(#panels > 1 and TEXT_ROWS - 6 or TEXT_ROWS, 3 * #(panel.y.tics or {}) + 7)
        local terminal = ("dumb size %d,%d nofeed"):format(columns > 40 and columns - 1 or 79, rows)
        parts[#parts + 1] = run_gnuplot(script.of(terminal, { panel }, {}))
            :gsub(" +\n", "\n"):gsub("^\n+", ""):gsub("%s+$", "")
    end
    return table.concat(parts, "\n\n")
end

---@param layout plot.Layout
---@param given plot.Options?
---@return surro.Plot
function figure.new(layout, given)
    local plot = setmetatable({}, meta)
    options.apply(layout, given or {}, figure.range)
    figure.layouts[plot] = layout
    return plot
end

---So many numbers from one end to the other, at even steps on the axis.
---@param low number
---@param high number
---@param count integer
---@param is_log boolean?
---@return number[]
function figure.steps(low, high, count, is_log)
    local steps = {}
    for i = 1, count do
        local share = (i - 1) / (count - 1)
        steps[i] = math.min(is_log and low * (high / low) ^ share or low + (high - low) * share, high)
    end
    return steps
end

---Every so many, if there are too many to draw.
---@param rows number[][]
---@param most integer?
---@return number[][]
function figure.thinned(rows, most)
    local kept, count = {}, math.min(#rows, most or MOST_POINTS)
    for i = 1, count do
        kept[i] = rows[(i - 1) * #rows // count + 1]
    end
    return kept
end

---A range with a margin around all the finite values of some arrays.
---@param is_log boolean?
---@param ... number[]
---@return number[]
function figure.range(is_log, ...)
    local low, high = math.huge, -math.huge
    for _, values in ipairs { ... } do
        for _, value in ipairs(values) do
            if value - value == 0 and (value > 0 or not is_log) then
                low, high = math.min(low, value), math.max(high, value)
            end
        end
    end
    if low > high then
        return { 0.1, 1 }
    elseif is_log then
        local factor = math.max((high / low) ^ 0.04, 1.1)
        return { low / factor, high * factor }
    end
    local margin = high - low > 1e-12 * math.abs(high) and (high - low) * 0.04 or math.max(math.abs(high) * 0.1, 1e-300)
    return low == 0 and high == 0 and { -1, 1 } or { low - margin, high + margin }
end

---Rows from columns.
---@param ... number[]
---@return number[][]
function figure.rows(...)
    local rows = {}
    for j, column in ipairs { ... } do
        for i, value in ipairs(column) do
            rows[i] = rows[i] or {}
            rows[i][j] = value
        end
    end
    return rows
end

---Adds a line of its own to the rows of a layer.
---@param rows number[][]
---@param from number[]
---@param to number[]
function figure.add_segment(rows, from, to)
    table.move({ from, to, {} }, 1, 3, #rows + 1, rows)
end

return figure
