-- Plots of how the output moves with one input, or with two.
local arguments = require "surro.arguments"
local core = require "surro.core"
local designs = require "surro.designs"
local figure = require "surro.plot.figure"
local notes = require "surro.notes"
local plot_options = require "surro.plot.options"
local subject = require "surro.plot.subject"
local triangulation = require "surro.triangulation"

local plots = {}

local STEPS, OTHERS, GRID = 41, 200, 61

---At each step of input k: the mean over the others, their 5% and 95% quantiles, and the mean 95% interval.
---@param model surro.Model
---@param output integer
---@param k integer
---@param steps number[]
---@param others surro.Matrix
---@return table<string, number[][]>
local function effect_of(model, output, k, steps, others)
    local found = { line = {}, spread = {}, error = {} }
    local options = { output = output, interval = core.has_variances(model) and 0.95 or nil }
    for s, at in ipairs(steps) do
        local means, low, high = model:predict(others:with(others.names[k], at), options)
        found.line[s], found.error[s] = { at, means:mean() }, low and { at, low:mean(), high:mean() }
        found.spread[s] = #others > 1 and { at, means:quantile(0.05), means:quantile(0.95) } or nil
    end
    return found
end

---Each input's effect: the mean output as the others vary, the range that holds 90% of it then, and the
---mean 95% interval of a new run. `inputs` lists those to show.
---@usage surro.plot.effects(model, { inputs = { "width" } })
---@param model surro.Model
---@param options { output: surro.Column?, inputs: surro.Column[]? }|plot.Options|nil
---@return surro.Plot
function plots.effects(model, options)
    options = plot_options.of(options, { "output", "inputs" })
    local fitted, output, name = subject.of(model, options.output)
    local shown, names, panels, reached = subject.inputs(fitted, options.inputs), fitted.inputs.names, {}, {}
    if #shown == 0 or #shown > figure.MOST_PANELS then
        arguments.fail("a plot shows 1 to %d inputs, not %d: list them in 'inputs'", figure.MOST_PANELS, #shown)
    end
    local others = designs.design(fitted.inputs, { "lhs", n = #subject.inputs(fitted) > 1 and OTHERS or 1, seed = 0 })
    for i, k in ipairs(shown) do
        local _ <close> = notes.silence()
        local effect = effect_of(fitted, output, k, subject.steps(fitted, k, STEPS, plot_options.is_log(options, "x")),
            others)
        for _, rows in pairs(effect) do
            for _, row in ipairs(rows) do
                table.move(row, 2, #row, #reached + 1, reached)
            end
        end
        local from, to = effect.line[1][1], effect.line[STEPS][1]
        local range = from < to and { from, to } or figure.range(false, { from })
        panels[i] = { x = { label = subject.label(fitted, names[k]), range = range }, y = { label = name }, layers = {
            { style = "band", rows = effect.spread, colour = "pale", title = "others vary" },
            { style = "band", rows = effect.error, colour = "light", title = "95% interval" },
            { style = "line", rows = effect.line },
        } }
    end
    for _, panel in ipairs(panels) do
        panel.y.range = figure.range(plot_options.is_log(options, "y"), reached)
    end
    return figure.new({ panels = panels }, options)
end

---The point at which the other inputs are held: their medians, unless given.
---@param model surro.Model
---@param at table<string, number>?
---@return number[]
local function held_point(model, at)
    local point, names = subject.medians(model), model.inputs.names
    for input, value in pairs(arguments.expect(at or {}, "table", "'at'")) do
        point[arguments.position("input", input, names)] = arguments.expect(value, "number", "a value in 'at'")
    end
    return point
end

---@param model surro.Model
---@param pair integer[]
---@return number[][]
local function mesh_of(model, pair)
    local runs, rows = model.x:select(pair), {}
    local edges = triangulation.new(runs, { model.inputs[pair[1]].spec, model.inputs[pair[2]].spec }).edges
    for e = 1, #edges do
        figure.add_segment(rows, runs:row(edges:get(e, 1)), runs:row(edges:get(e, 2)))
    end
    return rows
end

---The output over two inputs, with the runs; `mesh` adds their Delaunay mesh. The other inputs are at their
---medians, or as `at` says.
---@usage surro.plot.contour(model, { inputs = { "width", "load" } })
---@param model surro.Model
---@param options { output: surro.Column?, inputs: surro.Column[]?, at: table?, mesh: boolean? }|plot.Options|nil
---@return surro.Plot
function plots.contour(model, options)
    options = plot_options.of(options, { "output", "inputs", "at", "mesh" })
    local fitted, output, name = subject.of(model, options.output)
    local pair, varying, names = subject.inputs(fitted, options.inputs), #subject.inputs(fitted), fitted.inputs.names
    if #pair ~= 2 or pair[1] == pair[2] then
        arguments.fail([[a contour takes two inputs, as in { inputs = { "%s", "%s" } }]], names[1], names[2] or "x2")
    end
    local across = subject.steps(fitted, pair[1], GRID, plot_options.is_log(options, "x"))
    local up, points = subject.steps(fitted, pair[2], GRID, plot_options.is_log(options, "y")), {}
    local held, grid = held_point(fitted, options.at), {}
    for i = 1, GRID * GRID do
        points[i] = table.move(held, 1, #held, 1, {})
        points[i][pair[1]], points[i][pair[2]] = across[(i - 1) % GRID + 1], up[(i - 1) // GRID + 1]
    end
    local _ <close> = notes.silence()
    for i, value in ipairs(fitted:predict(points, { output = output }):column(1)) do
        grid[#grid + 1], grid[#grid + 2] = { points[i][pair[1]], points[i][pair[2]], value },
            i % GRID == 0 and {} or nil
    end
    local runs = figure.rows(fitted.x:column(pair[1]), fitted.x:column(pair[2]))
    return figure.new({ panels = { {
        title = name .. (varying > 2 and (options.at and ", the other inputs held"
            or ", the other inputs at their medians") or ""),
        x = { label = subject.label(fitted, names[pair[1]]), range = { across[1], across[GRID] } },
        y = { label = subject.label(fitted, names[pair[2]]), range = { up[1], up[GRID] } },
        z = {},
        layers = {
            { style = options.log and "cells" or "map", rows = grid },
            { style = "contours", rows = grid, colour = "dark" },
            { style = "thin", rows = options.mesh and mesh_of(fitted, pair) or {}, colour = "white" },
            { style = "points", rows = runs, colour = "white" },
            { style = "rings", rows = runs, colour = "dark" },
        },
    } } }, options)
end

return plots
