-- What the plots hold, and that gnuplot draws them with any names.
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local plot = surro.plot
local NAMES = { "<b>&a'b\"%s", "`touch ran` x_1^2\\n@a", "*/=1+1 µ" }
local inputs = surro.inputs(runs.array(3, function(k) return { "uniform", name = NAMES[k] } end))
local x = surro.design(inputs, { "lhs", n = 30, seed = 1 })
local y = surro.evaluate(function(p) return 4 * p[1] + 2 * p[2] end, x, { "</title>'; system 'touch ran" })
local model, bayes = surro.fit(x, y, "pce", inputs), surro.fit(x, y, "blm", inputs)

local function paths(p, seed)
    return p[1] + seed % 10 * p[2]
end
local stochastic = surro.fit(x, surro.evaluate(paths, x, { seeds = 20 }), "kl", inputs)
local study = surro.study { case = "ishigami", sizes = { 10, 20 }, methods = { "pce", "kriging" }, replications = 3,
    test_size = 50 }

local function layers(made)
    return require("surro.plot.figure").layouts[made].panels[1].layers
end

local function column(layer, j)
    local values = {}
    for _, row in ipairs(layer.rows) do
        values[#values + 1] = row[j]
    end
    return values
end

local plots = {
    predictions = plot.predictions(model),
    indices = plot.indices(bayes),
    effects = plot.effects(model),
    contour = plot.contour(model, { inputs = { 1, NAMES[2] }, at = { [3] = 0.1 }, mesh = true }),
    distribution = plot.distribution(model),
    study = plot.study(study),
    posterior = plot.posterior(bayes, "first(1)", { prior = true }),
    samples = plot.samples(stochastic, x:rows { 1, 2 }, stochastic.y:rows { 1, 2 }),
    scatter = plot.scatter(x, 1, 2, { colour = 3 }),
    histogram = plot.histogram(x),
    pairs = plot.pairs(x),
    residuals = plot.residuals(model, { input = 2 }),
    lines = plot.lines(x, { log = "xy" }),
}

for _, name in ipairs(require("surro.format").sorted_keys(plot)) do
    tap.test(name .. " draws to each kind of file, and as text", function()
        for ending, start in pairs { svg = "<?xml", png = "\137PNG", PDF = "%PDF" } do
            plots[name]:save("|touch ran; it's." .. ending)
            tap.equal(system.read("|touch ran; it's." .. ending):sub(1, #start), start)
        end
        tap.between(select(2, tostring(plots[name]):gsub("\n", "")), 10, 60, "lines")
        tap.equal(system.read("ran"), nil)
    end)
end

tap.test("names stay text", function()
    tap.contains(tostring(plots.indices), table.unpack(NAMES))
    tap.contains(system.read(plots.effects:save("e.svg") and "e.svg"), "&lt;b>&amp;a'b\"%s", NAMES[2], "&lt;/title>")
end)

tap.test("a digit after a sign stays a digit, in a label, a tic and a key", function()
    local name = "mass-1 (0.7 kg)"
    local fitted = surro.fit({ 1, 2, 3, 4, 5 }, { 1, 4, 9, 16, 25 }, "pce", { { "normal", name = name } })
    local curves = surro.matrix({ { 1, 2, 3 }, { 2, 3, 5 } }, { "t", name, "other" })
    for _, made in ipairs { plot.effects(fitted), plot.indices(fitted), plot.lines(curves) } do
        tap.contains(tostring(made), name)
        tap.contains(system.read(made:save("digit.svg") and "digit.svg"), name)
    end
end)

tap.test("effects are the means and the spread of a plane", function()
    local spread, _, line = table.unpack(layers(plots.effects))
    for i, row in ipairs(line.rows) do
        tap.near({ row[2], spread.rows[i][2], spread.rows[i][3] },
            { 4 * row[1] + 1, 4 * row[1] + 0.1, 4 * row[1] + 1.9 },
            0.02)
    end
end)

tap.test("the contour has the model's values, the runs and a triangulation's edges", function()
    local map, _, mesh, points = table.unpack(layers(plots.contour))
    tap.near(map.rows[100][3], 4 * map.rows[100][1] + 2 * map.rows[100][2], 1e-9)
    tap.near(points.rows, x:select { 1, 2 }, 0)
    tap.equal(#mesh.rows, 3 * #surro.triangulate(x:select { 1, 2 }).edges)
end)

tap.test("densities have an area of 1", function()
    local area, curve = 0, layers(plots.posterior)[2].rows
    for _, box in ipairs(layers(plots.distribution)[1].rows) do
        area = area + (box[3] - box[1]) * box[4]
        assert(box[1] < 2.2 or box[3] > 3.8 or math.abs(box[4] - 0.25) < 0.03, "the trapezium's top is at 1/4")
    end
    tap.near(area, 1, 0.005)
    area = 0
    for _, point in ipairs(curve) do
        area = area + point[2] * (curve[2][1] - curve[1][1])
    end
    tap.near(area, 1, 0.01)
end)

tap.test("bars are the indices in order, boxes the quartiles, and points the held-out predictions", function()
    tap.near(column(layers(plot.indices(model:sobol()))[2], 3), { 0.8, 0.2, 0 }, 1e-9)
    local result = study:result("kriging", 20)
    local box = layers(plots.study)[2].rows[2]
    tap.near({ box[2], box[4] }, { result.q1, result.q3 }, 0)
    local point = layers(plot.predictions(bayes))[2].rows[3]
    tap.near(point[1] - point[2], bayes:validate().residuals[3], 1e-12)
    tap.near(layers(plot.predictions(model, { x = { { 1, 1, 1 } }, y = { 5 } }))[2].rows, { 5, 6 }, 1e-9)
end)

tap.test("a constant output, one input and an unbounded law can be drawn", function()
    local flat = surro.fit({ 1, 2, 3, 4, 5 }, { 7, 7, 7, 7, 7 }, "kriging", { "normal" })
    tap.contains(tostring(plot.effects(flat)) .. tostring(plot.distribution(flat)), "x1", "density")
end)

tap.test("a lognormal input is drawn from its 0.5% quantile, and a gamma one from 0", function()
    for _, bounds in ipairs { false, { 0, 3 } } do
        local laws = surro.inputs { { "lognormal", log_mean = 0, log_sd = 0.5, bounds = bounds or nil },
            { "gamma", shape = 2 } }
        local points = surro.design(laws, { "lhs", n = 20, seed = 1 })
        local fitted = surro.fit(points, surro.evaluate(function(p) return p[1] + p[2] end, points), "pce", laws)
        local effects, contour = plot.effects(fitted), plot.contour(fitted)
        local low = math.exp(-0.5 * 2.5758)
        tap.near({ layers(effects)[3].rows[1][1], table.unpack(layers(contour)[1].rows[1], 1, 2) },
            { low, low, 0 }, 1e-3)
        tap.contains(tostring(effects) .. tostring(contour), "x1", "x2")
    end
end)

tap.test("with no room for the whole picture, saving fails and the old file stays", function()
    local drawing = [[surro -e 'surro.plot.lines(surro.matrix { { 1, 2 }, { 2, 3 } }):save "full.png"']]
    system.write("full.png", "old")
    local result = system.run("trap '' XFSZ; ulimit -f 8; " .. drawing) -- room for gnuplot's script alone
    tap.equal(result.status, 1)
    tap.contains(result.err, "cannot write full.png")
    tap.equal(system.read("full.png"), "old")
end)

tap.test("mistakes", function()
    tap.fails("ends in .svg, .png or .pdf", plots.lines.save, plots.lines, "a.jpg")
    tap.fails("cannot write nowhere/a.svg", plots.lines.save, plots.lines, "nowhere/a.svg")
    tap.fails("takes two inputs", plot.contour, model)
    tap.fails("unknown input 'z'", plot.effects, model, { inputs = { "z" } })
    tap.fails("for a stochastic model", plot.samples, model, x)
    tap.fails("must be a model", plot.indices, x)
    tap.fails("'output' is for a model", plot.indices, model:sobol(), { output = 2 })
    tap.fails("both 'x' and 'y'", plot.predictions, model, { x = x })
end)

tap.test("without gnuplot a plot says what to install, and a report does without", function()
    model:save("m.json")
    system.output("mkdir bin && ln -s $(command -v mktemp rm) bin")
    local bare = "PATH=$PWD/bin " .. system.quote(system.build .. "/bin/surro")
    tap.contains(system.run(bare .. [[ -e 'print(surro.plot.indices(surro.load "m.json"))']]).err, "install gnuplot")
    local page, err = system.output(bare .. " report m.json")
    tap.contains(page, "is good", "install gnuplot")
    tap.equal(select(2, err:gsub("gnuplot, which", "")), 1)
end)

tap.done()
