-- surro models.lua write NAME: fits that model, and saves it with what it predicts.
-- surro models.lua check NAME: that file opens, predicts the same, and can be validated and saved again.
local case = surro.functions.ishigami
local points = surro.design(case.inputs, { "lhs", n = 10, seed = 2 })

local function noisy(x, seed)
    return case.f(x) + seed % 7 * x[1]
end

local function write(name)
    local x = surro.design(case.inputs, { "lhs", n = 60, seed = 1 })
    local y = name == "kl" and surro.evaluate(noisy, x, { seeds = 10 }) or surro.evaluate(case.f, x)
    local model = surro.fit(x, y, name, case.inputs)
    model:save(name .. ".json")
    points:write(name .. "-points.csv")
    model:predict(points):write(name .. "-predicted.csv")
end

local function check(name)
    local model = surro.load(name .. ".json")
    model:save(name .. "-again.json")
    for _, opened in ipairs { model, surro.load(name .. "-again.json") } do
        require("surro.conformance.expect").near(opened:predict(surro.read(name .. "-points.csv")),
            surro.read(name .. "-predicted.csv"), 1e-7)
    end
    assert(tostring(model):find("by cross-validation", 1, true), tostring(model))
end

({ write = write, check = check })[arg[1]](arg[2])
