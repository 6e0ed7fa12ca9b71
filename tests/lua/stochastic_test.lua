local samples = require "surro.conformance.samples"
local system = require "support.system"
local tap = require "support.tap"
local toy = require "support.toy"

-- Over the seeds, the mean is x1 + 2 x2; a single seed depends on x3 too.
local function simulator(p, seed)
    return p[1] + 2 * p[2] + (seed - 5) * (1 + math.sin(3 * p[3]))
end

local x = surro.design(toy.inputs, { "lhs", n = 25, seed = 1 })
local y = surro.evaluate(simulator, x, { "load", seeds = 9 })
local model = surro.fit(x, y, "kl", toy.inputs)

tap.test("evaluate runs the same seeds at every point", function()
    local runs = surro.evaluate(function(p, seed) return p.x1 * seed end, { 1, 2 }, { seeds = { 7, -3 } })
    tap.near(runs, { { 7, -3 }, { 14, -6 } }, 0)
    tap.equal(table.concat(runs.names, " "), "y[seed=7] y[seed=-3]")
    tap.fails("'seeds' has 7 twice", surro.evaluate, simulator, x, { seeds = { 7, 7 } })
    tap.fails("seed 2 must be a whole number", surro.evaluate, simulator, x, { seeds = { 1, 1.5 } })
    tap.fails("did you mean 'seeds'", surro.evaluate, simulator, x, { seed = 3 })
    tap.fails("at row 1 with seed 1 the function gave several", surro.evaluate, function() return 1, 2 end,
        x, { seeds = 3 })
end)

tap.test("validation leaves out whole points, and scores the samples at each", function()
    local result = model:validate { folds = 25, metrics = { "ks", { "intersection", bins = 4 } } }
    local others = samples.array(24, function(i) return i + 1 end)
    local without = surro.fit(x:rows(others), y:rows(others), "kl", toy.inputs):predict(x:rows { 1 }):row(1)
    tap.near(result.residuals:row(1), samples.array(9, function(k) return y:get(1, k) - without[k] end), 1e-12)
    tap.near(result.scores.intersection[1], surro.metric({ "intersection", bins = 4 }, y:row(1), without), 0)
    local errors, variances = 0, 0
    for k = 1, 9 do
        local own = model:validate { folds = 25, output = k }
        tap.near(own.residuals, result.residuals:column(k), 0)
        errors, variances = errors + own.rmse ^ 2, variances + own.rmse ^ 2 / own.rel_mse
    end
    tap.near(result.rel_mse / (errors / variances), 1, 1e-9)
end)

tap.test("points without scatter are left out of the sample metrics, and counted", function()
    local t = samples.array(8, function(i) return i end)
    local partly = surro.fit(t, samples.matrix(8, 5, function(i, k) return i + math.max(i - 2, 0) * k end), "kl")
    local result = partly:validate { metrics = { "ks", "rmse" } }
    tap.near({ result.constant_points, #result.scores.ks, #result.scores.rmse }, { 2, 6, 8 }, 0)
    local flat = surro.fit(t, samples.matrix(8, 5, function(i) return i * i end), "kl")
    tap.equal(flat:validate().metrics.ks, nil)
    tap.contains(tostring(flat), "8 points without scatter left out")
    tap.noted("every seed gives the same outputs")
end)

tap.test("repeats average over the partitions of successive seeds, for any model", function()
    for _, subject in ipairs { model, surro.fit(x, y:select(1), "pce") } do
        local function run(seed, repeats)
            local result = subject:validate { folds = 3, seed = seed, repeats = repeats, metrics = "max_error" }
            return result.rel_mse, result.metrics.max_error
        end
        local first, second = { run(4) }, { run(5) }
        assert(first[1] ~= second[1])
        tap.near({ run(4, 2) }, { (first[1] + second[1]) / 2, (first[2] + second[2]) / 2 }, 1e-12)
    end
    tap.fails("'metrics' has 'ks' twice", model.validate, model, { metrics = { "ks", "ks" } })
end)

tap.test("indices and moments are those of the mean, or of the seed that is named", function()
    tap.near(model:sobol().first, { 0.2, 0.8, 0 }, 0.01)
    tap.noted("the mean of the model's 9 trajectories")
    tap.near({ model:moments().mean, model:moments().variance }, { 3, 5 / 3 }, 0.01)
    tap.between(model:sobol { output = "load[seed=1]" }.first.x3, 0.75, 0.9)
    tap.near(model:quantiles({ 0.5 }, { output = 5, n = 1024 }), { 3 }, 0.02)
    tap.near(model:gradient({ { 1, 1, 1 } }, { output = 6 }), { 1, 2, 3 * math.cos(3) }, 0.05)
end)

tap.test("a design is extended as for the mean", function()
    local kriging = { "kriging", lengths = 1 }
    local mean = surro.fit(x, model:distribution(x):select("mean"), kriging, toy.inputs)
    local fixed = surro.fit(x, y, { "kl", interpolator = kriging }, toy.inputs)
    local spec = { "variance", n = 3, seed = 1, candidates = 128 }
    tap.near(surro.extend(toy.inputs, x, spec, fixed), surro.extend(toy.inputs, x, spec, mean), 0)
end)

tap.test("what has no meaning is refused, with what to do", function()
    tap.fails("the scatter over the seeds is in its distribution", model.predict, model, x, { variance = true })
    tap.fails("name one with 'output'", model.quantiles, model, { 0.5 })
    tap.fails("name one with 'output'", model.probability, model, 0)
    tap.fails("validate it instead", model.loo, model)
    tap.fails("a probability from 0 to 1, not 95", model.distribution, model, x, { quantiles = { 95 } })
    tap.fails("not a distribution over seeds", model.distribution, surro.fit(x, y, "pce"), x)
end)

tap.test("thousands of seeds print as one model, and survive saving", function()
    local few, many = toy.runs("lhs", 12, 3000, 1)
    surro.fit(few, many, "kl", toy.inputs):save("many.json")
    local loaded = surro.load("many.json")
    tap.contains(tostring(loaded), "y, 3000 trajectories, from 12 points", "by cross-validation", "intersection 0.9")
    tap.equal(select(2, tostring(loaded):gsub("Error", "")), 1)
    tap.near(loaded.y:select(loaded.outputs), many, 0)
    tap.fails("more than the limit", loaded.predict, loaded, surro.design(toy.inputs, { "random", n = 40000 }))
end)

local function example(name)
    return (system.output(("surro %s quick"):format(system.quote(system.source .. "/examples/" .. name .. ".lua"))))
end

tap.test("the example of the toy process prints both tables", function()
    local out = example("papers/azzi_toy")
    tap.contains(out, "Table 1", "Table 2")
    tap.between(tonumber(out:match("kriging +([%d.]+) %(0.96%)")), 0.98, 1)
end)

tap.test("the example of the city emulates its median", function()
    local out = example("papers/azzi_city")
    local emulated, simulated = out:match("([%d.]+) emulated, ([%d.]+) simulated")
    tap.contains(out, "our own simple simulator")
    tap.near(tonumber(emulated), tonumber(simulated), 0.2)
end)

tap.test("the example of curves needs few modes", function()
    local modes, rmse = example("curves"):match("from (%d+) modes; RMSE ([%d.]+)")
    tap.between(tonumber(modes), 3, 10)
    tap.between(tonumber(rmse), 0, 0.02)
end)

tap.done()
