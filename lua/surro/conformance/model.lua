local check_stochastic = require "surro.conformance.stochastic"
local codes = require "surro.codes"
local core = require "surro.core"
local expect = require "surro.conformance.expect"
local samples = require "surro.conformance.samples"
local surro = require "surro"

---The results of a call that needs an optional slot, or nothing if the method lacks that.
---@param f function
---@param ... any
---@return any ...
local function if_offered(f, ...)
    local results = table.pack(pcall(f, ...))
    if not results[1] and codes.of(results[2]) ~= "unsupported" then
        error(results[2], 0)
    end
    return table.unpack(results, 2, results[1] and results.n or 1)
end

---@param model surro.Model
---@param points surro.Matrix
---@param check conformance.Check
local function check_covariances(model, points, check)
    local covariance = if_offered(model.covariance, model, points)
    if not covariance then
        return
    end
    check("has symmetric covariances that agree with its variances, in any block", function()
        local _, variances = model:predict(points, { variance = true })
        local tolerance = 1e-4 * expect.size(variances) + 1e-10
        expect.near(samples.array(#points, function(i) return covariance:get(i, i) end), variances, tolerance)
        expect.near(samples.matrix(#points, #points, function(i, j) return covariance:get(j, i) end), covariance,
            tolerance)
        expect.near(model:covariance(points:rows { 3, 1 }, points), covariance:rows { 3, 1 }, tolerance)
        expect.near(samples.reloaded(model):covariance(points), covariance, tolerance)
    end)
end

---@param paths surro.Matrix
---@return surro.Matrix
local function covariance_of_rows(paths)
    return samples.matrix(#paths, #paths, function(i, j)
        local a, b, sum_a, sum_b, products = paths:row(i), paths:row(j), 0, 0, 0
        for t = 1, #a do
            local da, db = a[t] - a[1], b[t] - b[1]
            sum_a, sum_b, products = sum_a + da, sum_b + db, products + da * db
        end
        return (products - sum_a * sum_b / #a) / (#a - 1)
    end)
end

---@param model surro.Model
---@param points surro.Matrix
---@param check conformance.Check
local function check_paths(model, points, check)
    local count = 4000
    local paths = if_offered(model.sample, model, points, { n = count, seed = 1 })
    if not paths then
        return
    end
    check("has paths that follow their seed, and are functions", function()
        expect.near(model:sample(points, { n = 2, seed = 1 }), paths:select { 1, 2 }, 1e-9)
        assert(model:sample(points, { seed = 2 }):get(1, 1) ~= paths:get(1, 1), "another seed gives the same path")
        local twice = model:sample(points:rows { 1, 2, 1 }, { n = 5 })
        expect.near(twice:row(3), twice:row(1), 1e-5, "a repeated point")
    end)
    local covariance = if_offered(model.covariance, model, points)
    if covariance then
        check("has paths with its covariances", function()
            expect.near(covariance_of_rows(paths), covariance, 0.15 * expect.size(covariance) + 1e-10)
        end)
    end
end

---@param model surro.Model
---@param check conformance.Check
local function check_exact_indices(model, check)
    local exact = if_offered(model.sobol, model, "exact")
    if exact then
        check("has an expansion or a sum of products that is its prediction", function()
            local sampled = model:sobol { "monte_carlo", n = 8192 }
            expect.near({ exact.mean, exact.variance, exact.first, exact.total },
                { sampled.mean, sampled.variance, sampled.first, sampled.total }, 0.01)
        end)
    end
end

---@param spec table
---@param check conformance.Check
local function check_trajectories(spec, check)
    local model, points = check_stochastic(spec, check)
    check("predicts the same after saving and loading", function()
        local loaded = samples.reloaded(model)
        expect.near(loaded:predict(points), model:predict(points), 0)
        expect.near(loaded:sample(points), model:sample(points), 0)
        assert(loaded:describe().summary == model:describe().summary, "the description has changed")
    end)
    check_paths(model, points:rows { 1, 2, 3, 4, 5 }, check)
end

---@param spec table
---@param check conformance.Check
return function(spec, check)
    if core.is_stochastic(spec) then
        return check_trajectories(spec, check)
    end
    local x, y = samples.runs(60, 1)
    local points, truth = samples.runs(300, 2)
    local model = surro.fit(x, y, spec, samples.inputs)
    local means = model:predict(points)
    local with_variance = { if_offered(model.predict, model, points, { variance = true }) }

    check("learns a smooth function", function()
        expect.between(surro.metric("q2", truth, means), 0.8, 1, "Q2 on new points")
        expect.between(model:validate { folds = 5 }.q2, 0.6, 1, "Q2 by cross-validation")
        expect.between(if_offered(model.loo, model) or 0, 0, 0.4, "leave-one-out error")
    end)

    check("predicts the same for one point as in a block, and after a second fit", function()
        expect.near(model:predict(points:rows { 290 }), means:row(290), 1e-7)
        expect.near(surro.fit(x, y, spec, samples.inputs):predict(points), means, 0)
    end)

    check("predicts the same after saving and loading", function()
        local loaded = samples.reloaded(model)
        expect.near(loaded:predict(points), means, 0)
        expect.near({ if_offered(loaded.predict, loaded, points, { variance = true }) },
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

    check_covariances(model, points:rows { 1, 2, 3, 4, 5 }, check)
    check_paths(model, points:rows { 1, 2, 3, 4, 5 }, check)
    check_exact_indices(model, check)

    check("does not depend on the output's unit", function()
        local scaled = samples.matrix(#y, 1, function(i) return y:get(i, 1) * 2 ^ -40 end)
        local small = surro.fit(x, scaled, spec, samples.inputs):predict(points)
        expect.near(samples.matrix(#small, 1, function(i) return small:get(i, 1) * 2 ^ 40 end), means, 1e-6)
    end)
end
