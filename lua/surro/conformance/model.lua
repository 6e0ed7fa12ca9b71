local expect = require "surro.conformance.expect"
local samples = require "surro.conformance.samples"
local surro = require "surro"

---The results of a call that needs an optional slot, or nothing if the method lacks that.
---@param lacking string
---@param f function
---@param ... any
---@return any ...
local function if_offered(lacking, f, ...)
    local results = table.pack(pcall(f, ...))
    if not results[1] and not tostring(results[2]):find(lacking, 1, true) then
        error(results[2], 0)
    end
    return table.unpack(results, 2, results[1] and results.n or 1)
end

---@param model surro.Model
---@return surro.Model
local function saved_and_loaded(model)
    local path = os.tmpname()
    local done, loaded = pcall(function()
        model:save(path)
        return surro.load(path)
    end)
    os.remove(path)
    return done and loaded or error(loaded, 0)
end

---@param spec table
---@param check conformance.Check
return function(spec, check)
    local x, y = samples.runs(60, 1)
    local points, truth = samples.runs(300, 2)
    local model = surro.fit(x, y, spec, samples.inputs)
    local means = model:predict(points)
    local with_variance = { if_offered("gives no variances", model.predict, model, points, { variance = true }) }

    check("learns a smooth function", function()
        expect.between(surro.metric("q2", truth, means), 0.8, 1, "Q2 on new points")
        expect.between(model:validate { folds = 5 }.q2, 0.6, 1, "Q2 by cross-validation")
        expect.between(if_offered("no closed-form", model.loo, model) or 0, 0, 0.4, "leave-one-out error")
    end)

    check("predicts the same for one point as in a block, and after a second fit", function()
        expect.near(model:predict(points:rows { 290 }), means:row(290), 1e-7)
        expect.near(surro.fit(x, y, spec, samples.inputs):predict(points), means, 0)
    end)

    check("predicts the same after saving and loading", function()
        local loaded = saved_and_loaded(model)
        expect.near(loaded:predict(points), means, 0)
        expect.near({ if_offered("gives no variances", loaded.predict, loaded, points, { variance = true }) },
            with_variance, 1e-12)
        assert(loaded:describe().summary == model:describe().summary, "the description has changed")
    end)

    check("has the gradient of its predictions", function()
        local some = points:rows { 1, 2, 3, 4, 5 }
        local slopes = samples.differences(function(at) return model:predict(at):column(1) end, some, samples.scales)
        expect.near(samples.scaled(model:gradient(some), samples.scales), slopes, 1e-3)
    end)

    if with_variance[1] then
        check("gives the same means with variances, which are not negative", function()
            expect.near(with_variance[1], means, 1e-7)
            expect.between(with_variance[2], 0, 10, "variance")
        end)
    end

    check("does not depend on the output's unit", function()
        local scaled = samples.matrix(#y, 1, function(i) return y:get(i, 1) * 2 ^ -40 end)
        local small = surro.fit(x, scaled, spec, samples.inputs):predict(points)
        expect.near(samples.matrix(#small, 1, function(i) return small:get(i, 1) * 2 ^ 40 end), means, 1e-6)
    end)
end
