-- The application of Azzi et al. (2018) in small:  surro examples/papers/azzi_city.lua [quick|paper]
-- It emulates the distribution of the path-loss exponent over random cities. The simulator, in
-- azzi/city.lua, is our own simple one and not the paper's, so the figures are not those of its Table 4.
local choose = require "choose"
local city = require "azzi.city"
local figures = require "figures"
local median = require "median"
local study = require "azzi.study"

local POINTS, SEEDS, REPEATS, FOLDS = table.unpack(choose { quick = { 15, 12, 1, 3 }, paper = { 30, 50, 10, 10 } })
local METRICS = { "intersection", "hellinger", "jensen_shannon", "ks_p_value" }

local X = surro.design(city.inputs, { "lhs", n = POINTS, seed = 1 })
local Y = surro.evaluate(city.path_loss_exponent, X, { "exponent", seeds = SEEDS })

print("The path-loss exponent, from our own simple simulator and not the paper's")
print(("%d points and %d seeds; %d x %d-fold cross-validation"):format(POINTS, SEEDS, REPEATS, FOLDS))
study.print_row("", { "intersection", "hellinger", "jensen_shannon", "KS rejects at 5%" })
for _, route in ipairs(study.ROUTES) do
    local fitted = surro.fit(X, Y, route.spec, city.inputs)
    local result, rejected = fitted:validate { folds = FOLDS, repeats = REPEATS, metrics = METRICS }, 0
    for _, p in ipairs(result.scores.ks_p_value) do
        rejected = rejected + (p < 0.05 and 1 or 0) / #result.scores.ks_p_value
    end
    local means = result.metrics
    study.print_row(route.name, { study.cell(means.intersection), study.cell(means.hellinger),
        study.cell(means.jensen_shannon), ("%.1f%%"):format(100 * rejected) })
end

local point = { { street_width = 15, building_height = 12, anisotropy = 0.3 } }
local model = surro.fit(X, Y, "kl", city.inputs)
print("\n" .. tostring(model:advice()))
local law = model:distribution(point, { quantiles = { 0.05, 0.5, 0.95 } })
local simulated = surro.evaluate(city.path_loss_exponent, point, { seeds = SEEDS }):row(1)
print("\nWith streets of 15 m, buildings of 12 m and an anisotropy of 0.3")
print(law)
print(("Median: %.3f emulated, %.3f simulated"):format(law:get(1, "q0.5"), median(simulated)))
figures.save("azzi_city", surro.plot.samples(model, point, simulated))
