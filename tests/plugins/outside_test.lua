-- A user's plugins work wherever their kind is taken, and their mistakes are caught.
local conformance = require "surro.conformance"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

surro.load_plugin(system.plugin("outside"))
surro.load_plugin(system.plugin("faulty"))

for _, method in ipairs(surro.plugins()) do
    if method.file:find("outside%.so$") and method.kind ~= "model" then
        conformance.run(method, tap.report)
    end
end

tap.test("a kernel, a basis and a selector with no optional slot work together in pck", function()
    local spec = { "pck", kernel = "cauchy", basis = "cosines", selector = "in_order" }
    tap.between(runs.median_error(surro.functions.borehole, 60, 1, spec), 0, 0.02)
    local model = runs.fit(surro.functions.ishigami, 40, 1, spec)
    model:save("m.json")
    tap.near(surro.load("m.json"):predict { { 1, 2, 3 } }, model:predict { { 1, 2, 3 } }, 0)
    tap.contains(system.run("surro sobol m.json").err, "m.json: the model needs the selector 'in_order'")
end)

tap.test("a joint model gets all outputs at once, and differences for its gradient", function()
    local model = surro.fit({ 1, 2, 3, 4 }, { { 1, 5, 0 }, { 2, 5, 0 }, { 3, 5, 0 }, { 6, 5, 4 } }, "ramp")
    tap.noted("fitted 3 outputs at once")
    model:save("m.json")
    tap.near(surro.load("m.json"):predict { 2, 3 }, { { 3, 7, 5 }, { 3, 8, 7 } }, 1e-15)
    tap.near(model:predict({ 2 }, { output = 3 }), 5, 1e-15)
    tap.near(model:gradient({ 2 }, { output = 3 }), 2, 1e-8)
    tap.near(model:validate { output = 2 }.residuals, { -1, -2, -3, -4 }, 1e-15)
    tap.fails("model 'ramp' gives no variances", model.predict, model, { 2 }, { variance = true })
    tap.fails("no closed-form leave-one-out", model.loo, model)
end)

for _, case in ipairs {
    { "kernel", { "faulty" }, "has the derivatives by its lengths" },
    { "kernel", { "faulty", fault = "lopsided" }, "is symmetric" },
    { "kernel", { "faulty", fault = "indefinite" }, "is positive semi-definite" },
    { "kernel", { "faulty" }, "is exported as C that predicts the same" },
    { "basis", { "faulty" }, "is orthonormal" },
    { "selector", { "faulty" }, "keeps the terms" },
    { "design", { "faulty" }, "distinct points" },
} do
    tap.test(("the %s suite fails one that does not meet '%s'"):format(case[1], case[3]), function()
        local failures = {}
        conformance.run({ kind = case[1], examples = { case[2] } }, function(passed, name)
            failures[#failures + 1] = not passed and name or nil
        end)
        tap.contains(table.concat(failures, "\n"), case[3])
    end)
end

tap.test("wrong answers of a plugin become errors that name it", function()
    local case = surro.functions.ishigami
    tap.fails("kernel 'faulty' gives correlations that are not positive definite, or not numbers",
        runs.fit, case, 20, 1, { "kriging", kernel = { "faulty", fault = "nan" } })
    tap.fails("selector 'faulty': place 2 of its ranking", runs.fit, case, 20, 1, { "pce", selector = "faulty" })
    tap.fails("design 'faulty': point 1 is outside the unit cube", surro.design, case.inputs,
        { "faulty", n = 2, at = 1.5 })
end)

tap.done()
