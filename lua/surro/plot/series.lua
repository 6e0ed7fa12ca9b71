-- Plots that compare methods: the errors of a study, and curves of any kind.
local arguments = require "surro.arguments"
local figure = require "surro.plot.figure"
local format = require "surro.format"
local matrix = require "surro.matrix"
local plot_options = require "surro.plot.options"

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
---@usage surro.plot.study(study, { title = "Stress" })
---@param study surro.Study
---@param options plot.Options?
---@return surro.Plot
function plots.study(study, options)
    arguments.expect(study, "study", "what is plotted")
    options = plot_options.of(options, {})
    local count = #study.methods * #study.designs
    local is_log = options.log == nil and spans_decades(study) or plot_options.is_log(options, "y")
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
    return figure.new({ panels = { {
        x = { label = "runs", tics = tics, range = { 0.5, #tics + 0.5 } },
        y = { label = type(study.metric) == "string" and study.metric or format.literal(study.metric), log = is_log,
            range = figure.range(is_log, reached) },
        layers = layers,
    } } }, options)
end

---A curve for each column of a table against its first. `label` is the same as `ylabel`.
---@usage surro.plot.lines(runs:sort("width"):select { "width", "stress" }, { log = "y" })
---@param columns surro.Rows
---@param options { label: string? }|plot.Options|nil
---@return surro.Plot
function plots.lines(columns, options)
    options, columns = plot_options.of(options, { "label" }), matrix.new(columns)
    arguments.types(options, { "label" }, { label = "string" })
    local names, layers, values = matrix.names_of(columns, "column "), {}, {}
    if #names < 2 or #columns == 0 then
        arguments.fail("lines need a row, and two columns or more: the first goes along the bottom")
    end
    for j, name in ipairs(names) do
        names[j] = format.with_unit(name, matrix.units_of(columns)[name])
    end
    for j = 2, #names do
        layers[j - 1] = { style = #columns > 40 and "line" or "marked", colour = j - 1,
            title = #names > 2 and names[j] or nil,
            rows = figure.rows(columns:column(1), columns:column(j)) }
        table.move(columns:column(j), 1, #columns, #values + 1, values)
    end
    return figure.new({ panels = { {
        x = { label = names[1], range = figure.range(plot_options.is_log(options, "x"), columns:column(1)) },
        y = { label = options.label or #names == 2 and names[2] or nil,
            range = figure.range(plot_options.is_log(options, "y"), values) },
        layers = layers,
    } } }, options)
end

return plots
