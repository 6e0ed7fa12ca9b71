local runs = require "support.runs"
local tap = require "support.tap"

local ishigami = surro.functions.ishigami

tap.test("Kriging with a chaos trend is least squares away from the runs, and passes through them", function()
    local x, y = runs.of(ishigami, 60, 1)
    local points = runs.of(ishigami, 30, 2, "random")
    local trend = { "chaos", selector = "all", degree = 3, q = 1 }
    local model = surro.fit(x, y, { "kriging", kernel = "dirac", trend = trend }, ishigami.inputs)
    local squares = surro.fit(x, y, { "pce", selector = "all", degree = 3, q = 1 }, ishigami.inputs)
    tap.near(model:predict(points), squares:predict(points), 1e-10)
    tap.near(model:gradient(points), squares:gradient(points), 1e-10)
    tap.near(model:loo(), squares:loo(), 1e-10)
    tap.near(model:predict(x), y, 1e-10)
end)

tap.test("with a constant trend it gives the sample's mean, and the variance of a new draw", function()
    local model = surro.fit({ { 0, 0 }, { 0, 1 }, { 1, 0 }, { 1, 1 } }, { 1, 2, 3, 6 }, { "kriging", kernel = "dirac" })
    tap.near({ model:predict({ { 0, 1e-12 } }, { variance = true }) }, { 3, 14 / 3 * (1 + 1 / 4) }, 1e-12)
end)

tap.done()
