-- The papers' error figures, and interactions of any order.
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local ishigami = surro.functions.ishigami

tap.test("the corrected leave-one-out errors have Schöbi's factors", function()
    local x, y = runs.of(ishigami, 40, 1)
    local model = surro.fit(x, y, { "pce", degree = 3, q = 1, selector = "all" }, ishigami.inputs)
    local f, trace = surro.terms(ishigami.inputs, { degree = 3 }):matrix(x), 0
    local inverse = f:transpose():dot(f):solve(runs.matrix(20, 20, function(i, j) return i == j and 1 or 0 end))
    for j = 1, 20 do
        trace = trace + inverse:get(j, j)
    end
    tap.near(model:loo { corrected = true } / model:loo(), 40 / 20 * (1 + trace), 1e-8)
    tap.near(model:loo { corrected = "adjusted" } / model:loo(), 39 / 19, 1e-12)
    tap.equal(model:loo { corrected = false }, model:loo())
    tap.fails("'corrected' must be", model.loo, model, { corrected = "yes" })
    for _, method in ipairs { "kriging", "blm", "rbf" } do
        local other = surro.fit(x, y, method, ishigami.inputs)
        tap.fails("least squares alone", other.loo, other, { corrected = true })
    end
end)

tap.test("the integrated variance is that of the Kriging equations", function()
    local x, y, length, variance = { 0.1, 0.4, 0.5, 0.9 }, { 1, 3, 2, 6 }, 0.3, 2
    local kernel = surro.kernel { "gaussian" }
    local model = surro.fit(x, y, { "kriging", kernel = "gaussian", lengths = length, variance = variance },
        { "uniform" })
    local grid = surro.matrix(runs.array(1000, function(i) return (i - 0.5) / 1000 end))
    local runs_x, ones, sum = surro.matrix(x) / length, surro.matrix { 1, 1, 1, 1 }, 0
    local r, cross = kernel:matrix(runs_x, runs_x), kernel:matrix(runs_x, grid / length)
    for i = 1, #grid do
        local k = cross:select(i)
        sum = sum + 1 - (k * r:solve(k)):sum() + (1 - r:solve(k):sum()) ^ 2 / r:solve(ones):sum()
    end
    tap.near(model:imse() / (variance * sum / #grid / 3.5), 1, 1e-3) -- the variance of y is 3.5
    tap.equal(model:imse(), model:imse())
    local line = runs.fit(ishigami, 200, 1, { "pce", degree = 1 }) -- what it cannot follow counts as error
    tap.between(line:imse() / line:validate().rel_mse, 0.5, 2)
    local plain = surro.fit(x, y, "rbf")
    tap.fails("variance", plain.imse, plain)
end)

-- With inputs of variance 1, the product of 1 + c x has the partial variances prod c^2.
local C = { 1, 0.8, 0.6, 0.4 }
local side = { "uniform", min = -math.sqrt(3), max = math.sqrt(3) }
local product = { inputs = { side, side, side, side },
    f = function(x) return (1 + C[1] * x[1]) * (1 + C[2] * x[2]) * (1 + C[3] * x[3]) * (1 + C[4] * x[4]) end }

local function truth(interaction)
    local share = 1 / (2 * 1.64 * 1.36 * 1.16 - 1)
    for _, name in ipairs(interaction.inputs) do
        share = share * C[tonumber(name:sub(2))] ^ 2
    end
    return share
end

for _, case in ipairs { { "pce", 1e-9 }, { "kriging", 2e-3 }, { "blm", 0.01 }, { "rbf", 0.03 }, { "auto", 1e-3 } } do
    tap.test("interactions of every order, from " .. case[1], function()
        local found = runs.fit(product, 200, 1, case[1]):sobol { order = 4, groups = { { 1, 2 } } }
        tap.near({ #found.interactions, #found.groups }, { 11, 1 }, 0)
        tap.equal(table.concat(found.interactions[1].inputs, " "), "x1 x2")
        for _, each in ipairs(found.interactions) do
            tap.near(each.index, truth(each), case[2])
            tap.between(truth(each), #each.inputs > 2 and each.interval.low - 1e-9 or 0,
                #each.inputs > 2 and each.interval.high + 1e-9 or 1)
        end
    end)
end

tap.test("an interaction that a Bayesian model has no term for has no estimate", function()
    local indices = runs.fit(product, 100, 1, { "blm", preset = "paper", terms = 6 }):sobol { order = 4 }
    local last = indices.interactions[11]
    tap.equal(last.index, false)
    tap.equal(last.interval, false)
    tap.contains(tostring(indices), "have no term in the model")
end)

tap.test("they print, also on the command line, and too many are refused", function()
    local model = runs.fit(product, 100, 1, "pce")
    tap.equal(#model:sobol({ order = 2 }).interactions, 6)
    model:save("product.json")
    tap.contains(system.output("surro sobol product.json --order 3"), "x1 × x2 × x3")
    tap.equal(#surro.json.decode(system.output("surro sobol product.json --order 3 --json")).interactions, 10)
    tap.fails("'order' must be", model.sobol, model, { order = 1 })
    local wide = runs.fit(surro.functions.morris, 40, 1, "pce")
    tap.fails("more than 2000 indices", wide.sobol, wide, { order = 4 })
end)

tap.done()
