local core = require "surro.core"
local pronzato = require "support.pronzato"
local runs = require "support.runs"
local tap = require "support.tap"

local ishigami, g = surro.functions.ishigami, pronzato.g(2)
local square = pronzato.points(g.inputs, 1024)
local after_ten = pronzato.fit(g, 10, { terms = 20 })

local function extend(model, spec)
    spec[1] = "sobol_optimal"
    return surro.extend(model.inputs, model.x, spec, model)
end

local function distinct(x)
    local seen, count = {}, 0
    for i = 1, #x do
        local key = table.concat(x:row(i), " ")
        count = count + (seen[key] and 0 or 1)
        seen[key] = true
    end
    return count
end

-- (6.6) for both first-order indices, from the variances of a model that is fitted to the points.
local function prior_criterion(x)
    local seen, sum = core.probe_posterior(pronzato.fit(g, x, { terms = 20 }), 1, x), 0
    for other = 1, 2 do
        local own, all = 0, 0
        for t = 2, #seen.prior do
            own, all = own + (seen.degrees:get(t, other) == 0 and seen.prior[t] or 0), all + seen.prior[t]
        end
        for t = 2, #seen.prior do
            local contrast = (seen.degrees:get(t, other) == 0 and 1 or 0) - own / all
            sum = sum + seen.prior[t] * contrast ^ 2 * seen.variances:get(t, 1)
        end
    end
    return sum
end

tap.test("the D, A and MV criteria choose the reference points", function()
    local model, candidates = pronzato.fit(ishigami, 64), pronzato.points(ishigami.inputs, 1024)
    for criterion, expected in pairs { D = 682, A = 1021, MV = 69 } do
        tap.near(extend(model, { n = 1, criterion = criterion, points = pronzato.flat(candidates) }),
            candidates:row(expected + 1), 1e-12, criterion)
    end
end)

tap.test("the optimal measures have the reference criteria and support", function()
    local second = surro.design_measure(after_ten, { n = 20, candidates = square, tolerance = 1e-9 })
    tap.equal(#second.points, 20)
    tap.near(second.criterion / 2.313577e-4, 1, 1e-5)
    tap.between(second.gap / second.criterion, 0, 1e-9)
    local first = surro.design_measure(g.inputs, { n = 20, candidates = square, prior = { "blm", preset = "paper" } })
    tap.near(first.criterion / 3.504752e-3, 1, 1e-5)
    local sum = 0
    for _, weight in ipairs(first.weights) do
        sum = sum + weight
    end
    tap.near({ sum, #first.weights }, { 1, #first.points }, 1e-12)
    tap.equal(#tap.notes, 0)
end)

tap.test("merging leaves the paper's 14 points", function()
    tap.equal(#extend(after_ten, { n = 20, search = "measure", points = pronzato.flat(square) }), 14)
end)

tap.test("before any run, every search beats Sobol' points, and exchange beats the sequential one", function()
    local plain = prior_criterion(pronzato.points(g.inputs, 18))
    tap.near(plain / 6.765003e-4, 1, 1e-5)
    local found = {}
    for _, search in ipairs { "sequential", "exchange", "measure" } do
        local x = surro.design(g.inputs, { "sobol_optimal", n = 18, search = search, preset = "paper", terms = 20,
            points = pronzato.flat(square) })
        tap.between(distinct(x), search == "measure" and 14 or 18, 18)
        found[search] = prior_criterion(x)
        tap.between(found[search], 0, 0.6 * plain, search)
    end
    tap.between(found.exchange, 0, 0.999 * found.sequential)
end)

tap.test("each choice before any run is the best by brute force", function()
    local x, candidates = pronzato.points(g.inputs, 5), pronzato.points(g.inputs, 12, 40)
    local chosen = surro.extend(g.inputs, x, { "sobol_optimal", n = 2, preset = "paper", terms = 20,
        points = pronzato.flat(candidates) })
    for step = 1, 2 do
        local least = math.huge
        for i = 1, #candidates do
            least = math.min(least, prior_criterion(x:append(candidates:rows { i })))
        end
        x = x:append(chosen:rows { step })
        tap.near(prior_criterion(x), least, 1e-12)
    end
end)

tap.test("a batch for one index narrows its interval more than a batch for another", function()
    local model = pronzato.fit(ishigami, 64, { terms = 200 })
    local function sd(indices, search)
        local x = extend(model, { n = 20, indices = indices, search = search, seed = 1 })
        local updated = model:update(x, model:predict(x)) -- which leaves the mean, and so the gradients, alone
        local s = updated:sobol()
        return pronzato.sd(s.first[2], s.first_interval[2]) / math.sqrt(updated:describe().scale)
    end
    tap.between(sd("first(x2)"), 0, 0.9 * sd("interaction(x1, x3)"))
    tap.between(sd("first(x2)", "exchange"), 0, sd("first(x2)"))
end)

tap.test("it repeats no run, pending point or candidate", function()
    local candidates = pronzato.points(g.inputs, 20)
    local points, pending = pronzato.flat(candidates:append(candidates)), pronzato.points(g.inputs, 4, 10)
    for _, search in ipairs { "sequential", "exchange", "measure" } do
        local spec = { "sobol_optimal", n = 6, points = points, search = search }
        local x = surro.extend(g.inputs, pending, spec, after_ten)
        tap.equal(distinct(after_ten.x:append(pending):append(x)), 14 + #x)
        spec.n = 7
        tap.fails("only 6 new points, not 7", surro.extend, g.inputs, pending, spec, after_ten)
    end
end)

tap.test("D takes indices that depend on each other", function()
    tap.near(extend(after_ten, { n = 3, criterion = "D", indices = "first, total", seed = 1 }),
        extend(after_ten, { n = 3, criterion = "D", indices = "first", seed = 1 }), 0)
end)

tap.test("fixed inputs and constant outputs are no obstacle", function()
    local inputs = { { "fixed", value = 3 }, "uniform", "normal" }
    local x = surro.design(inputs, { "sobol_optimal", n = 8, indices = "total(3)" })
    tap.near(x:column(1), { 3, 3, 3, 3, 3, 3, 3, 3 }, 0)
    tap.equal(distinct(x:append(extend(surro.fit(x, x:column(1), "blm", inputs), { n = 4 }))), 12)
end)

tap.test("it serves the output at a position", function()
    local inputs = { "uniform", "uniform" }
    local x = surro.design(inputs, { "lhs", n = 10, seed = 1 })
    local y = surro.evaluate(function(u) return u[1] + u[2] ^ 2, math.sin(7 * u[1]) * u[2] end, x)
    tap.near(extend(surro.fit(x, y, "blm", inputs), { n = 3, seed = 1, output = 2 }),
        extend(surro.fit(x, y:column(2), "blm", inputs), { n = 3, seed = 1 }), 0)
end)

tap.test("wrong requests are refused", function()
    tap.fails("need the sequential search", extend, after_ten, { n = 2, criterion = "D", search = "exchange" })
    tap.fails("no run can sharpen", extend, after_ten, { n = 2, indices = "closed(1, 2)" })
    tap.fails("rows of 2 numbers, not 3", extend, after_ten, { n = 1, points = { 0.1, 0.2, 0.3 } })
    tap.fails("row 1 of 'points' is outside the range of 'x2'", extend, after_ten, { n = 1, points = { 0.1, 2 } })
    tap.fails("'n' must be a whole number", surro.design_measure, after_ten, {})
end)

tap.test("enrichment stops at a target width", function()
    local options = { inputs = ishigami.inputs, f = ishigami.f, budget = 200, width = { first = 0.1 },
        design = { "lhs", n = 40, seed = 1 }, extend = { "sobol_optimal", n = 20 } }
    local result = surro.enrich(options)
    local history, s = result.history, result.model:sobol()
    tap.equal(result.reason, "width")
    tap.between(history[#history - 1].width, 0.1, 1)
    tap.between(runs.array(3, function(k) return s.first_interval[k].high - s.first_interval[k].low end), 0, 0.1)
    tap.near(s.first, ishigami.first, 0.05)
    tap.contains(tostring(result), "width", "the intervals are narrow enough")
    options.model = "kriging"
    tap.fails("not a Bayesian linear model", surro.enrich, options)
    options.width = 5
    tap.fails("between 0 and 1, not 5", surro.enrich, options)
end)

tap.test("an index with no term has not reached a target width", function()
    local result = surro.enrich { inputs = ishigami.inputs, f = ishigami.f, budget = 20, width = 0.99,
        model = { "blm", amplitude = { 1, 1, 1e-6 }, terms = 10 }, design = { "lhs", n = 20, seed = 1 } }
    tap.equal(result.model:sobol().first[3], false)
    tap.equal(result.reason, "budget")
    tap.equal(result.history[1].width, 1)
end)

tap.test("a prior's options are noted as ignored after a blm model", function()
    extend(after_ten, { n = 1, candidates = 16 })
    tap.equal(#tap.notes, 0)
    extend(after_ten, { n = 1, candidates = 16, theta = 5, degree = 0 })
    tap.noted("ignores 'degree'", "ignores 'theta'")
end)

tap.test("weighted A and MV choose as the variances of each index after each candidate say", function()
    local model, candidates = pronzato.fit(ishigami, 64), pronzato.points(ishigami.inputs, 40, 100)
    local variances = {}
    for i = 1, #candidates do -- a run at the model's own prediction moves no index
        local after = model:update(candidates:rows { i }, model:predict(candidates:rows { i }))
        local indices = after:sobol()
        variances[i] = {}
        for k = 1, 3 do
            variances[i][k] = (indices.first_interval[k].high - indices.first[k]) ^ 2 / after:describe().scale
        end
    end
    local distinct_picks = {}
    for _, weights in ipairs { { 1, 1, 1 }, { 9, 1, 0 }, { 1, 0.2, 30 } } do
        for criterion, join in pairs { A = function(a, b, c) return a + b + c end, MV = math.max } do
            local best, least = nil, math.huge
            for i, v in ipairs(variances) do
                local value = join(weights[1] * v[1], weights[2] * v[2], weights[3] * v[3])
                best, least = value < least and i or best, math.min(value, least)
            end
            distinct_picks[best] = true
            tap.near(extend(model, { n = 1, criterion = criterion, weights = weights,
                points = pronzato.flat(candidates) }), candidates:row(best), 1e-12)
        end
    end
    assert(next(distinct_picks, (next(distinct_picks))), "the weights must matter")
    tap.fails("a number for each of the 3 indices", extend, model, { n = 1, weights = { 1, 2 } })
    tap.fails("no weight", extend, model, { n = 1, weights = { 0, 0, 0 } })
end)

tap.done()
