-- Models and distributions in Lua, and methods that take whole matrices.
local conformance = require "surro.conformance"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local case = surro.functions.ishigami
local x, y = runs.of(case, 40, 1)
local points = runs.of(case, 10, 2)

local function conforms(kind, name)
    local count = 0
    for _, method in ipairs(surro.plugins(kind)) do
        if method.name == name then
            conformance.run(method, function(passed, check, problem)
                count = count + 1
                assert(passed, check .. ": " .. tostring(problem))
            end)
        end
    end
    assert(count > 1)
end

local function gaussian(A, B, lengths)
    local squares = 0
    for k, length in ipairs(lengths) do
        squares = squares + ((A:select(k) - B:select(k):transpose()) / length) ^ 2
    end
    return (-squares / 2):map(math.exp)
end

tap.test("a kernel, a basis and a trend on whole matrices fit as the bundled ones do", function()
    surro.register("kernel", "bell", { matrix = gaussian, is_product = true })
    surro.register("basis", "own_legendre", { matrix = function(_, degree, u)
        return surro.basis("legendre"):evaluate(2 * u - 1, degree)
    end })
    surro.register("trend", "plane", { matrix = function(X) return X:with("one", 1) end })
    for _, pair in ipairs {
        { { "kriging", kernel = "bell" }, { "kriging", kernel = "gaussian" }, 1e-3 },
        { { "pce", basis = "own_legendre", degree = 5 }, { "pce", degree = 5 }, 1e-9 },
        { { "kriging", trend = "plane", lengths = 2 }, { "kriging", trend = "linear", lengths = 2 }, 1e-9 },
    } do
        tap.near(surro.fit(x, y, pair[1], case.inputs):predict(points),
            surro.fit(x, y, pair[2], case.inputs):predict(points),
            pair[3])
    end
    conforms("kernel", "bell")
    conforms("trend", "plane")
end)

tap.test("a matrix of the wrong shape, a NaN and a false product are refused at the function's line", function()
    for problem, f in pairs {
        ["gave a matrix of 1 x 1, not "] = function() return { 1 } end,
        ["gave nan in row 1 of column 1"] = function(A, B, lengths) return gaussian(A, B, lengths) * 0 / 0 end,
        ["gave number, not a matrix"] = function() return 1 end,
    } do
        surro.register("kernel", "odd", { matrix = f })
        tap.fails(":" .. debug.getinfo(f).linedefined .. ": the function " .. problem, surro.fit, x, y,
            { "kriging", kernel = "odd" })
    end
    surro.register("kernel", "odd", { is_product = true, matrix = function(...) return (gaussian(...) + 1) / 2 end })
    tap.fails("is not the product", surro.fit, x, y, { "kriging", kernel = "odd" })
    tap.equal(#tap.notes, 0)
    tap.fails("either 'correlate' or 'matrix'", surro.register, "kernel", "odd", { matrix = print, correlate = print })
end)

tap.test("a kernel that is a covariance gives the variances of its correlation", function()
    surro.register("kernel", "scaled", { matrix = function(...) return 4 * gaussian(...) end })
    local function variances(kernel)
        return select(2, surro.fit(x, y, { "kriging", kernel = kernel, lengths = 1.5 }):predict(points,
            { variance = true }))
    end
    tap.near(variances("scaled"), variances("gaussian"), 1e-6)
    surro.register("trend", "centred", { matrix = function(X) return X - { { X:mean() } } end })
    tap.fails("each row must follow from its own point", surro.fit, x, y, { "kriging", trend = "centred" })
end)

local REGRESSION = [[
surro.register("model", "regression", {
    options = { degree = 4 },
    has_variances = true,
    fit = function(X, y, inputs, options)
        local terms = surro.terms(inputs, { degree = options.degree })
        local coefficients = terms:matrix(X):solve(y)
        return { terms = terms, coefficients = coefficients, count = #X, big = 1e15, odd = { 0 / 0, -math.huge, false },
            noise = ((y - terms:matrix(X):dot(coefficients)) ^ 2):mean(), inputs = inputs, method = "a",
            parts = { surro.kernel("matern"), surro.basis("hermite"), surro.trend("linear", X, y) } }
    end,
    predict = function(state, X)
        assert(math.type(state.count) == "integer" and math.type(state.big) == "float" and #state.odd == 3)
        local means = state.terms:matrix(X):dot(state.coefficients)
        return means, 0 * means + state.noise
    end,
})]]

tap.test("a model in Lua is a model like any other, also on the command line", function()
    system.write("regression.lua", REGRESSION)
    surro.load_plugin("regression.lua")
    conforms("model", "regression")
    local own = surro.fit(x, y, { "regression", degree = 3 }, case.inputs)
    local bundled = surro.fit(x, y, { "pce", degree = 3, q = 1, selector = "all" }, case.inputs)
    tap.near({ own:predict(points), own:validate().rel_mse }, { bundled:predict(points), bundled:validate().rel_mse },
        1e-8)
    x:join(y):write("runs.csv")
    tap.contains(system.output([[export SURRO_PLUGIN_PATH=regression.lua
        surro fit runs.csv --method '{ "auto", candidates = { { "regression", degree = 2 } } }' -o model.json &&
        surro report model.json -o page.html && surro help regression]]), "regression: written in Lua", "degree")
    tap.contains(system.run("surro predict model.json runs.csv").err, "regression")
    tap.fails("regression", own.export, own, "own.c")
end)

tap.test("a state may hold other models; one that holds a function works, and cannot be saved", function()
    surro.register("model", "boosted", {
        fit = function(X, outputs, inputs)
            local first = surro.fit(X, outputs, "pce", inputs)
            return { first, surro.fit(X, outputs - first:predict(X), "kriging", inputs) }
        end,
        predict = function(state, X) return state[1]:predict(X) + state[2]:predict(X) end,
    })
    surro.fit(x, y, "boosted", case.inputs):save("boosted.json")
    tap.near(surro.load("boosted.json"):predict(x), y, 1e-6)
    system.write("broken.json", (system.read("boosted.json"):gsub('"type": "model"', '"type": "code"')))
    tap.fails("saved state is not valid", surro.load, "broken.json")
    surro.register("model", "closed", { fit = function() return { f = function(X) return X.x1 end } end,
        predict = function(state, X) return state.f(X) end })
    local closed = surro.fit(x, y, "closed")
    tap.near(closed:predict(x), x.x1, 0)
    tap.fails("state.f cannot be saved: it is a function", closed.save, closed, "closed.json")
    tap.fails("'predict' must be a function", surro.register, "model", "half", print)
end)

tap.test("a collected model lets go of its state", function()
    local states = setmetatable({}, { __mode = "k" })
    surro.register("model", "kept", { predict = function(_, X) return X.x1 end, fit = function()
        local state = {}
        states[state] = true
        return state
    end })
    surro.fit(x, y, "kept"):validate()
    collectgarbage()
    collectgarbage()
    tap.equal(next(states), nil)
end)

local function weibull(p, options)
    return options.scale * (-math.log(1 - p)) ^ (1 / 2)
end

tap.test("a distribution needs only its quantile function", function()
    surro.register("distribution", "rayleigh", { options = { scale = 2 }, quantile = weibull })
    local inputs = surro.inputs { "rayleigh", { "rayleigh", scale = 1, bounds = { 0, 1 } } }
    tap.near({ inputs[1].mean, inputs[1].sd, inputs[1].lower }, { math.sqrt(math.pi), math.sqrt(4 - math.pi), 0 },
        1e-10)
    tap.near(inputs:cdf { { 1, 0.5 }, { -1, 2 } }, { { 1 - math.exp(-0.25),
        (1 - math.exp(-0.25)) / (1 - math.exp(-1)) },
        { 0, 1 } }, 1e-12)
    tap.near(inputs:pdf { { 1, 5 } }, { math.exp(-0.25) / 2, 0 }, 1e-8)
    local X = surro.design(inputs, { "lhs", n = 30, seed = 1 })
    tap.near(surro.fit(X, X.x1 ^ 2, "pce", inputs):moments().mean, 4, 1e-7)
    conforms("distribution", "rayleigh")
end)

tap.test("functions that disagree, a jump and a heavy tail are refused", function()
    local function cauchy(p) return math.tan(math.pi * (p - 0.5)) end
    for problem, definition in pairs {
        ["at the quantile of"] = { quantile = cauchy, cdf = function(at) return 1 / (1 + math.exp(-at)) end },
        ["the quantile's slope says"] = { quantile = cauchy, pdf = function() return 1 end },
        ["is continuous"] = function(p) return math.floor(3 * p) end,
        ["does not rise"] = function(p) return 1 - p end,
        ["no finite mean"] = cauchy,
    } do
        surro.register("distribution", "odd", definition)
        tap.fails(problem, surro.inputs, { "odd" })
    end
    surro.register("distribution", "pareto", function(p) return (1 - p) ^ (-1 / 3) end)
    tap.near({ surro.inputs { "pareto" }[1].sd, surro.inputs { "pareto" }:pdf { 1 } }, { 0.75 ^ 0.5, 3 }, 1e-4)
    surro.register("distribution", "cauchy", cauchy)
    tap.near(surro.inputs { { "cauchy", bounds = { -1, 1 } } }[1].sd, math.sqrt(4 / math.pi - 1), 1e-8)
end)

tap.test("an error in the middle of a call ends that call, and no later one", function()
    local is_broken = false
    surro.register("distribution", "fragile", function(p) return is_broken and error("it broke") or p end)
    local inputs = surro.inputs { "fragile" }
    is_broken = true
    tap.fails("it broke", surro.design, inputs, { "lhs", n = 5 })
    tap.fails("distribution 'fragile'", inputs.cdf, inputs, { 0.5 })
    is_broken = false
    tap.near(inputs:quantile { 0.25 }, { 0.25 }, 0)
end)

tap.done()
