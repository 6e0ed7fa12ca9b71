-- Schöbi et al. (2014), table 2 and figures 1 to 4: some designs, and the parts of PC-Kriging on Rastrigin's function.
--   surro examples/papers/schoebi_pictures.lua
local figures = require "figures"

local side = { "uniform", min = -0.5, max = 1.5 } -- so that the middles of two levels are 0 and 1
print(surro.design({ side, side, side, side }, { "orthogonal_array", n = 8, strength = 3, centred = true }))

for name, design in pairs {
    lhs = surro.design({ "uniform", "uniform" }, { "lhs", n = 10 }),
    kmeans_uniform = surro.design({ "uniform", "uniform" }, { "kmeans", n = 10 }),
    kmeans_normal = surro.design({ "normal", "normal" }, { "kmeans", n = 100 }),
} do
    figures.save("schoebi_" .. name, surro.plot.scatter(design, 1, 2, { title = name }))
end

local case = surro.functions.rastrigin
local x, points = surro.design(case.inputs, { "lhs", n = 128 }), surro.design(case.inputs, { "random", n = 2000 })
for _, method in ipairs { "pce", "kriging", "pck" } do
    local model = surro.fit(x, surro.evaluate(case.f, x), method, case.inputs)
    print(("%-8s relative MSE %.3g"):format(method, model:validate(points, surro.evaluate(case.f, points)).rel_mse))
    figures.save("schoebi_rastrigin_" .. method, surro.plot.contour(model, { title = method }))
end
