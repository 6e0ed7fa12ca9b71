-- Plots of how well a model predicts, and of its output's law.
local arguments = require "surro.arguments"
local data = require "surro.plot.data"
local designs = require "surro.designs"
local figure = require "surro.plot.figure"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"
local plot_options = require "surro.plot.options"
local subject = require "surro.plot.subject"
local summary = require "surro.summary"

local plots = {}

local DRAWS, NORMAL_95 = 16384, 1.96

---@param m surro.Matrix|number[]
---@return number[] all its numbers
local function flat(m)
    local values = {}
    m = matrix.new(m)
    for j = 1, select(2, m:size()) do
        table.move(m:column(j), 1, #m, #values + 1, values)
    end
    return values
end

---@class plot.HeldOut runs, and how a model that had not seen them predicts them
---@field x surro.Matrix
---@field observed number[]
---@field predicted number[]
---@field title string
---@field unit string?

---For one who has validated already.
---@param model surro.Model
---@param output integer? none for all the trajectories of a stochastic model
---@param errors surro.Validation
---@return plot.HeldOut
function plots.of_validation(model, output, errors)
    local observed, name = output and model.y:select(output) or model.y, summary.name(model, output)
    return { x = model.x, observed = flat(observed), predicted = flat(observed - errors.residuals),
        title = name .. ", by cross-validation", unit = model.units[name] }
end

---@param model surro.Model
---@param options { output: surro.Column?, x: surro.Rows?, y: surro.Rows? }
---@return plot.HeldOut
local function held_out(model, options)
    local _, position = subject.of(model, options.output)
    local output = (options.output or not model.stochastic) and position or nil
    if not (options.x or options.y) then
        return plots.of_validation(model, output, model:validate { output = output })
    elseif not (options.x and options.y) then
        arguments.fail("give other runs as both 'x' and 'y'")
    end
    local y, predicted = matrix.new(options.y), flat(model:predict(options.x, { output = output }))
    local observed = flat(output and select(2, y:size()) > 1 and y:select(y.names and model.outputs[output] or output)
        or y)
    if #observed ~= #predicted or #observed == 0 then
        arguments.fail("'y' has %d values for %d predictions", #observed, #predicted)
    end
    local name = summary.name(model, output)
    return { x = matrix.new(options.x), observed = observed, predicted = predicted, title = name .. ", on other runs",
        unit = model.units[name] }
end

---@param runs plot.HeldOut
---@param rows number[][]
---@return string
local function title_for(runs, rows)
    return runs.title .. (#rows < #runs.observed and (" (%d of %d)"):format(#rows, #runs.observed) or "")
end

---@param runs plot.HeldOut
---@param options plot.Options?
---@return surro.Plot
function plots.against_observed(runs, options)
    local range = figure.range(options and (options.log or "") ~= "", runs.observed, runs.predicted)
    local rows = figure.thinned(figure.rows(runs.observed, runs.predicted))
    local diagonal = figure.steps(range[1], range[2], range[1] > 0 and 50 or 2, range[1] > 0)
    return figure.new({ panels = { {
        title = title_for(runs, rows),
        x = { label = format.with_unit("observed", runs.unit), range = range },
        y = { label = format.with_unit("predicted", runs.unit), range = range },
        layers = { { style = "guide", rows = figure.rows(diagonal, diagonal), colour = "grey" },
            { style = "points", rows = rows } },
    } } }, options)
end

---Predicted against observed: each run as cross-validation predicts it, or else the other runs `x` and `y`.
---@usage surro.plot.predictions(model, { log = "xy" })
---@param model surro.Model
---@param options { output: surro.Column?, x: surro.Rows?, y: surro.Rows? }|plot.Options|nil
---@return surro.Plot
function plots.predictions(model, options)
    options = plot_options.of(options, { "output", "x", "y" })
    return plots.against_observed(held_out(model, options), options)
end

---@param runs plot.HeldOut
---@param along plot.Column? the predictions by default
---@param options plot.Options?
---@return surro.Plot
function plots.of_residuals(runs, along, options)
    along = along or { label = format.with_unit("predicted", runs.unit), values = runs.predicted }
    local residuals = matrix.new(runs.observed) - runs.predicted
    local rmse, range = math.sqrt((residuals ^ 2):mean()), figure.range(plot_options.is_log(options, "x"), along.values)
    local rows, reach, band = figure.thinned(figure.rows(along.values, residuals:column(1))), NORMAL_95 * rmse, {}
    figure.add_segment(band, { range[1], reach }, { range[2], reach })
    figure.add_segment(band, { range[1], -reach }, { range[2], -reach })
    return figure.new({ panels = { {
        title = title_for(runs, rows),
        x = { label = along.label, range = range },
        y = { label = format.with_unit("observed - predicted", runs.unit),
            range = figure.range(false, residuals:column(1), { -reach, reach }) },
        layers = { { style = "thin", rows = figure.rows(range, { 0, 0 }), colour = "grey" },
            { style = "guide", rows = band, colour = 4, title = "1.96 x the RMSE of " .. format.plain(rmse, 2) },
            { style = "points", rows = rows } },
    } } }, options)
end

---Each run less its prediction, against that prediction or against one `input`: by cross-validation, or else for the
---other runs `x` and `y`. A pattern shows what the model misses.
---@usage surro.plot.residuals(model, { input = "width" })
---@param model surro.Model
---@param options { output: surro.Column?, x: surro.Rows?, y: surro.Rows?, input: surro.Column? }|plot.Options|nil
---@return surro.Plot
function plots.residuals(model, options)
    options = plot_options.of(options, { "output", "x", "y", "input" })
    if plot_options.is_log(options, "y") then
        arguments.fail("residuals have both signs, and cannot be on a logarithmic axis")
    end
    local runs, along = held_out(model, options), nil
    if options.input ~= nil then
        local k = arguments.position("input", options.input, model.inputs.names)
        local name = model.inputs.names[k]
        along = { label = subject.label(model, name), values = {} }
        for _ = 1, #runs.observed // #runs.x do -- once for each trajectory
            table.move(runs.x:column(runs.x.names and name or k), 1, #runs.x, #along.values + 1, along.values)
        end
    end
    return plots.of_residuals(runs, along, options)
end

---Histograms of densities with the same bins, which reach over all but the farthest 0.1% of each sample.
---@param name string
---@param samples { values: number[], title: string }[]
---@param is_log boolean
---@return plot.Panel
local function histograms(name, samples, is_log)
    local ends, fewest, layers, top = {}, math.huge, {}, 0
    for _, sample in ipairs(samples) do
        local values, cut = sample.values, #sample.values // 1000
        table.sort(values)
        ends[#ends + 1], ends[#ends + 2], fewest = values[1 + cut], values[#values - cut], math.min(fewest, #values)
        if is_log and values[1 + cut] <= 0 then
            arguments.fail("%s is not always positive, and cannot be on a logarithmic axis", name)
        end
    end
    local range = figure.range(is_log, ends)
    for i, sample in ipairs(samples) do
        local rows = data.bins(sample.values, range, data.bin_count(fewest), is_log)
        for _, row in ipairs(rows) do
            row[4] = row[4] / #sample.values / (is_log and math.log(row[3] / row[1], 10) or row[3] - row[1])
            top = math.max(top, row[4])
        end
        layers[i] = { style = "boxes", rows = rows, colour = i, title = sample.title }
    end
    return { x = { label = name, range = range }, layers = layers,
        y = { label = is_log and "probability per decade" or "density", range = { 0, 1.05 * top } } }
end

---The distribution of the output under the inputs' laws, with a mark for each run.
---@usage surro.plot.distribution(model)
---@param model surro.Model
---@param options { output: surro.Column? }|plot.Options|nil
---@return surro.Plot
function plots.distribution(model, options)
    options = plot_options.of(options, { "output" })
    local fitted, output, name = subject.of(model, options.output)
    local points = designs.design(fitted.inputs, { "random", n = DRAWS, seed = 0 })
    local _ <close> = notes.silence() -- the laws' own tails may pass the runs
    local panel, marks = histograms(name, { { values = flat(fitted:predict(points, { output = output })),
        title = "model" } }, plot_options.is_log(options, "x")), {}
    local values = plot_options.is_log(options, "y") and {} or fitted.y:column(output)
    for _, row in ipairs(figure.thinned(figure.rows(values))) do
        figure.add_segment(marks, { row[1], 0 }, { row[1], 0.04 * panel.y.range[2] })
    end
    table.insert(panel.layers, { style = "thin", rows = marks, colour = "dark", title = "runs", is_margin = true })
    return figure.new({ panels = { panel } }, options)
end

---@param model surro.Model
---@param point surro.Matrix
---@return string
local function point_text(model, point)
    local parts = {}
    for k, name in ipairs(point.names or model.inputs.names) do
        parts[k] = ("%s = %.3g"):format(name, point:get(1, k))
    end
    return table.concat(parts, ", ")
end

---A stochastic model's distribution beside the simulator's, with a panel for each row of x.
---@usage paths = surro.evaluate(function(x, seed) return x.load + math.sin(seed) * x.width end, X, { seeds = 30 })
---@usage surro.plot.samples(surro.fit(X, paths, "kl"), X:head(1), paths:head(1))
---@param model surro.Model
---@param x surro.Rows
---@param simulated surro.Rows? a row for each point, and a column a seed
---@param options plot.Options?
---@return surro.Plot
function plots.samples(model, x, simulated, options)
    options = plot_options.of(options, {})
    if not arguments.expect(model, "model", "what is plotted").stochastic then
        arguments.fail("this plot is for a stochastic model, such as 'kl'; surro.plot.distribution is for the others")
    end
    x, simulated = matrix.new(x), simulated and matrix.new(simulated)
    local predicted, panels = model:predict(x), {}
    if #x == 0 or #x > figure.MOST_PANELS or simulated and #x > 1 and #simulated ~= #x then
        arguments.fail("give 1 to %d points, and for each a row of simulated values", figure.MOST_PANELS)
    end
    for i = 1, #x do
        local values = {}
        for _, value in ipairs(simulated and (#x == 1 and flat(simulated) or simulated:row(i)) or {}) do
            values[#values + 1] = value - value == 0 and value or nil
        end
        panels[i] = histograms(summary.name(model), { { values = predicted:row(i), title = "predicted" },
            #values > 0 and { values = values, title = "simulated" } or nil }, plot_options.is_log(options, "x"))
        panels[i].title = point_text(model, x:rows { i })
    end
    return figure.new({ panels = panels }, options)
end

return plots
