-- The default model does not explode beside its runs, and knows an exact fit.
local runs = require "support.runs"
local tap = require "support.tap"
local warned = require "support.warned"

local DECADES = { { "loguniform", min = 1e-11, max = 1e-7 }, { "uniform", min = 1, max = 2 },
    { "uniform", min = 1, max = 2 } }

local function logarithmic(x)
    return x[2] * math.log(x[3] / x[1])
end

local function undeclared(seed, spec)
    return warned.fit(logarithmic, surro.design(DECADES, { "random", n = 50, seed = seed }), nil, spec)
end

tap.test("with an input over decades, the true error is near the reported one", function()
    for seed = 1, 8 do
        local model = undeclared(seed)
        tap.between(warned.true_error(model, logarithmic, DECADES), 0, 5 * model:validate().rel_mse + 0.01, "seed "
            .. seed)
    end
end)

tap.test("a model that is asked for by name says that it can explode", function()
    local exploded = 0
    for seed = 1, 8 do
        local model = undeclared(seed, { "pce", selector = "forward" })
        tap.notes = {}
        if warned.true_error(model, logarithmic, DECADES) > 10 then
            exploded = exploded + 1
            tap.noted("far outside the runs'")
            warned.of(model, "extrapolation")
        end
    end
    tap.between(exploded, 3, 8)
end)

tap.test("a narrow peak is not followed by a swing at the edge", function()
    for seed = 1, 20 do
        local x = surro.design({ { "uniform", min = -1, max = 1 } }, { "lhs", n = 16, seed = seed })
        local model = warned.fit(function(p) return math.exp(-50 * p[1] ^ 2) end, x,
            { { "uniform", min = -1, max = 1 } })
        tap.between(model:predict { -1, 1 }, -0.5, 0.5, "seed " .. seed)
    end
end)

tap.test("an exact fit has a Q² of 1", function()
    for seed = 1, 20 do
        for _, case in ipairs { { 3, 10, function(x) return x[1] + x[2] + x[3] end },
            { 5, 10, function(x) return x[1] - x[2] + 2 * x[3] + x[4] + x[5] end },
            { 2, 10, function(x) return x[1] ^ 2 + x[1] * x[2] end } } do
            local model = warned.fit(case[3], warned.lhs(case[1], case[2], seed))
            tap.near(model:validate().q2, 1, 1e-12)
            assert(not warned.find(model.warnings, "poor_fit"))
        end
    end
end)

tap.test("one odd run is not passed off as an exact fit", function()
    local x = warned.lhs(2, 15, 1)
    local y = runs.array(15, function(i) return x:get(i, 1) + (i == 7 and 1 or 0) end)
    tap.between(surro.fit(x, y):validate().rel_mse, 0.1, 100)
end)

tap.done()
