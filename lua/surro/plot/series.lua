-- Plots that compare methods: the errors of a study, and curves of any kind.
local arguments = require "surro.arguments"
local figure = require "surro.plot.figure"
local format = require "surro.format"
local matrix = require "surro.matrix"

local plots = {}

-- An error of exactly 0 has no place on a logarithmic axis.
local ROUND_OFF = 1e-32

---@param study surro.Study
---@return boolean
local function spans_decades(study)
    local low, high = math.huge, 0
    for _, result in ipairs(study.results) do
        if result.min == result.min then
            low, high = math.min(low, result.min), math.max(high, result.max)
        end
    end
    return low >= 0 and high > 10 * low
end

---Box plots of a study's errors by size: the quartiles and the median, with whiskers to the least and the most.
---@param study surro.Study
---@param options { title: string? }?
---@return surro.Plot
function plots.study(study, options)
    arguments.expect(study, "study", "what is plotted")
    local count, is_log = #study.methods * #study.designs, spans_decades(study)
    local layers, whiskers, tics, reached, half = {}, {}, {}, {}, 0.32 / math.max(count, 2)
    for i, result in ipairs(study.results) do
        local place, series = (i - 1) // count + 1, (i - 1) % count + 1
        local at, q = place + 2.5 * half * (series - (count + 1) / 2),
            { result.min, result.q1, result.median, result.q3, result.max }
        for j = 1, is_log and #q or 0 do
            q[j] = q[j] < ROUND_OFF and ROUND_OFF or q[j]
        end
        tics[place] = { place, tostring(result.size) }
        layers[series] = layers[series] or { style = "boxes", rows = {}, colour = series, title = #study.designs == 1
            and result.method or #study.methods == 1 and result.design or result.method .. ", " .. result.design }
        table.insert(layers[series].rows, { at - half, q[2], at + half, q[4] })
        figure.add_segment(whiskers, { at, q[1] }, { at, q[2] })
        figure.add_segment(whiskers, { at - half, q[3] }, { at + half, q[3] })
        figure.add_segment(whiskers, { at, q[4] }, { at, q[5] })
        table.move(q, 1, #q, #reached + 1, reached)
    end
    table.insert(layers, { style = "whiskers", rows = whiskers, colour = "dark" })
    return figure.new { {
        title = arguments.expect(arguments.options(options, { "title" }).title or "", "string", "'title'"),
        x = { label = "runs", tics = tics, range = { 0.5, #tics + 0.5 } },
        y = { label = type(study.metric) == "string" and study.metric or format.literal(study.metric), log = is_log,
            range = figure.range(is_log, reached) },
        layers = layers,
    } }
end

---A curve for each column of a table against its first. `log` is "x", "y" or "xy".
---@param columns surro.Rows
---@param options { title: string?, label: string?, log: string? }?
---@return surro.Plot
function plots.lines(columns, options)
    local known = { "title", "label", "log" }
    options, columns = arguments.options(options, known), matrix.new(columns)
    arguments.types(options, known, { title = "string", label = "string", log = "string" })
    local names, layers, values, log = matrix.names_of(columns, "column "), {}, {}, options.log or ""
    if #names < 2 or #columns == 0 then
        arguments.fail("lines need a row, and two columns or more: the first goes along the bottom")
    elseif not log:find("^x?y?$") then
        arguments.fail([['log' is "x", "y" or "xy", not "%s"]], log)
    end
    for j = 2, #names do
        layers[j - 1] = { style = #columns > 40 and "line" or "marked", colour = j - 1,
            title = #names > 2 and names[j] or nil,
            rows = figure.rows(columns:column(1), columns:column(j)) }
        table.move(columns:column(j), 1, #columns, #values + 1, values)
    end
    return figure.new { {
        title = options.title,
        x = { label = names[1], log = log:find("x"), range = figure.range(log:find("x"), columns:column(1)) },
        y = { label = options.label or #names == 2 and names[2] or nil, log = log:find("y"),
            range = figure.range(log:find("y"), values) },
        layers = layers,
    } }
end

return plots
