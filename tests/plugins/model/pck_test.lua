local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local ishigami, borehole = surro.functions.ishigami, surro.functions.borehole

tap.test("Ishigami with 128 runs", function()
    tap.between(runs.median_error(ishigami, 128, 5, "pck"), 0, 1e-9)
end)

tap.test("Ishigami's indices are within 1e-3", function()
    local indices = runs.fit(ishigami, 128, 1, "pck"):sobol()
    tap.near({ indices.first, indices.total }, { ishigami.first, ishigami.total }, 1e-3)
    tap.near(indices.second.x1.x3, ishigami.total[3], 1e-3)
end)

tap.test("borehole with 200 runs", function()
    tap.between(runs.median_error(borehole, 200, 3, "pck"), 0, 1.5e-5)
end)

tap.test("sequential mode is Kriging on the terms that pce keeps", function()
    local model, points = runs.fit(borehole, 50, 1, { "pck", mode = "sequential" }), runs.of(borehole, 5, 2)
    tap.equal(model:describe().terms, runs.fit(borehole, 50, 1, "pce"):describe().terms)
    tap.near(model:predict(points), runs.fit(borehole, 50, 1, { "kriging", trend = "chaos" }):predict(points), 0)
end)

tap.test("the error of each prefix equals that of a fit with just those terms", function()
    local function fit(terms)
        return runs.fit(ishigami, 30, 1, { "kriging", lengths = 2,
            trend = { "chaos", degree = 5, q = 1, whole_path = true, selector = { "lars", max_terms = terms } } })
    end
    local path = runs.fit(ishigami, 30, 1, { "pck", mode = "path", lengths = 2, degree = 5, q = 1 })
    local errors = path:describe().loo_by_terms
    tap.equal(#errors, 29)
    for _, terms in ipairs { 1, 2, 9, 20 } do
        tap.near(errors[terms], fit(terms):loo(), 1e-9)
    end
    tap.near(path:loo(), math.min(table.unpack(errors)), 1e-12)
end)

tap.test("optimal mode looks at the prefixes of pce's terms, and is no worse by its criterion", function()
    local optimal = runs.fit(borehole, 50, 1, "pck")
    local sequential = runs.fit(borehole, 50, 1, { "pck", mode = "sequential" })
    tap.equal(#optimal:describe().loo_by_terms, sequential:describe().terms)
    tap.between(optimal:loo(), 0, sequential:loo() * (1 + 1e-9))
end)

tap.test("tuning at a few prefixes does about as well as tuning at every one", function()
    for _, case in ipairs { ishigami, borehole } do
        local points, truth = runs.of(case, 1000, 99)
        local function fit(seed, tune)
            local model = runs.fit(case, 32, seed, { "pck", tune = tune })
            return { loo = model:loo(), error = surro.metric("rel_mse", truth, model:predict(points)) }
        end
        local fits = runs.array(7, function(seed) return { few = fit(seed, "few"), every = fit(seed, "every") } end)
        -- More tunings give more chances of a low leave-one-out error; the true error must not suffer.
        for measure, most in pairs { loo = 1.5, error = 1.15 } do
            local ratios = runs.array(7, function(i) return fits[i].few[measure] / fits[i].every[measure] end)
            tap.between(runs.median(ratios), 0, most, measure)
        end
    end
end)

tap.test("a polynomial is fitted to round-off, with no variance left", function()
    local case = { inputs = { "uniform", "normal" }, f = function(x) return x[1] ^ 3 + x[1] * x[2] end }
    local points, truth = runs.of(case, 20, 2)
    local means, variances = runs.fit(case, 25, 1, "pck"):predict(points, { variance = true })
    tap.near(means, truth, 1e-12)
    tap.between(variances, 0, 1e-22)
end)

tap.test("every mode works with every kernel and selector", function()
    for _, mode in ipairs { "sequential", "optimal", "path" } do
        for _, kernel in ipairs(surro.plugins("kernel")) do
            for _, selector in ipairs(surro.plugins("selector")) do
                local spec = { "pck", mode = mode, kernel = kernel.examples[1], selector = selector.examples[1] }
                tap.between(runs.median_error(borehole, 30, 1, spec), 0, 0.3, mode .. kernel.name .. selector.name)
            end
        end
    end
end)

tap.test("one thread and two give the same bits", function()
    system.write("script.lua", [[
        local case = surro.functions.borehole
        local x = surro.design(case.inputs, { "lhs", n = 70 })
        local model = surro.fit(x, surro.evaluate(case.f, x), "pck", case.inputs)
        model:predict(surro.design(case.inputs, { "sobol", n = 600 })):write("-")
        print(("%a %a"):format(model:validate().rel_mse, model:sobol { n = 1000 }.first[1]))]])
    tap.equal(system.output("OMP_NUM_THREADS=1 surro script.lua"), system.output("OMP_NUM_THREADS=2 surro script.lua"))
end)

tap.test("the plateau is the first prefix within two standard errors of the least error", function()
    local sobol8 = surro.functions.sobol8
    local optimal = runs.fit(sobol8, 128, 1, { "pck", tune = "every" }):describe()
    local plateau = runs.fit(sobol8, 128, 1, { "pck", tune = "every", mode = "plateau" }):describe()
    local errors = optimal.loo_by_terms
    local level = errors[optimal.terms] * 1.25 -- 1 + 2 sqrt(2 / 128)
    tap.between(plateau.terms, 2, optimal.terms - 1)
    tap.between(errors[plateau.terms], 0, level)
    local morris = runs.fit(surro.functions.morris, 64, 1, { "pck", tune = "every", mode = "plateau" })
    tap.near(morris:loo() / morris:describe().loo_by_terms[morris:describe().terms], 1, 0.02)
    tap.between({ table.unpack(errors, 1, plateau.terms - 1) }, level, math.huge)
end)

tap.test("the validated mode takes the length whose own cross-validation is best", function()
    for _, case in ipairs { surro.functions.ohagan, ishigami, borehole } do
        local all = runs.fit(case, 64, 1, { "pck", mode = "sequential" })
        local best, terms = all, all:describe().terms // 2
        while terms > 0 do
            local shorter = runs.fit(case, 64, 1, { "pck", mode = "sequential", terms = terms })
            tap.equal(shorter:describe().terms, terms)
            best, terms = shorter:validate().rel_mse <= best:validate().rel_mse and shorter or best, terms // 2
        end
        local lengths = runs.array(#case.inputs, function(k) return 0.03 * all.x:select(k):sd() end)
        local alone = runs.fit(case, 64, 1, { "pck", mode = "sequential", lengths = lengths, log_inputs = true })
        local a, b = surro.matrix(alone:validate().residuals), surro.matrix(best:validate().residuals)
        best = (a ^ 2 - b ^ 2):sum() < 0 and (a:map(math.abs) - b:map(math.abs)):sum() < 0 and alone or best
        local points = runs.of(case, 5, 2)
        tap.near(runs.fit(case, 64, 1, { "pck", mode = "validated" }):predict(points), best:predict(points), 1e-9)
    end
end)

tap.test("where the process would spoil the chaos, it is left out", function()
    local spec = { "pck", mode = "validated", kernel = "gaussian", estimator = "ml", q = 1, guard_tails = false }
    local model = runs.fit(ishigami, 120, 1, spec)
    local points = runs.of(ishigami, 5, 2)
    tap.near(model:predict(points), runs.fit(ishigami, 120, 1, { "pce", q = 1 }):predict(points), 1e-7)
end)

tap.test("on Morris it keeps up with Kriging, which the optimal mode does not", function()
    local function error(spec) return runs.median_error(surro.functions.morris, 100, 3, spec) end
    local kriging = error "kriging"
    tap.between(error { "pck", mode = "validated" } / kriging, 0, 1.25)
    tap.between(error "pck" / kriging, 1.5, math.huge)
end)

tap.done()
