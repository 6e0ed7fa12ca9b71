local core = require "surro.core"
local pronzato = require "support.pronzato"
local runs = require "support.runs"
local tap = require "support.tap"

local ishigami = surro.functions.ishigami
local case_one = pronzato.fit(ishigami, 64)
local points = runs.of(ishigami, 20, 9)

local function probe(model, x)
    return core.probe_posterior(model, 1, surro.matrix(x or model.x))
end

local function rows(first, last)
    return runs.array(last - first + 1, function(i) return first + i - 1 end)
end

-- All that a user can see of a posterior.
local function answers(model)
    local indices = model:sobol { calibrate = true }
    return { { model:predict(points, { variance = true }) }, model:covariance(points), model:loo(),
        model:describe().scale, indices.total, indices.total_interval }
end

tap.test("the paper's settings give the reference posterior", function()
    local facts, seen = case_one:describe(), probe(case_one, { { -math.pi, -math.pi, -math.pi }, { 0, 0, 0 } })
    tap.near({ facts.terms, facts.scale, seen.mean:get(1, 1), seen.noise }, { 68, 26.003851, 3.555144, 0.200552,
        0.023294 }, 2e-6)
    local with_trend = pronzato.fit(ishigami, 64, { degree = 2 })
    facts = with_trend:describe()
    tap.near({ facts.terms, facts.trend_terms, with_trend:sobol().first[1], facts.scale },
        { 65, 26, 0.321430, 28.927276 }, 2e-6)
end)

tap.test("the terms and what they leave out make up the prior variance", function()
    local seen = probe(pronzato.fit(pronzato.g(1), 8, { terms = 2 }), { 0.3 })
    tap.near(1 + seen.prior[2] * seen.terms:get(1, 2) ^ 2 + seen.noise:get(1, 1), 1.226970, 2e-6)
end)

tap.test("the captured shares are the paper's", function()
    local function rho(d, n, degree, theta)
        local case = pronzato.g(d)
        return pronzato.fit(case, (runs.of(case, n, 1)), { degree = degree, theta = theta }):describe().rho
    end
    tap.near({ rho(2, 64, 2, 2), rho(2, 64, 2, 20), rho(3, 64, 2, 2), rho(3, 64, 2, 20), rho(10, 512, 0, 2) },
        { 0.9993, 0.8290, 0.9845, 0.5083, 0.6130 }, 5e-5)
end)

tap.test("truncation keeps the paper's 25 terms, and ties whole", function()
    local degrees, found = probe(pronzato.fit(pronzato.g(2), 32, { degree = 2, terms = 25 })).degrees, {}
    for t = 1, #degrees do
        found[t] = ("%d%d"):format(table.unpack(degrees:row(t)))
    end
    table.sort(found)
    tap.equal(table.concat(found, " "), "00 01 02 03 04 05 06 10 11 12 13 14 15 20 21 22 23 30 31 32 40 41 50 51 60")
    local case = pronzato.g(10)
    tap.equal(pronzato.fit(case, (runs.of(case, 20, 1)), { terms = 512 }):describe().terms, 791)
end)

tap.test("large amplitudes keep the largest terms, and the constant", function()
    local model = pronzato.fit(pronzato.g(2), 32, { amplitude = { 1000, 300 }, terms = 12 })
    local eigenvalues, all = model:describe().eigenvalues, {}
    for _, a in ipairs { 1, table.unpack(eigenvalues.x1) } do
        for _, b in ipairs { 1, table.unpack(eigenvalues.x2) } do
            all[#all + 1] = -a * b
        end
    end
    local prior = probe(model).prior
    local kept = runs.array(#prior - 1, function(t) return -prior[t + 1] end)
    table.sort(all)
    table.sort(kept)
    tap.near({ prior[1], kept }, { 1, table.unpack(all, 1, math.max(#kept, 12)) }, 1e-9)
end)

tap.test("the likelihood is the reference's, and the fitted kernel is at its optimum", function()
    tap.near({ case_one:describe().nll, pronzato.fit(ishigami, 64, { theta = 20 }):describe().nll },
        { 59.21497, 72.59984 }, 1e-4)
    local fitted = pronzato.fit(ishigami, 64, { theta = "estimate", amplitude = "estimate" })
    local best = fitted:describe()
    local function held()
        return pronzato.fit(ishigami, 64, { theta = best.theta, amplitude = best.amplitude })
    end
    tap.near(held():predict(points), fitted:predict(points), 1e-9)
    for _, parameters in ipairs { best.theta, best.amplitude } do
        for name, value in pairs(parameters) do
            for _, factor in ipairs { 0.7, 1.4 } do
                parameters[name] = value * factor
                tap.between(held():describe().nll, best.nll - 0.02, math.huge, name)
            end
            parameters[name] = value
        end
    end
end)

tap.test("by default even an input with no effect keeps a term", function()
    local case = { inputs = ishigami.inputs, f = function(x) return math.sin(x[1]) * (2 + x[2]) end }
    tap.between(runs.fit(case, 40, 1, "blm"):sobol().total[3], 0, 1e-4)
end)

tap.test("the kernel is fitted from ten runs an input", function()
    tap.contains(runs.fit(ishigami, 29, 1, "blm"):describe().summary, "fixed matern")
    tap.contains(runs.fit(ishigami, 30, 1, "blm"):describe().summary, "eigenfunction terms of a fitted")
end)

tap.test("cross-validation fits the kernel in each fold if the whole model does", function()
    tap.near(runs.fit(ishigami, 30, 1, "blm"):validate().rel_mse,
        runs.fit(ishigami, 30, 1, { "blm", theta = "estimate" }):validate().rel_mse, 1e-9)
end)

local unit = { "uniform", min = 0, max = 1 }

-- A model of g(x1) + slope x2, with x2 uniform on [0, 1].
local function fit_sum(law, g, slope, n)
    local inputs = surro.inputs { law, unit }
    return runs.fit({ inputs = inputs, f = function(x) return g(x[1]) + slope * x[2] end }, n, 1, "blm")
end

local function identity(x)
    return x
end

tap.test("the default grid's bias is within the interval of a well-resolved function", function()
    local variance = (math.exp(10) - 1) / 10 - ((math.exp(5) - 1) / 5) ^ 2
    local model = fit_sum({ "uniform", min = 0, max = 5 }, math.exp, 100, 100)
    tap.between(variance / (variance + 1e4 / 12), table.unpack(model:sobol().first_interval[1]))
end)

tap.test("the tails of a normal input count in full", function()
    local normal, variance = { "normal", mean = 0, sd = 1 }, math.exp(2) - math.exp(1)
    local indices = fit_sum(normal, identity, math.sqrt(12), 120):sobol()
    tap.near(indices.first[1], 0.5, 1e-3)
    tap.between(0.5, table.unpack(indices.first_interval[1]))
    tap.near(fit_sum(normal, math.exp, 7, 120):sobol().first[1], variance / (variance + 49 / 12), 0.03)
end)

tap.test("a rare value of a discrete input keeps its weight, or there is a note", function()
    local law = { "empirical", interpolate = false,
        sample = runs.array(250, function(i) return i < 250 and i % 2 or 20 end) }
    local variance = 525 / 250 - (145 / 250) ^ 2
    local x = runs.matrix(30, 2, function(i, k) return k == 1 and ({ 0, 1, 20 })[i % 3 + 1] or i / 31 end)
    local y = surro.evaluate(function(p) return p[1] + 2 * p[2] end, x)
    for degree = 0, 1 do
        local model = surro.fit(x, y, { "blm", degree = degree }, { law, unit })
        tap.near(model:sobol().first[1], variance / (variance + 1 / 3), 1e-3)
    end
    tap.equal(#tap.notes, 0)
    law.sample = runs.array(101, identity)
    fit_sum(law, identity, 2, 10)
    tap.noted("input 'x1' has more values than 'nodes'")
end)

for _, degree in ipairs { 0, 1 } do
    local x = pronzato.points(ishigami.inputs, 60)
    local y = surro.evaluate(ishigami.f, x)
    local function fit(kept, solve)
        return pronzato.fit(ishigami, x:rows(kept), { terms = 50, degree = degree, solve = solve })
    end
    local expected = answers(fit(rows(1, 60), "primal"))

    tap.test("the primal and dual forms agree at degree " .. degree, function()
        tap.near(answers(fit(rows(1, 60), "dual")), expected, 1e-8)
    end)

    for _, solve in ipairs { "primal", "dual" } do
        tap.test(("updating the %s form agrees with refitting at degree %d"):format(solve, degree), function()
            local first = fit(rows(1, 20), solve)
            local model = first:update(x:rows(rows(21, 50)), y:rows(rows(21, 50)))
            for i = 51, 60 do
                model = model:update(x:row(i), y:get(i, 1))
                collectgarbage()
            end
            tap.equal(#first.x, 20)
            tap.near(answers(model), expected, 1e-8)
        end)

        tap.test(("the %s form leaves a run out as a refit does, at degree %d"):format(solve, degree), function()
            local all, fewer = probe(fit(rows(1, 30), solve)), probe(fit(rows(1, 29), solve))
            tap.near(all.shifts:column(30),
                runs.array(#all.mean, function(t) return all.mean:get(t, 1) - fewer.mean:get(t, 1) end), 1e-9)
        end)
    end
end

tap.test("an updated model keeps its fitted kernel, also in a file", function()
    local model = runs.fit(ishigami, 40, 1, "blm")
    local updated = model:update({ x1 = 1, x2 = 2, x3 = 0.5 }, ishigami.f { 1, 2, 0.5 })
    updated:save("updated.json")
    tap.equal(surro.load("updated.json"):describe().theta.x2, model:describe().theta.x2)
    tap.near(answers(surro.load("updated.json")), answers(updated), 1e-7)
end)

tap.test("an update takes repeats, and outputs that start to vary", function()
    local same = case_one:update(case_one.x:row(3), case_one.y:get(3, 1))
    tap.near(same:predict(points), case_one:predict(points), 1e-12)
    tap.equal(table.concat(tap.notes):find("afresh"), nil)
    local model = surro.fit({ 0, 0.25, 0.5, 1 }, { 2, 2, 2, 2 }, "blm"):update(0.75, 3)
    tap.noted("is fitted afresh")
    tap.near(model:predict { 0.75 }, 3, 0.01)
end)

tap.test("wrong updates are refused", function()
    tap.fails("must be 1 by 1, not 1 by 2", case_one.update, case_one, { 0, 0, 1 }, { 1, 2 })
    tap.fails("the new outputs", case_one.update, case_one, { 0, 0, 1 }, 0 / 0)
    local other = runs.fit(ishigami, 20, 1, "pce")
    tap.fails("model 'pce' is not a Bayesian linear model", other.update, other, { 0, 0, 1 }, 1)
end)

tap.test("runs that differ at one point are taken as noisy", function()
    local model = surro.fit({ 0, 0.25, 0.5, 0.5, 0.75, 1 }, { 0, 0.0625, 0.2, 0.3, 0.5625, 1 }, "blm")
    tap.noted("noise is estimated")
    tap.near(model:predict { 0.5 }, 0.25, 0.02)
end)

tap.test("near repeats and smooth kernels leave small variances at the runs", function()
    for _, spec in ipairs { "blm", { "blm", kernel = "gaussian" }, { "blm", solve = "primal", theta = 0.05 } } do
        local x = { 0, 0.5, 0.5 + 1e-9, 1 }
        local means, variances = surro.fit(x, x, spec):predict(x, { variance = true })
        tap.near(means, x, 1e-3)
        tap.between(variances, 0, 1e-3)
    end
end)

tap.test("a trend that the runs cannot settle is refused", function()
    tap.fails("too few runs: 20, for 26 polynomial terms", pronzato.fit, ishigami, 20, { degree = 2, terms = 64 })
    local x = runs.matrix(20, 2, function(i, k) return k == 1 and i % 2 or i / 20 end)
    tap.fails("cannot tell the polynomial terms apart", pronzato.fit, pronzato.g(2), x, { degree = 2 })
end)

tap.test("each input may have its own degree", function()
    local model = pronzato.fit(ishigami, 64, { degree = { x1 = 1, x2 = 2, x3 = 0 }, terms = 200 })
    tap.equal(model:describe().trend_terms, 2 * 3 * 1)
    for name, degree in pairs { x1 = 1, x2 = 2, x3 = 0 } do
        tap.near(model:describe().eigenvalues[name],
            pronzato.fit(ishigami, 64, { degree = degree }):describe().eigenvalues[name], 0)
    end
    local flat = surro.fit(model.x, model.x.x1 * model.x.x2 ^ 2, model.spec, ishigami.inputs)
    tap.near(flat:predict(points), points.x1 * points.x2 ^ 2, 1e-8)
    local mixed = { inputs = { "normal", "uniform" }, f = function(x) return x[1] + x[2] end }
    local own = runs.fit(mixed, 30, 1, { "blm", degree = { 0, 1 }, theta = 2 })
    tap.near(own:describe().eigenvalues.x1, runs.fit(mixed, 30, 1, { "blm", theta = 2 }):describe().eigenvalues.x1, 0)
    tap.near(own:update({ 0, 0.5 }, 0.5):predict { { 1, 0.2 } }, { 1.2 }, 1e-2)
    tap.fails("'degree' must be a whole number", pronzato.fit, ishigami, 64, { degree = { 1, 0.5, 0 } })
end)

tap.test("prior paths have the prior's covariance", function()
    local two = points:rows { 1, 2 }
    local seen = probe(case_one, two)
    local variances = case_one:describe().scale * surro.matrix(seen.prior)
    tap.near(case_one:expansion().prior_variances, variances, 1e-12)
    local paths = case_one:sample(two, { prior = true, n = 20000, seed = 1 })
    local expected = seen.terms:dot(variances * seen.terms:transpose())
    tap.near(paths:dot(paths:transpose()) / 20000, expected, 0.04 * expected:get(1, 1))
    tap.near(case_one:sample(two, { prior = true, seed = 1 }), paths:select(1), 1e-9)
    local other = runs.fit(ishigami, 20, 1, "kriging")
    tap.fails("kriging", other.sample, other, two, { prior = true })
end)

tap.test("averaging over kernels weighs each by its likelihood", function()
    local candidates, odds, mean, sum = {}, {}, 0, 0
    for i, theta in ipairs { 2, 2.5, 3 } do
        candidates[i] = { "blm", preset = "paper", theta = theta }
        local model = pronzato.fit(ishigami, 64, { theta = theta })
        odds[i] = math.exp(59 - model:describe().nll)
        mean, sum = mean + odds[i] * model:predict(points), sum + odds[i]
    end
    local average = surro.fit(case_one.x, case_one.y, { "auto", weights = "evidence", candidates = candidates },
        ishigami.inputs)
    tap.near(average:predict(points), mean / sum, 1e-7)
    tap.near(average:describe().members[1].weight, math.max(table.unpack(odds)) / sum, 1e-7)
    for _, other in ipairs { "pce", { "blm", degree = 1 }, { "blm", terms = 40 } } do
        tap.fails("candidate 2 has no likelihood", surro.fit, case_one.x, case_one.y,
            { "auto", weights = "evidence", candidates = { "blm", other } })
    end
end)

tap.done()
