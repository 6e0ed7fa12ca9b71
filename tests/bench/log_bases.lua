-- Polynomials in log x against polynomials in x, for lognormal and loguniform inputs: the median
-- relative error of pce over 5 designs of 60 runs.
local format = require "surro.format"

local formulas = { "a + 2*b + 3*c", "a^2 + a*b + c", "a*b/c", "(a/b)^0.5 * c^0.3", "a/(1 + a) + b/(b + c)",
    "exp(-a)*b + log(c)", "sin(a) + 0.3*b*cos(c)" }

local function median_error(f, inputs, basis)
    local points, errors = surro.design(inputs, { "sobol", n = 2048, seed = 9 }), {}
    for seed = 1, 5 do
        local x = surro.design(inputs, { "lhs", n = 60, seed = seed })
        local model = surro.fit(x, surro.evaluate(f, x), { "pce", basis = basis }, inputs)
        errors[seed] = surro.metric("rel_mse", surro.evaluate(f, points), model:predict(points))
    end
    table.sort(errors)
    return ("%.0e"):format(errors[3])
end

for _, law in ipairs {
    { "lognormal", log_mean = 0, log_sd = 0.1 }, { "lognormal", log_mean = 0, log_sd = 0.5 },
    { "loguniform", min = 0.5 ^ 0.5, max = 2 ^ 0.5 }, { "loguniform", min = 0.1, max = 10 },
} do
    local inputs, rows = surro.inputs { law, law, law }, { { format.literal(law), "log x", "x" } }
    for i, formula in ipairs(formulas) do
        local f = load("local x = ... local a, b, c = x[1], x[2], x[3] return " .. formula, formula, "t", math)
        rows[i + 1] = { formula, median_error(f, inputs), median_error(f, inputs, "stieltjes") }
    end
    print(format.table(rows, "lr") .. "\n")
end
