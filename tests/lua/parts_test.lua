-- Bases, kernels, trends, terms and selectors by hand; a model's expansion and formula.
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local inputs = surro.inputs { { "uniform", min = 1, max = 3, name = "a" }, { "normal", mean = 2, sd = 0.5, name = "b" },
    { "uniform", min = -1, max = 1, name = "c" } }
local x, points = surro.design(inputs, { "lhs", n = 50, seed = 1 }), surro.design(inputs, { "lhs", n = 20, seed = 2 })
local y = surro.matrix(1 + 2 * x.a - 3 * x.a * x.b ^ 2, "y")

-- A formula's values, by Lua's own parser.
local function values_of(formula, at)
    return surro.evaluate(function(p)
        p.log = math.log
        return assert(load("return " .. formula, "formula", "t", p))()
    end, at)
end

tap.test("bases are the classical polynomials", function()
    local t = surro.matrix { -0.5, 0.2, 1 }
    tap.near(surro.basis("legendre"):evaluate(t, 2), (t * 0 + 1):join(3 ^ 0.5 * t):join(5 ^ 0.5 * (3 * t ^ 2 - 1) / 2),
        1e-14)
    tap.near(surro.basis("hermite"):evaluate(t, 3):select(4), (t ^ 3 - 3 * t) / 6 ^ 0.5, 1e-14)
    tap.near(surro.basis("laguerre"):evaluate(1, 2):get(1, 3), -0.5, 1e-14)
    tap.near(surro.basis("legendre", inputs.a):evaluate(t + 2, 4), surro.basis("legendre"):evaluate(t, 4), 1e-13)
    tap.near(surro.basis("hermite"):evaluate(t, 0), { 1, 1, 1 }, 0)
    local basis = surro.basis("legendre")
    tap.fails("x has 3 columns", basis.evaluate, basis, x, 2)
    tap.fails("not finite in row 2", basis.evaluate, basis, { 0, 0 / 0 }, 2)
    tap.fails("did you mean 'legendre'", surro.basis, "legendr")
end)

tap.test("a kernel's matrix is its formula, and the kernel stands for its spec", function()
    local kernel, lengths = surro.kernel("gaussian"), { a = 2, b = 0.5, c = 1 }
    local r = kernel:matrix(x, points:select { "c", "a", "b" }, lengths)
    local h = (x:rows { 7 } - points:rows { 3 }) / { { 2, 0.5, 1 } }
    tap.near({ r:size() }, { 50, 20 }, 0)
    tap.near(r:get(7, 3), math.exp(-(h ^ 2):transpose():sum() / 2), 1e-14)
    tap.near(kernel:matrix(x, nil, 2), kernel:matrix(x, x, { 2, 2, 2 }), 0)
    tap.near(surro.fit(x, y, { "kriging", kernel = kernel }):predict(points),
        surro.fit(x, y, { "kriging", kernel = "gaussian" }):predict(points), 0)
    tap.fails("2 length scales for 3 inputs", kernel.matrix, kernel, x, x, { 1, 2 })
    tap.fails("input 'b' needs a positive length scale, not 0", kernel.matrix, kernel, x, x, { 1, 0, 1 })
    tap.fails("have 3 inputs, and the second 1", kernel.matrix, kernel, x, { 1, 2 })
end)

tap.test("a Kriging's trend and hyperparameters give its predictions", function()
    local rough = surro.evaluate(function(p) return math.abs(p.c) + p.a * math.sin(3 * p.b) end, x)
    local model = surro.fit(x, rough, { "kriging", trend = "linear", kernel = { "matern", nu = "estimate" } }, inputs)
    local facts, trend = model:describe(), model:expansion()
    local kernel = surro.kernel(facts.kernel)
    local weights = kernel:matrix(x, x, facts.lengths):solve(rough - trend.terms:matrix(x):dot(trend.coefficients))
    tap.near(trend.terms:matrix(points):dot(trend.coefficients) + kernel:matrix(points, x, facts.lengths):dot(weights),
        model:predict(points), 1e-6)
    tap.near(surro.trend(facts.trend, x, rough):matrix(points), trend.terms:matrix(points), 0)
    tap.near(values_of(model:formula(), points), trend.terms:matrix(points):dot(trend.coefficients), 1e-9)
    tap.noted("the trend alone")
end)

tap.test("terms are counted by the binomial, and are products of the inputs' bases", function()
    local terms = surro.terms(inputs, { degree = 4 })
    tap.near({ #terms, terms[1], #surro.terms(inputs, { degree = 4, interactions = 1 }),
        #surro.terms(inputs, { degree = 4, q = math.huge }) }, { 35, { 0, 0, 0 }, 13, 125 }, 0)
    local one = surro.terms(inputs, { degrees = { { 2, 1, 0 } } })
    tap.near(one:matrix(points), surro.basis("legendre", inputs.a):evaluate(points.a, 2):select(3)
        * (points.b - 2) / 0.5,
        1e-13)
    tap.near(terms:select { 9, 2 }:matrix(points), terms:matrix(points):select { 9, 2 }, 0)
    tap.equal(terms[36], nil)
    tap.equal(#surro.terms({ "uniform", { "fixed", value = 1 } }, { degree = 3 }), 4)
    tap.fails("there is no term 36", terms.select, terms, 36)
    tap.fails("a degree is a whole number", surro.terms, inputs, { degrees = { { 0.5, 0, 0 } } })
    tap.fails("lower the degree", surro.terms, surro.functions.morris.inputs, { degree = 40 })
end)

tap.test("every selector finds the terms of a sparse polynomial", function()
    local terms = surro.terms(inputs, { degree = 3 })
    local columns = terms:matrix(x)
    local sparse = columns:select { 1, 3, 12 }:dot { 5, 2, -1 }
    for _, name in ipairs { "lars", "lasso", "forward" } do
        tap.near(surro.select(name, columns, sparse, terms), { 1, 3, 12 }, 0)
        tap.near(surro.select(name, columns:drop(1), sparse), { 2, 11 }, 0)
        tap.near(surro.select(name, 1e-4 * (x + 20), 5 * x.c + x.a), { 3, 1 }, 0)
    end
    tap.equal(#surro.select("all", columns, sparse), 20)
    tap.fails("20 terms for 19 columns", surro.select, "lars", columns:drop(1), sparse, terms)
    tap.fails("y never varies", surro.select, "lars", columns, 0 * sparse)
    tap.fails("y must be a column of 50 rows", surro.select, "lars", columns, { 1, 2, 3 })
end)

tap.test("an expansion sums to the model, also with a constant input and after loading", function()
    local wider, at = x:with("k", 7):select { "k", "a", "b", "c" }, points:with("k", 7)
    for _, spec in ipairs { "pce", "pdd", "blm", { "auto", candidates = { "pce" } } } do
        surro.fit(wider, y, spec):save("model.json")
        local model = surro.load("model.json")
        local expansion = model:expansion()
        tap.near(expansion.terms:matrix(at):dot(expansion.coefficients), model:predict(at), 1e-9)
        tap.equal(expansion.terms:degrees().k:max(), 0)
    end
    local model = surro.fit(x, y, "pce", inputs)
    tap.near((model:expansion().coefficients ^ 2):sum() - model:moments().mean ^ 2, model:moments().variance, 1e-9)
    tap.fails("'rbf' is not a sum of terms", model.expansion, surro.fit(x, y, "rbf"))
end)

tap.test("a formula is the polynomial that made the runs", function()
    local model = surro.fit(x, y:with("flat", 4), "pce", inputs)
    tap.equal(model:formula(), "1 + 2*a - 3*a*b^2")
    tap.equal(model:formula { output = "flat" }, "4")
    tap.equal(surro.fit(surro.matrix(x.a, "mass (kg)"), x.a / 3, "pce"):formula { digits = 3 }, "0.333*`mass (kg)`")
    local decades = { { "loguniform", min = 1, max = 1e4, name = "r" } }
    local r = surro.design(decades, { "lhs", n = 20, seed = 1 })
    tap.equal(surro.fit(r, 2 - r:map(math.log) ^ 2, "pce", decades):formula(), "2 - log(r)^2")
    tap.fails("not of polynomials", model.formula, surro.fit(x, y, { "pce", basis = "hermite" }))
end)

tap.test("a formula gives the model's values, also far from the origin and at a high degree", function()
    local narrow = { inputs = { { "uniform", min = 1000, max = 1001, name = "T" },
        { "gamma", shape = 3, scale = 1e-6 } },
        f = function(p) return math.sin(5 * p[1]) * (1 + 1e5 * p[2]) end }
    for _, case in ipairs { narrow, surro.functions.ishigami, surro.functions.borehole } do
        local at, outputs = runs.of(case, 150, 1)
        local model, new = surro.fit(at, outputs, "pce", case.inputs), runs.of(case, 30, 2)
        tap.near(values_of(model:formula(), new), model:predict(new), 1e-7 * outputs:sd())
        assert(case ~= narrow or model:formula():find("(T - 1000.5)^", 1, true))
    end
end)

tap.test("surro export writes a formula to a text file, and C for any other model", function()
    surro.fit(x, y:with("z", x.c), "pce", inputs):save("pce.json")
    surro.fit(x, y, "pck", inputs):save("pck.json")
    system.output("surro export pce.json -o pce.txt && surro export pce.json --format c -o c.txt")
    tap.equal(system.read("pce.txt"), "y = 1 + 2*a - 3*a*b^2\nz = c\n")
    tap.equal(system.output("surro export pce.json --format formula --output z"), "z = c\n")
    tap.contains(system.run("surro export pck.json -o pck.txt").err, "pck.txt is written as C: only the trend")
    tap.contains(system.read("c.txt"), "surro_predict")
    tap.contains(system.read("pck.txt"), "surro_predict")
    tap.contains(system.run("surro export pck.json --format formula").err, "only the trend of a Kriging has a formula")
end)

tap.done()
