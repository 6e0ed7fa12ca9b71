local tap = require "support.tap"

tap.test("values by hand", function()
    for name, expected in pairs { mse = 2.5, rmse = 2.5 ^ 0.5, rel_mse = 0.5, q2 = 0.5, max_error = 3 } do
        tap.near(surro.metric(name, { 1, 3, 5, 7 }, { 2, 3, 2, 7 }), expected, 1e-15, name)
    end
end)

tap.test("one number a column, matched by name", function()
    local truth, other = { { a = 1, b = 10 } }, surro.matrix({ { 14, 2 } }, { "b", "a" })
    tap.near({ surro.metric("rmse", truth, other) }, { 1, 4 }, 0)
end)

tap.test("what cannot be compared is an error, never a NaN", function()
    tap.fails("cannot compare 2 x 1 values with 1 x 1", surro.metric, "mse", { 1, 2 }, { 1 })
    tap.fails("not finite in row 2", surro.metric, "mse", { 1, 2 }, { 1, 0 / 0 })
    tap.fails("the true values are all equal", surro.metric, "q2", { 1, 1 }, { 1, 2 })
    tap.fails("overflows", surro.metric, "mse", { 1e200 }, { 0 })
end)

tap.done()
