local runs = require "support.runs"
local tap = require "support.tap"

local model = runs.fit(surro.functions.ishigami, 100, 1, "pce")
local exact = model:sobol { groups = { { "x1", "x3" }, { 2, 3 } } }

tap.test("it agrees with the exact indices to its tolerance", function()
    local sampled = model:sobol { "monte_carlo", groups = { { "x1", "x3" }, { 2, 3 } } }
    for _, field in ipairs { "first", "total", "second" } do
        tap.near(sampled[field], exact[field], 1e-3, field)
    end
    for g = 1, 2 do
        tap.near({ sampled.groups[g].closed, sampled.groups[g].total },
            { exact.groups[g].closed, exact.groups[g].total }, 1e-3)
    end
    tap.near(model:moments("monte_carlo").variance, exact.variance, 2e-3 * exact.variance)
end)

for _, design in ipairs { "sobol", "random" } do
    tap.test("its 95% intervals cover about that often, with the design " .. design, function()
        local covered, count = 0, 0
        for seed = 1, 60 do
            local sampled = model:sobol { n = 2048, seed = seed, design = design }
            for _, index in ipairs { { "first", 1 }, { "first", 2 }, { "total", 1 }, { "total", 3 } } do
                local truth, interval = exact[index[1]][index[2]], sampled[index[1] .. "_interval"][index[2]]
                covered, count = covered + (interval.low <= truth and truth <= interval.high and 1 or 0), count + 1
            end
        end
        tap.between(covered / count, 0.88, 0.995)
    end)
end

tap.test("the method may be named in three ways, and wrong groups are refused", function()
    tap.equal(model:sobol("monte_carlo").first[1], model:sobol { method = "monte_carlo" }.first[1])
    tap.equal(model:sobol { method = { "monte_carlo", n = 64 } }.first[1], model:sobol { n = 64 }.first[1])
    tap.fails("unknown input 'x9'", model.sobol, model, { groups = { { "x9" } } })
    tap.fails("group 1 must be an array", model.sobol, model, { groups = { 1, 2 } })
end)

tap.done()
