local runs = require "support.runs"
local tap = require "support.tap"

local ishigami = surro.functions.ishigami

local function nested(design, sizes, flag)
    return surro.study { case = ishigami, methods = "pce", designs = design, sizes = sizes, nested = flag or true,
        replications = 2, test_size = 100 }
end

for _, design in ipairs { "lhs", "random", "sobol" } do
    tap.test("each size of a nested " .. design .. " study extends the one before", function()
        local study, points, truth = nested(design, { 20, 40, 50 }), runs.of(ishigami, 100, 0, "random")
        for seed = 1, 2 do
            local x = surro.design(ishigami.inputs, { design, n = 20, seed = seed })
            for _, more in ipairs { 20, 10 } do
                x = x:append(surro.extend(ishigami.inputs, x, { design, n = more, seed = seed }))
                local model = surro.fit(x, surro.evaluate(ishigami.f, x), "pce", ishigami.inputs)
                tap.equal(study:result("pce", #x).errors[seed], surro.metric("rel_mse", truth, model:predict(points)))
            end
        end
    end)
end

tap.test("slips are refused", function()
    tap.fails("must rise, but 20 follows 40", nested, "lhs", { 40, 20 })
    tap.fails("'nested' must be true or false", nested, "lhs", { 20, 40 }, "yes")
    tap.fails("extend", nested, "grid", { 8, 27 })
end)

tap.done()
