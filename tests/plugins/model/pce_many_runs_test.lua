local tap = require "support.tap"

local inputs = surro.inputs { "uniform", "uniform", "uniform" }
local SPEC = { "pce", selector = "forward", max_candidates = 100 }
local points = surro.design(inputs, { "random", n = 1000, seed = 2 })

local function fit(n, f, spec)
    local x = surro.design(inputs, { "random", n = n, seed = 1 })
    math.randomseed(1)
    return surro.fit(x, surro.evaluate(f, x), spec, inputs)
end

local function error_of(model, f)
    return surro.metric("rel_mse", surro.evaluate(f, points), (model:predict(points)))
end

tap.test("a polynomial is still found to round-off, with no other terms", function()
    local function f(p) return 1000 + p[1] ^ 3 + p[2] * p[3] end
    local model = fit(13000, f, SPEC)
    tap.equal(model:describe().terms, 7)
    tap.between(error_of(model, f), 0, 1e-22)
end)

tap.test("terms too weak to show in the runs of the search are found in all", function()
    local function f(p) return p[1] + 0.02 * (p[2] + p[3]) end
    local model = fit(40000, function(p) return f(p) + math.random() - 0.5 end, SPEC)
    tap.between(error_of(model, f), 0, 3e-4) -- either weak term is 4e-4
    tap.between(model:describe().terms, 3, 6)
end)

tap.test("max_terms still holds", function()
    local spec = { "pce", selector = { "lars", max_terms = 5 }, max_candidates = 100 }
    tap.between(fit(13000, function(p) return math.exp(p[1] * p[2] + p[3]) end, spec):describe().terms, 2, 5)
end)

tap.test("an output that varies at one run only is searched on all", function()
    local count = 0
    local function f()
        count = count + 1
        return count == 1 and 1 or 0
    end
    tap.near(fit(30000, f, SPEC):predict(points):get(1, 1), 0, 1e-2)
end)

tap.test("nearly dependent terms lose no digits", function()
    local function f(p) return p[1] ^ 4 end
    local x = surro.design(surro.inputs { { "uniform", min = 0.8, max = 1 } }, { "random", n = 4500, seed = 1 })
    local y = surro.evaluate(f, x)
    local model = surro.fit(x, y, { "pce", selector = "all", degree = 4 }, { { "uniform", min = 0, max = 1 } })
    tap.between(surro.metric("rel_mse", y, (model:predict(x))), 0, 1e-24)
end)

tap.done()
