local expect = require "surro.conformance.expect"
local samples = require "surro.conformance.samples"
local system = require "support.system"
local tap = require "support.tap"
local toy = require "support.toy"

local median = dofile(system.source .. "/examples/papers/median.lua")
local study = dofile(system.source .. "/examples/papers/azzi/study.lua")
local reference = system.reference("stochastic").route
local x, y = toy.runs("lhs", 30, 50, 1)
local points = toy.runs("random", 4, 2, 1)

local function fit(options, outputs)
    options[1] = "kl"
    return surro.fit(x, outputs or y, options, toy.inputs)
end

for _, case in ipairs {
    { "kriging", 0.99 }, { "pce", 0.99 }, { "pck", 0.99 }, { "linear", 0.88 }, { "rbf", 0.95 },
    { "kriging", 0.95, route = "covariance" },
} do
    tap.test(("the toy process by %s has an intersection of %g"):format(case.route or case[1], case[2]), function()
        tap.between(median(samples.array(5, function(draw)
            local runs, outputs = toy.runs("lhs", 30, 50, draw)
            local test, truth = toy.runs("random", 100, 50, draw)
            local model = surro.fit(runs, outputs, { "kl", interpolator = case[1], route = case.route }, toy.inputs)
            return study.score("intersection", truth, model:predict(test))
        end)), case[2], 1)
    end)
end

tap.test("with all modes, the training matrix is reproduced", function()
    tap.near(fit {}:predict(x), y, 1e-4 * expect.size(y))
    local rough = samples.unit(30, 50, 3)
    tap.equal(fit({}, rough):describe().modes, 30)
    tap.near(fit({}, rough):predict(x), rough, 1e-8)
end)

tap.test("a small mode is kept where it is the scatter of the quiet points", function()
    local t = samples.array(20, function(i) return i / 10 end)
    for _, count in ipairs { 20, 50 } do
        local u = samples.unit(count, 2, 1)
        local paths = samples.matrix(20, count, function(i, k)
            return math.exp(7 * t[i]) * u:get(k, 1) + u:get(k, 2)
        end)
        local model = surro.fit(t, paths, { "kl", interpolator = "linear" })
        tap.equal(model:describe().modes, 2)
        tap.near(model:predict(t):row(1), paths:row(1), 1e-6)
    end
end)

tap.test("a covariance expansion that loses the scatter says so, and keeps no round-off", function()
    local t = samples.array(10, function(i) return i end)
    local paths = samples.matrix(10, 4, function(i, k) return (i - 5.5) * k end)
    tap.equal(surro.fit(t, paths, { "kl", route = "covariance", degree = 1 }):describe().modes, 1)
    tap.equal(#tap.notes, 0)
    tap.equal(surro.fit(t, paths, { "kl", route = "covariance", degree = 0 }):describe().modes, 0)
    tap.equal(#tap.notes, 1)
    tap.noted("holds only 0% of the variance")
end)

tap.test("with a linear interpolator, it interpolates each column", function()
    local rough = samples.unit(30, 8, 3)
    for _, interpolator in ipairs { "linear", "rbf" } do
        tap.near(fit({ interpolator = interpolator }, rough):predict(points),
            surro.fit(x, rough, interpolator, toy.inputs):predict(points), 1e-9)
    end
end)

tap.test("9, 10 and 11 trajectories a sin t + b cos t on 10 points have two modes, and are exact", function()
    local t = samples.array(10, function(i) return 0.7 * i end)
    for count = 9, 11 do
        local ab = samples.unit(count, 2, count)
        local paths = samples.matrix(10, count, function(i, k)
            return ab:get(k, 1) * math.sin(t[i]) + ab:get(k, 2) * math.cos(t[i])
        end)
        local model = surro.fit(t, paths, "kl")
        tap.equal(model:describe().modes, 2)
        tap.near(model:predict(t), paths, 1e-7)
    end
    tap.equal(#tap.notes, 0)
end)

tap.test("the eigenvalues, variances and quantiles are NumPy's", function()
    local model = surro.fit(reference.x, reference.y, { "kl", interpolator = { "kriging", lengths = 0.2 } })
    tap.near({ table.unpack(model:describe().eigenvalues, 1, 4) }, reference.plain_eigenvalues, 1e-10)
    local law = model:distribution(reference.x, { quantiles = { 0, 0.1, 0.5, 1 } })
    tap.near(law:select { "q0", "q0.1", "q0.5", "q1" }, reference.quantiles, 1e-5)
    tap.near(law:column("variance"), reference.variances, 1e-5)
end)

tap.test("the covariance route is a regression in pairs of points, then Nyström's formula", function()
    local model = surro.fit(reference.x, reference.y, { "kl", route = "covariance", degree = 2, modes = 4 })
    local paths, law = model:predict(reference.points), model:distribution(reference.points)
    tap.near(model:describe().eigenvalues, reference.eigenvalues, 1e-9)
    tap.near(model:covariance(reference.points), reference.covariance, 1e-9)
    tap.near(samples.matrix(4, 9, function(i, k) return paths:get(i, k) - law:get(i, "mean") end),
        reference.centred_paths, 1e-8)
    tap.near(model:predict { reference.points[3] }, paths:row(3), 1e-9)
end)

tap.test("modes are cut by count or by share, whichever keeps fewer", function()
    local values, total = fit {}:describe().eigenvalues, 0
    for _, value in ipairs(values) do
        total = total + value
    end
    local two = (values[1] + values[2]) / total
    tap.near(fit { modes = 2 }:describe().share, two, 1e-9)
    tap.equal(fit { share = two - 1e-9 }:describe().modes, 2)
    tap.equal(fit { share = two + 1e-9 }:describe().modes, 3)
    tap.equal(fit { share = two + 1e-9, modes = 1 }:describe().modes, 1)
end)

tap.test("new trajectories have the model's mean and covariance, and the seeds' skew unless Gaussian", function()
    local count = 20000
    local skewed = surro.evaluate(function(p, seed)
        return p[1] + (1 + p[2]) * (seed / 50) ^ 6 + p[3] * (seed % 3) / 9
    end, x, { seeds = 50 })
    for sampling, skew in pairs { bootstrap = { 0.5, 2 }, gaussian = { -0.1, 0.1 } } do
        local model = fit({ sampling = sampling }, skewed)
        local paths, law = model:sample(points, { n = count, seed = 1 }), model:distribution(points)
        local function moment(...) -- of the standardised paths at these points
            local products, sum = {}, 0
            for _, i in ipairs { ... } do
                local mean, sd = law:get(i, "mean"), law:get(i, "sd")
                for k, value in ipairs(paths:row(i)) do
                    products[k] = (products[k] or 1) * (value - mean) / sd
                end
            end
            for _, product in ipairs(products) do
                sum = sum + product
            end
            return sum / count
        end
        local covariance = model:covariance(points)
        tap.near(samples.array(4, moment), { 0, 0, 0, 0 }, 0.03)
        tap.near(samples.matrix(4, 4, moment), samples.matrix(4, 4, function(i, j)
            return covariance:get(i, j) / law:get(i, "sd") / law:get(j, "sd")
        end), 0.05)
        tap.between(moment(1, 1, 1), skew[1], skew[2])
        tap.near(model:sample(points:rows { 2 }, { n = 3, seed = 1 }), paths:rows { 2 }:select { 1, 2, 3 }, 1e-9)
    end
end)

tap.test("unrelated seeds get a warning, and common ones do not", function()
    for draw = 1, 10 do
        local runs, outputs = toy.runs("lhs", 30, 20, draw)
        local spec, call = { "kl", route = "covariance" }, 1000 * draw
        tap.notes = {}
        surro.fit(runs, outputs, spec, toy.inputs)
        tap.equal(#tap.notes, 0)
        surro.fit(runs, surro.evaluate(function(p)
            call = call + 1
            return toy.simulate(p, call)
        end, runs, { seeds = 20 }), spec, toy.inputs)
        tap.noted("the seeds look unrelated from point to point")
    end
end)

tap.test("seeds that make no difference leave the mean alone, also once saved", function()
    for _, route in ipairs { "eigenvectors", "covariance" } do
        fit({ route = route }, surro.evaluate(function(p) return p[1] / 3 end, x, { seeds = 7 })):save("flat.json")
        tap.noted("every seed gives the same outputs")
        local model = surro.load("flat.json")
        tap.near(model:distribution { { 1.5, 1, 1 } }, { 0.5, 0, 0 }, 1e-4)
        tap.near(model:sample({ { 1.5, 1, 1 } }, { n = 2 }), { 0.5, 0.5 }, 1e-4)
    end
end)

tap.test("the unit and a large offset do not change the modes", function()
    local moved = fit({}, samples.matrix(30, 50, function(i, k) return 1e-90 * (y:get(i, k) + 1e9) end))
    tap.equal(moved:describe().modes, fit {}:describe().modes)
    tap.near(moved:distribution(points):get(1, "sd") * 1e90 / fit {}:distribution(points):get(1, "sd"), 1, 1e-3)
end)

tap.test("a constant input and a repeated row change nothing", function()
    local rows = samples.array(31, function(i) return i % 31 == 0 and 4 or i end)
    local wider = surro.matrix(samples.array(31, function() return 7 end), { "c" }):join(x:rows(rows))
    local model, plain = surro.fit(wider, y:rows(rows), "kl"), surro.fit(x, y, "kl")
    tap.near(model:predict(points:join(surro.matrix({ 7, 7, 7, 7 }, { "c" }))), plain:predict(points), 1e-9)
    tap.near(model:sobol().total, { 0, plain:sobol().total }, 0.02)
    tap.near(model:validate { folds = 3 }.residuals:rows(rows), plain:validate { folds = 3 }.residuals:rows(rows), 1e-9)
end)

tap.test("what cannot be fitted is refused with the reason", function()
    tap.fails("needs a column of outputs for each seed", fit, {}, y:select(1))
    tap.fails("degree 4 has 35 terms, too many for 30 points", fit, { route = "covariance", degree = 4 })
    tap.fails("'degree' is for route", fit, { degree = 2 })
    tap.fails("too large to square", fit, {}, samples.matrix(30, 2, function(_, k) return k * 1e200 end))
end)

local function empirical_covariance(paths)
    local count = select(2, paths:size())
    local centred = paths - paths:dot(samples.array(count, function() return 1 / count end))
    return centred:dot(centred:transpose()) / count
end

tap.test("Kriging of the covariance equals Kriging on all pairs of points", function()
    local few, paths = toy.runs("lhs", 7, 20, 1)
    local spec = { "kriging", kernel = "gaussian", lengths = 1.5 }
    local model = surro.fit(few, paths, { "kl", route = "covariance", interpolator = spec }, toy.inputs)
    tap.contains(model:describe().summary, "kriging of the covariance")
    -- The trend of the pairs is the product of two constants, so Kriging in x and then in x' is exact.
    local halfway = surro.fit(few, empirical_covariance(paths), spec, toy.inputs):predict(points)
    tap.near(model:covariance(points) / 1e4,
        surro.fit(few, halfway:transpose(), spec, toy.inputs):predict(points) / 1e4, 1e-8)
end)

tap.test("with tuned lengths, they are the same for every seed", function()
    local model = fit { route = "covariance", interpolator = "kriging" }
    tap.near(model:covariance(x) / 1e4, empirical_covariance(y) / 1e4, 5e-3) -- of up to 6
    model:save("kriged.json")
    local text, lengths = system.read("kriged.json"), {}
    for found in text:match('"mode_model".*'):gmatch('"lengths": *(%b[])') do
        lengths[found] = true
    end
    tap.equal(#require("surro.format").sorted_keys(lengths), 1)
end)

tap.test("a covariance that is a chaos says so if another interpolator was asked for", function()
    tap.contains(fit({ route = "covariance", interpolator = "rbf" }).notes[1], "'rbf' fits the mean alone")
    tap.contains(fit({ route = "covariance", interpolator = "kriging", degree = 2 }).notes[1], "fits the mean alone")
    local noisy = fit { route = "covariance", interpolator = { "kriging", noise = "estimate" } }
    tap.contains(noisy.notes[1], "fits the mean alone")
    local usual = fit { route = "covariance" }
    tap.equal(#usual.notes, 0)
    tap.equal(usual.spec.interpolator.method, "kriging")
    tap.equal(surro.fit(x, y, usual.spec, toy.inputs):describe().degree, usual:describe().degree)
end)

tap.test("the advice agrees with doubling the points and the seeds", function()
    local function simulate(p, seed) -- its mean is the wave, and its deviation 1 + p[2]
        return math.sin(7 * p[1]) * math.cos(5 * p[2]) + (1 + p[2]) * surro.random(seed):normal()
    end
    local square = { "uniform", "uniform" }
    local grid = surro.design(square, { "sobol", n = 256 })
    local wave = (7 * grid.x1):map(math.sin) * (5 * grid.x2):map(math.cos)
    local function model_of(n, count, draw)
        local design = surro.design(square, { "lhs", n = n, seed = draw })
        local seeds = samples.array(count, function(k) return 10000 * draw + k end)
        return surro.fit(design, surro.evaluate(simulate, design, { seeds = seeds }), "kl", square)
    end
    local function true_error(n, count)
        local sum = 0
        for draw = 1, 12 do
            local law = model_of(n, count, draw):distribution(grid)
            sum = sum + ((law:select "mean" - wave) ^ 2 + (law:select "sd" - 1 - grid.x2) ^ 2):mean()
        end
        return sum / 12 / (7 / 3)
    end
    for _, case in ipairs { { 12, 200, "points" }, { 50, 20, "seeds" } } do
        local n, count, more = table.unpack(case)
        local advice = model_of(n, count, 1):advice()
        tap.equal(advice.more, more)
        tap.equal(true_error(2 * n, count) < true_error(n, 2 * count), more == "points")
        tap.between((advice.points_error + advice.seeds_error) / true_error(n, count), 0.5, 2)
        tap.contains(tostring(advice), "More " .. more)
    end
    model_of(12, 200, 1):save("advised.json")
    tap.equal(surro.json.decode(system.output("surro validate advised.json --advice --json")).advice.more, "points")
    local same = fit({}, y * 0 + x.x1)
    tap.fails("whose seeds differ", same.advice, same)
    local cut = fit { modes = 1 }
    tap.near(fit({ modes = 1 }, y * 1e-100):advice().seeds_error, cut:advice().seeds_error, 1e-12)
    tap.contains(tap.notes[#tap.notes], "neither points nor seeds")
    local plain = surro.fit(x, y:select(1), "rbf")
    tap.fails("advice is for a stochastic model", plain.advice, plain)
end)

tap.done()
