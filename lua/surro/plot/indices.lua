-- Plots of Sobol' indices.
local arguments = require "surro.arguments"
local figure = require "surro.plot.figure"
local indices = require "surro.indices"
local listing = require "surro.indices.listing"
local plot_options = require "surro.plot.options"
local subject = require "surro.plot.subject"

local plots = {}

local MOST_SHOWN, BAR, STEPS = 20, 0.36, 200

---First-order and total indices, the largest first, with their intervals if they have any.
---@usage surro.plot.indices(model)
---@param source surro.Model|surro.Indices
---@param options { output: surro.Column? }|plot.Options|nil
---@return surro.Plot
function plots.indices(source, options)
    options = plot_options.of(options, { "output" })
    local output, result, name = options.output, source, nil
    if not indices.is_result(source) then
        source, output, name = subject.of(source, output)
        result = source:sobol { output = output }
    elseif output ~= nil then
        arguments.fail("'output' is for a model; these indices are of one output already")
    end
    local order, tics, whiskers, top = listing.ranking(result), {}, {}, 0
    local layers = { { style = "bars", rows = {}, title = "first" },
        { style = "bars", rows = {}, colour = 2, title = "total" } }
    for place = 1, math.min(#order, MOST_SHOWN) do
        local k = order[place]
        tics[place] = { -place, result.names[k] }
        for side, kind in ipairs { "first", "total" } do
            local value, interval = result[kind][k] or 0, result[kind .. "_interval"]
            local middle = -place + (1.5 - side) * BAR
            table.insert(layers[side].rows, { 0, middle - BAR / 2, math.max(value, 0), middle + BAR / 2 })
            interval, top = interval and interval[k], math.max(top, value)
            if interval then
                figure.add_segment(whiskers, { interval.low, middle }, { interval.high, middle })
                top = math.max(top, interval.high)
            end
        end
    end
    layers[3] = { style = "whiskers", rows = whiskers, colour = "dark" }
    return figure.new({ height = 150 + 36 * #tics, panels = { {
        title = #order > MOST_SHOWN and ("the %d largest of %d"):format(MOST_SHOWN, #order)
            or #whiskers > 0 and "with 95% intervals" or nil,
        x = { label = "share of the variance" .. (name and " of " .. name or ""),
            range = { 0, 1.05 * math.max(top, 0.01) } },
        y = { tics = tics, range = { -#tics - 0.6, -0.4 } },
        layers = layers,
    } } }, options)
end

---The posterior density of one index of a "blm" model, such as "first(x1)", with its shortest 95% interval.
---`prior` adds the density before the runs.
---@usage surro.plot.posterior(surro.fit(X, y, "blm"), "first(load)")
---@param model surro.Model
---@param index string
---@param options { output: surro.Column?, prior: boolean? }|plot.Options|nil
---@return surro.Plot
function plots.posterior(model, index, options)
    options = plot_options.of(options, { "output", "prior" })
    local law = arguments.expect(model, "model", "what is plotted"):index_law(index, { output = options.output })
    local range, interval, at, band = figure.range(false, law:quantile { 0.001, 0.999 }), law:interval(), {}, {}
    range = { math.max(range[1], 0), math.min(range[2], 1) }
    for i = 1, STEPS do
        at[i] = range[1] + (range[2] - range[1]) * (i - 0.5) / STEPS
    end
    local density = law:pdf(at)
    for i, value in ipairs(at) do
        band[#band + 1] = value >= interval.low and value <= interval.high and { value, 0, density[i] } or nil
    end
    local prior = options.prior and model:index_law(index, { output = options.output, prior = true }):pdf(at)
    return figure.new({ panels = { {
        x = { label = index, range = range },
        y = { label = "density", range = { 0, figure.range(false, { 0 }, density)[2] } },
        layers = {
            { style = "band", rows = band, colour = "pale", title = "95% of it" },
            { style = "line", rows = figure.rows(at, density), title = "posterior" },
            { style = "guide", rows = prior and figure.rows(at, prior) or {}, colour = 4, title = "prior" },
        },
    } } }, options)
end

return plots
