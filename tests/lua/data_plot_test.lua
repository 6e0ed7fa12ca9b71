-- Plots of data and of residuals, and the options that every plot takes.
local figure = require "surro.plot.figure"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local plot = surro.plot
local inputs = { { "uniform", min = 1, max = 100, name = "a" }, { "uniform", min = 1, max = 2, name = "b" } }
local x, y = runs.of({ inputs = inputs, f = function(p) return p[1] ^ 1.5 * p[2] end }, 30, 1)
local data, model = x:join(y), surro.fit(x, y, { "pce", degree = 2 }, inputs)

local function layers(made, panel)
    return figure.layouts[made].panels[panel or 1].layers
end

tap.test("scatter, histogram and pairs hold the data", function()
    tap.near(layers(plot.scatter(data, "b", "y", { colour = "a" }))[1].rows, data:select { "b", "y", "a" }, 0)
    tap.near(layers(plot.scatter(data.a, data.y))[1].rows, data:select { "a", "y" }, 0)
    tap.near(layers(plot.histogram({ 0, 1, 1, 3, 4, 0 / 0 }, { bins = 2 }))[1].rows,
        { { 0, 0, 2, 3 }, { 2, 0, 4, 2 } }, 0)
    tap.near(layers(plot.histogram({ 1, 5, 20, 100, -1 }, { bins = 2, log = "x" }))[1].rows,
        { { 1, 0, 10, 2 }, { 10, 0, 100, 2 } }, 1e-12)
    tap.noted("leaves out 1 missing or infinite value", "leaves out 1 value of 0 or less")
    tap.near(layers(plot.pairs(data), 8)[1].rows, data:select { "b", "y" }, 0)
    tap.contains(tostring(plot.pairs(data)), "y\n", "b")
    tap.contains(tostring(plot.histogram { 7, 7 }), "count")
    tap.fails("the matrix has no rows", plot.histogram, data:head(0))
    tap.fails("takes two columns", plot.scatter, data)
    tap.fails("unknown column 'z'", plot.scatter, data, "a", "z")
    tap.fails("has no positive values", plot.scatter, -x, { log = "y" })
end)

tap.test("residuals are those of validate, between lines at 1.96 times its RMSE", function()
    local errors = model:validate()
    local _, band, points = table.unpack(layers(plot.residuals(model, { input = "b" })))
    tap.near(points.rows, x.b:join(errors.residuals), 1e-10)
    tap.near(band.rows[1][2], 1.96 * errors.rmse, 1e-10)
    tap.near(layers(plot.residuals(model, { x = x, y = y }))[3].rows,
        surro.matrix(model:predict(x), "p"):join(y - model:predict(x)), 1e-10)
end)

tap.test("the band of an effect agrees with the cross-validated error, also with noise", function()
    local at, noisy = runs.of({ inputs = inputs, f = function(p) return p[2] end }, 80, 1)
    noisy = noisy + 0.1 * surro.random(1):normal(80)
    for _, spec in ipairs { { "kriging", noise = "estimate" }, "pce", "auto" } do
        local fitted = surro.fit(at, noisy, spec, inputs)
        local middle = layers(plot.effects(fitted, { inputs = "b" }))[2].rows[21]
        tap.between((middle[3] - middle[2]) / 2 / (1.96 * fitted:validate().rmse), 0.75, 1.4)
    end
end)

tap.test("a contour has its mesh only when asked", function()
    tap.equal(#layers(plot.contour(model))[3].rows, 0)
    assert(#layers(plot.contour(model, { mesh = true }))[3].rows > 0)
end)

tap.test("every plot takes a title, labels, a size and a logarithmic axis", function()
    local paths = surro.evaluate(function(p, seed) return p[1] * seed end, x, { seeds = 9 })
    local given = {
        scatter = { data, "a", "y" }, histogram = { data, { "a", "y" } }, pairs = { data }, lines = { data },
        predictions = { model }, residuals = { model }, distribution = { surro.fit(x, y + 500, "pce") },
        indices = { model }, effects = { model }, contour = { model },
            posterior = { surro.fit(x, y, "blm"), "first(a)" },
        samples = { surro.fit(x, paths, "kl"), x:head(1), paths:head(1) },
        study = { surro.study { case = { x = x, y = y }, methods = "pce", sizes = 9, replications = 2 } },
    }
    for name, f in pairs(plot) do
        local axis, words = name == "study" and "y" or "x", given[name]
        words[#words + 1] = { title = "Top `id`", xlabel = "Along", ylabel = "Up", width = 500, height = 410,
            log = axis }
        local made = f(table.unpack(words)):save("plot.svg")
        tap.contains(system.read("plot.svg"), "Top `id`", ">Along<", ">Up<", 'viewBox="0 0 500 410"')
        tap.contains(tostring(made), "Top `id`")
        assert(figure.layouts[made].panels[1][axis].log, name)
    end
    plot.scatter(x, { width = 320 }):save("plot.png")
    tap.near({ string.unpack(">I4I4", system.read("plot.png"), 17) }, { 320, 220, 25 }, 0)
    tap.fails("has names, and cannot be logarithmic", plot.indices, model, { log = "y" })
    tap.fails("'width' must be a whole number from 160", plot.scatter, x, { width = 5 })
end)

tap.done()
