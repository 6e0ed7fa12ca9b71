-- Plots of how well a model predicts, and of its output's law.
local arguments = require "surro.arguments"
local designs = require "surro.designs"
local figure = require "surro.plot.figure"
local matrix = require "surro.matrix"
local notes = require "surro.notes"
local subject = require "surro.plot.subject"
local summary = require "surro.summary"

local plots = {}

local MOST_POINTS, DRAWS, MOST_BINS = 3000, 16384, 40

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

---Every so many, if there are too many to draw.
---@param rows number[][]
---@return number[][]
local function thinned(rows)
    local kept, step = {}, math.max(#rows / MOST_POINTS, 1)
    for i = 1, math.min(#rows, MOST_POINTS) do
        kept[i] = rows[math.floor((i - 1) * step) + 1]
    end
    return kept
end

---@param observed number[]
---@param predicted number[]
---@param name string
---@param source string
---@return surro.Plot
local function against(observed, predicted, name, source)
    local range, rows = figure.range(false, observed, predicted), thinned(figure.rows(observed, predicted))
    return figure.new { {
        title = name .. ", " .. source .. (#rows < #observed and (" (%d of %d)"):format(#rows, #observed) or ""),
        x = { label = "observed", range = range },
        y = { label = "predicted", range = range },
        layers = { { style = "guide", rows = figure.rows(range, range), colour = "grey" },
            { style = "points", rows = rows } },
    } }
end

---For one who has validated already.
---@param model surro.Model
---@param output integer? none for all the trajectories of a stochastic model
---@param errors surro.Validation
---@return surro.Plot
function plots.of_validation(model, output, errors)
    local observed, predicted = flat(output and model.y:select(output) or model.y), flat(errors.residuals)
    for i, residual in ipairs(predicted) do
        predicted[i] = observed[i] - residual
    end
    return against(observed, predicted, summary.name(model, output), "by cross-validation")
end

---Predicted against observed: each run as cross-validation predicts it, or else the other runs `x` and `y`.
---@param model surro.Model
---@param options { output: surro.Column?, x: surro.Rows?, y: surro.Rows? }?
---@return surro.Plot
function plots.predictions(model, options)
    options = arguments.options(options, { "output", "x", "y" })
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
    if #observed ~= #predicted then
        arguments.fail("'y' has %d values for %d predictions", #observed, #predicted)
    end
    return against(observed, predicted, summary.name(model, output), "on other runs")
end

---Histograms of densities with the same bins, which reach over all but the farthest 0.1% of each sample.
---@param name string
---@param samples { values: number[], title: string }[]
---@return plot.Panel
local function histograms(name, samples)
    local ends, fewest, layers, top = {}, math.huge, {}, 0
    for _, sample in ipairs(samples) do
        local values, cut = sample.values, #sample.values // 1000
        table.sort(values)
        ends[#ends + 1], ends[#ends + 2], fewest = values[1 + cut], values[#values - cut], math.min(fewest, #values)
    end
    local range, count = figure.range(false, ends), math.min(math.ceil(2 * fewest ^ (1 / 3)) + 2, MOST_BINS)
    local width = (range[2] - range[1]) / count
    for i, sample in ipairs(samples) do
        local rows = {}
        for b = 1, count do
            rows[b] = { range[1] + (b - 1) * width, 0, range[1] + b * width, 0 }
        end
        for _, value in ipairs(sample.values) do
            local row = rows[math.floor((value - range[1]) / width) + 1] or { [4] = 0 }
            row[4] = row[4] + 1 / (width * #sample.values)
            top = math.max(top, row[4])
        end
        layers[i] = { style = "boxes", rows = rows, colour = i, title = sample.title }
    end
    return { x = { label = name, range = range }, y = { label = "density", range = { 0, 1.05 * top } },
        layers = layers }
end

---The distribution of the output under the inputs' laws, with a mark for each run.
---@param model surro.Model
---@param options { output: surro.Column? }?
---@return surro.Plot
function plots.distribution(model, options)
    local fitted, output, name = subject.of(model, arguments.options(options, { "output" }).output)
    local points = designs.design(fitted.inputs, { "random", n = DRAWS, seed = 0 })
    local _ <close> = notes.silence() -- the laws' own tails may pass the runs
    local panel, marks = histograms(name, { { values = flat(fitted:predict(points, { output = output })),
        title = "model" } }), {}
    for _, row in ipairs(thinned(figure.rows(fitted.y:column(output)))) do
        figure.add_segment(marks, { row[1], 0 }, { row[1], 0.04 * panel.y.range[2] })
    end
    table.insert(panel.layers, { style = "thin", rows = marks, colour = "dark", title = "runs" })
    return figure.new { panel }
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
---@param model surro.Model
---@param x surro.Rows
---@param simulated surro.Rows? a row for each point, and a column a seed
---@return surro.Plot
function plots.samples(model, x, simulated)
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
            #values > 0 and { values = values, title = "simulated" } or nil })
        panels[i].title = point_text(model, x:rows { i })
    end
    return figure.new(panels)
end

return plots
