-- From the description of a plot to gnuplot's commands.
local format = require "surro.format"

---@class plot.Axis
---@field label string?
---@field log boolean?
---@field range number[]?
---@field tics { [1]: number, [2]: string }[]?
---@field most_tics number? beside those
---@field is_inner boolean? its numbers are on another panel
---@field text_label string? for a terminal, where the panel stands alone
---@field is_count boolean? it is never logarithmic

---@class plot.Layer
---@field style string a key of STYLES
---@field rows number[][] an empty row breaks a line
---@field colour (integer|string)? a place in the palette, or a name in it
---@field title string?
---@field size number? of its points
---@field is_margin boolean? it has no part in the range of an axis

---@class plot.Panel
---@field title string?
---@field x plot.Axis
---@field y plot.Axis
---@field z plot.Axis? the colours of a map
---@field has_no_key boolean?
---@field layers plot.Layer[]? none for a gap among panels

local script = {}

-- Okabe and Ito's colours, which colour-blind readers can tell apart.
local PALETTE = { "0072b2", "e69f00", "009e73", "d55e00", "cc79a7", "56b4e9", "7a6a00", "000000",
    grey = "777777", dark = "222222", white = "ffffff", pale = "d5e7f3", light = "8fc1e3" }
local MARKS = { "o", "+", "x", "#", "@", "%", "=", "*", grey = "|", dark = "o", white = "o" }

-- The columns, style and details in a picture; then all three on a terminal, where some styles are left out.
local BOX, MIDDLE = "1:2:1:3:2:4", "1:(($2+$4)/2):1:3:(($2+$4)/2):(($2+$4)/2)"
local STYLES = {
    points = { "1:2", "points", "pt 7 ps 0.6", "1:2 with points pt @MARK@" },
    shaded = { "1:2:3", "points", "pt 7 ps 0.7 lc palette", "1:2 with points pt @MARK@" },
    rings = { "1:2", "points", "pt 6 ps 0.6 lw 1.2" },
    line = { "1:2", "lines", "lw 2", "1:2 with lines lt @TYPE@" },
    marked = { "1:2", "linespoints", "lw 2 pt 7 ps 0.6", "1:2 with linespoints lt @TYPE@ pt @MARK@" },
    guide = { "1:2", "lines", "lw 1.2 dt 2", "1:2 with lines lt 0" },
    thin = { "1:2", "lines", "lw 0.7" },
    whiskers = { "1:2", "lines", "lw 1.3", "1:2 with lines lt -1" },
    band = { "1:2:3", "filledcurves", "fs solid noborder", "1:2 with dots notitle, '' using 1:3 with dots" },
    boxes = { BOX, "boxxyerror", "fs transparent solid 0.55 border", BOX .. " with boxxyerror lt @TYPE@" },
    bars = { BOX, "boxxyerror", "fs solid noborder", MIDDLE .. " with boxxyerror lt @TYPE@" },
    map = { "1:2:3", "image", "" },
    cells = { "1:2:3", "image pixels", "" },
    contours = { "1:2", "lines", "lw 0.8", "1:2 with dots" },
}

local LONGEST_TEXT, MOST_TICS = 90, 5.5

---Any text as a string of gnuplot's. Its signs are in octal, so that none can close the string, or
---run a command as a backtick would. After a 0, gnuplot 5 reads three more digits and gnuplot 6 two, so
---a digit that follows a sign starts another string, joined with a dot.
---@param text string
---@return string
local function quoted(text)
    return '"' .. format.printable(text, LONGEST_TEXT):gsub("([^%w \128-\255])(%d?)", function(sign, digit)
        return ("\\%03o"):format(sign:byte()) .. (digit == "" and "" or '"."' .. digit)
    end) .. '"'
end

---@param number number
---@return string
local function spelt(number)
    return number - number == 0 and (("%.15g"):format(number):gsub(",", ".")) or "NaN"
end

---A round step that leaves room between the labels.
---@param axis plot.Axis
---@return string?
local function tic_step(axis)
    local least = (axis.range[2] - axis.range[1]) / (axis.most_tics or MOST_TICS)
    local power = 10 ^ math.floor(math.log(least, 10))
    for _, factor in ipairs(least > 0 and { 1, 2, 5, 10 } or {}) do
        if factor * power >= least then
            return spelt(factor * power)
        end
    end
end

---Gnuplot marks only the decades, of which a short axis may have none.
---@param axis plot.Axis
---@return string[]
local function log_tics(axis)
    local tics, low, high = {}, table.unpack(axis.range or { 1, math.huge })
    local decades, most = math.log(high / low, 10), axis.most_tics or MOST_TICS
    local factors = decades < 0.7 and { 1, 1.5, 2, 3, 4, 5, 6, 8 } or decades < most / 2.5 and { 1, 2, 5 } or {}
    for power = math.floor(math.log(low, 10)), #factors > 0 and math.floor(math.log(high, 10)) or -math.huge do
        for _, factor in ipairs(factors) do
            local tic = factor * 10.0 ^ power
            tics[#tics + 1] = tic >= low and tic <= high and spelt(tic) or nil
        end
    end
    return #factors > 0 and #tics < 2 and { format.number(low * (high / low) ^ 0.15, 4),
        format.number(low * (high / low) ^ 0.85, 4) } or tics
end

---@param name string
---@param axis plot.Axis
---@param add fun(line: string, ...: any)
local function set_axis(name, axis, add)
    local tics = {}
    for i, tic in ipairs(axis.tics or {}) do
        tics[i] = quoted((format.printable(tic[2], 28):gsub("%%", "%%%%"))) .. " " .. spelt(tic[1])
    end
    local range = axis.range and spelt(axis.range[1]) .. ":" .. spelt(axis.range[2]) or "*:*"
    local step = (name == "x" or axis.most_tics) and axis.range and not axis.log and tic_step(axis) or "autofreq"
    if axis.log and #tics == 0 then
        tics = log_tics(axis)
    end
    add("set %slabel %s; set %srange [%s]", name, quoted(axis.label or ""), name, range)
    add("set format %s '%s'", name, axis.is_inner and ""
        or ("%%.%dg"):format(axis.range and format.digits_within(axis.range[1], axis.range[2], 6) or 6))
    add("%s logscale %s", axis.log and "set" or "unset", name)
    add("set %stics nomirror out scale 0.6,0.3 %s", name, #tics > 0 and "(" .. table.concat(tics, ", ") .. ")" or step)
end

---@param layer plot.Layer
---@param block string
---@param add fun(line: string, ...: any)
local function add_data(layer, block, add)
    add("%s << END", block)
    for _, row in ipairs(layer.rows) do
        local cells = {}
        for j, number in ipairs(row) do
            cells[j] = spelt(number)
        end
        add("%s", table.concat(cells, " "))
    end
    add("END")
    if layer.style == "contours" then
        add("set contour base; unset surface; set cntrparam levels auto 10; set table %s_lines", block)
        add("splot %s using 1:2:3; unset table; unset contour", block)
    end
end

---@param layer plot.Layer
---@param block string
---@param is_text boolean
---@return string
local function clause(layer, block, is_text)
    local colour = layer.colour or 1
    colour = type(colour) == "number" and (colour - 1) % #PALETTE + 1 or colour
    local columns, style, details, as_text = table.unpack(STYLES[layer.style])
    details = layer.size and details:gsub("ps [%d.]+", "ps " .. spelt(layer.size)) or details
    local ink = (style:find("^image") or layer.style == "shaded") and "" or ('lc rgb "#%s"'):format(PALETTE[colour])
    local how = is_text and as_text:gsub("''", block):gsub("@(%u+)@", { MARK = quoted(MARKS[colour] or "o"),
        TYPE = tonumber(colour) or 1 })
        or ("%s with %s %s %s"):format(columns, style, ink, details)
    return ("%s%s using %s %s"):format(block, layer.style == "contours" and "_lines" or "", how,
        layer.title and "title " .. quoted(layer.title) or "notitle")
end

---@param panel plot.Panel
---@param is_text boolean
---@param add fun(line: string, ...: any)
local function add_panel(panel, is_text, add)
    local clauses = {}
    for i, layer in ipairs(panel.layers) do
        if #layer.rows > 0 and STYLES[layer.style][is_text and 4 or 1] then
            add_data(layer, "$layer" .. i, add)
            clauses[#clauses + 1] = clause(layer, "$layer" .. i, is_text)
        end
    end
    local x, y = panel.x, panel.y
    local up = y.label or y.text_label -- which a terminal has room for only in the title
    set_axis("x", is_text and { log = x.log, range = x.range, tics = x.tics, label = x.label or x.text_label } or x,
        add)
    set_axis("y", is_text and { log = y.log, range = y.range, tics = y.tics } or y, add)
    if panel.z then
        set_axis("cb", panel.z, add)
    end
    local has_both = is_text and panel.title and up and not panel.title:find(up, 1, true)
    add("set title %s", quoted(has_both and panel.title .. ": " .. up or panel.title or is_text and up or ""))
    add("set key %s", panel.has_no_key and "off" or "on")
    add("plot %s", table.concat(clauses, ", "))
end

---@param terminal string what follows `set terminal`
---@param panels plot.Panel[]
---@param arrangement { across: integer?, title: string?, grid: integer[]? } `grid`: the size, if axes are shared
---@return string
function script.of(terminal, panels, arrangement)
    local lines, is_text = {}, terminal:find("^dumb") ~= nil
    ---@param line string
    ---@param ... any
    local function add(line, ...)
        lines[#lines + 1] = line:format(...)
    end
    add("set encoding utf8; set terminal %s noenhanced", terminal)
    add("set border 3; set key %s horizontal Left reverse samplen 1.2", is_text and "below" or "above")
    if not is_text then
        add("set border lc rgb '#777777'; set tics textcolor rgb '#222222'; set grid back lt 1 lc rgb '#e8e8e8'")
        add("set xtics offset 0,0.3; set xlabel offset 0,0.7; set cblabel offset 1,0")
        add("set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')") -- after viridis
    end
    if #panels > 1 then
        local across, size = arrangement.across, arrangement.grid
        add(size and "set xtics rotate by 45 right offset 0.5,0" or "")
        add("set multiplot layout %d,%d title %s", math.ceil(#panels / across), across, quoted(arrangement.title or "")
            .. (arrangement.title and '."\\n"' or "")
            .. (size and (" margins %s,%s,%s,%s spacing %s,%s"):format(spelt(85 / size[1]), spelt(1 - 15 / size[1]),
                spelt(60 / size[2]), spelt(1 - 55 / size[2]), spelt(16 / size[1]), spelt(12 / size[2])) or ""))
    end
    for _, panel in ipairs(panels) do
        if panel.layers then
            add_panel(panel, is_text, add)
        else
            add("set multiplot next")
        end
    end
    add("unset multiplot\n")
    return table.concat(lines, "\n")
end

return script
