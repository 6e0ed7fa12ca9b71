local tap = require "support.tap"

local X, Y = { 0, 1, 3, 4, 10 }, { 2, -1, 5, 3, 6 }

local function fit(length)
    return surro.fit(X, Y, { "kriging", kernel = "linear", lengths = length, trend = { "known", mean = 1 } })
end

tap.test("with a length beyond the runs' range, Kriging joins them by straight lines", function()
    tap.near(fit(20):predict { 0.5, 2.5, 7 }, { 0.5, 3.5, 4.5 }, 1e-11)
    tap.near(fit(20):gradient { 0.5, 2.5, 7 }, { -3, 3, 0.5 }, 1e-11)
end)

tap.test("a length or more from every run, only the trend is left", function()
    tap.near(fit(2):predict { 6, 7, 9 }, { 1, 1, 3.5 }, 1e-12)
    tap.near(fit(2):gradient { 6, 7, 9 }, { 0, 0, 2.5 }, 1e-12)
end)

tap.done()
