local expect = require "surro.conformance.expect"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

for _, case in ipairs(system.reference("covariance")) do
    local model = surro.fit(case.x, case.y, case.spec)
    local size, m = expect.size(case.covariance), #case.points

    tap.test("the covariance is OpenTURNS's, with a trend that is " .. case.spec.trend, function()
        tap.near(model:covariance(case.points), case.covariance, 1e-8 * size)
        tap.near(model:covariance({ case.points[2] }, case.points), case.covariance[2], 1e-8 * size)
    end)

    tap.test("paths have OpenTURNS's mean and covariance, with a trend that is " .. case.spec.trend, function()
        local count = 20000
        local paths = model:sample(case.points, { n = count, seed = 3 })
        for i = 1, m do
            for j = 1, i do
                local a, b, mean, product = paths:row(i), paths:row(j), 0, 0
                for t = 1, count do
                    mean = mean + a[t] / count
                    product = product + (a[t] - case.means[i]) * (b[t] - case.means[j]) / count
                end
                local of_i, of_j = case.covariance[i][i], case.covariance[j][j]
                tap.near(mean, case.means[i], 4 * math.sqrt(of_i / count))
                tap.near(product, case.covariance[i][j], 4 * math.sqrt(2 * of_i * of_j / count))
            end
        end
    end)
end

local x, y = { 0, 0.2, 0.5, 0.7, 1 }, { 1, 3, 2, -1, 0 }
local function grid(n)
    return runs.array(n, function(i) return (i - 1) / (n - 1) end)
end

tap.test("paths pass through runs without noise, on a grid whose covariance is singular", function()
    for _, spec in ipairs { { "kriging", kernel = "gaussian", lengths = 0.2 }, { "kriging", lengths = 0.3 }, "pck" } do
        local model = surro.fit(x, y, spec)
        local paths, alone = model:sample(grid(201), { n = 3 }), model:sample(x, { n = 3 })
        for j = 1, 3 do
            tap.near(paths:rows { 1, 41, 101, 141, 201 }:column(j), y, 1e-5)
            tap.near(alone:column(j), y, 1e-5)
        end
        tap.between(math.abs(paths:get(71, 1) - paths:get(71, 2)), 1e-3, 20)
    end
end)

tap.test("paths miss a noisy run", function()
    local paths = surro.fit(x, y, { "kriging", lengths = 0.3, noise = { 0, 1, 0, 0, 0 } }):sample(x)
    tap.near(paths:rows { 1, 3, 4, 5 }, { 1, 2, -1, 0 }, 1e-5)
    tap.between(math.abs(paths:get(2, 1) - 3), 1e-2, 5)
end)

tap.test("a covariance of many blocks is the same as in one", function()
    local model, many = surro.fit(x, y, { "kriging", lengths = 0.3 }), surro.matrix(grid(2100))
    local picks = { 7, 2048, 2049, 2090 }
    tap.near(model:covariance(many):rows(picks):select(picks), model:covariance(many:rows(picks)), 1e-12)
end)

tap.test("outputs are chosen, and constant inputs and outputs are dealt with", function()
    local wide = runs.matrix(5, 2, function(i, k) return k == 1 and 7 or x[i] end)
    local model = surro.fit(wide, runs.matrix(5, 2, function(i, j) return j == 1 and 4 or y[i] end), "kriging")
    local plain, points = surro.fit(x, y, "kriging"), { { 7, 0.1 }, { 7, 0.6 } }
    tap.near(model:covariance(points, { output = "y2" }), plain:covariance { 0.1, 0.6 }, 1e-12)
    tap.near(model:sample(points, { output = 2, n = 2 }), plain:sample({ 0.1, 0.6 }, { n = 2 }), 1e-12)
    tap.near({ model:covariance(points), model:sample(points) }, { 0, 0, 0, 0, 4, 4 }, 0)
end)

tap.test("what cannot be done is refused in a sentence", function()
    surro.load_plugin(system.plugin("outside"))
    local model, plain = surro.fit(x, y, "kriging"), surro.fit(x, y, "ramp")
    tap.fails("a path can have up to 5000 points, not 5001", model.sample, model, grid(5001))
    tap.fails("5 points by 1000000000 paths are more than the limit", model.sample, model, x, { n = 1e9 })
    tap.fails("10001 points by 10001 points are more than the limit", model.covariance, model, grid(10001))
    tap.fails("'n' must be a whole number from 1 up", model.sample, model, x, { n = 0 })
    tap.fails("the points", model.covariance, model, x, { 0 / 0 })
    tap.fails("model 'ramp' gives no sample paths", plain.sample, plain, x)
    tap.fails("model 'ramp' gives no covariances", plain.covariance, plain, x)
end)

tap.done()
