-- Runs the papers' studies in their quick setting, and checks the claims that hold by a wide margin.
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local function command(words)
    return "surro " .. system.quote(system.source .. "/examples/papers/") .. words
end

-- What a script prints for each function. No fit may fail.
local function sections(words)
    local printed, found = system.output(command(words)), {}
    assert(not printed:find("failed"), printed)
    for name, text in printed:gmatch("(%w+): (.-\n)\n") do
        found[name] = text
    end
    return found
end

-- The medians of a printed study at one size, by method and by design.
local function medians(text, size)
    local found = {}
    for design, method, median in text:gmatch("\n *" .. size .. " +(%a%S*) +(%S+) +%S+ +%S+ +(%S+)") do
        found[design], found[method] = tonumber(median), tonumber(median)
    end
    return found
end

tap.test("PC-Kriging follows the chaos on Ishigami and Rosenbrock, and Kriging on Rastrigin", function()
    local printed = sections "schoebi_models.lua quick"
    for name, size in pairs { ishigami = 128, rosenbrock = 20 } do
        local errors = medians(printed[name], size)
        tap.between({ errors.PCE, errors.FPC, errors.OPC }, 0, 1e-7, name)
        tap.between(errors.Kriging, 1e-4, 0.2, name)
    end
    local errors = medians(printed.rastrigin, 128)
    tap.between({ errors.Kriging, errors.FPC, errors.OPC }, 0, errors.PCE / 2)
    tap.contains(printed.rosenbrock, "20  0:0 against PCE, 3:0 against Kriging, 0:0 against FPC")
    assert(medians(printed.sobol8, 32).OPC and medians(printed.morris, 64).OPC and medians(printed.ohagan, 64).OPC)
end)

tap.test("k-means is the worst design for uniform inputs, and the best for normal ones", function()
    local printed = sections "schoebi_designs.lua quick"
    local uniform, normal = medians(printed.ishigami, 49), medians(printed.rastrigin, 64)
    for _, other in ipairs { "random", "lhs", "niederreiter", "orthogonal_array" } do
        assert(uniform.kmeans > uniform[other] and normal.kmeans < normal[other], other)
    end
end)

tap.test("the path is the one that OPC-Kriging searches, and its least error is too hopeful", function()
    local printed, loo = sections("schoebi_path.lua quick").ishigami, {}
    for terms, value in printed:gmatch("\n +(%d+) +(%S+)") do
        loo[tonumber(terms)] = math.log(tonumber(value))
    end
    local opc = { "pck", mode = "optimal", tune = "every", selector = "lars", kernel = "matern", estimator = "ml" }
    local searched = runs.fit(surro.functions.ishigami, 64, 1, opc):describe().loo_by_terms
    tap.near(loo, runs.array(#searched, function(terms) return math.log(searched[terms]) end), 0.01)
    tap.between(tonumber(printed:match("%(OPC%)[^\n]* (%S+)\n")), 2, math.huge)
end)

tap.test("LARS-Kriging-PC beats Kriging on Ishigami, and LARS-PC on the borehole", function()
    local printed = sections "kersaudy_nested.lua quick"
    local ishigami, borehole = medians(printed.ishigami, 80), medians(printed.borehole, 50)
    tap.between(ishigami["LARS-Kriging-PC"], 0, ishigami.Kriging / 100)
    tap.between(borehole["LARS-Kriging-PC"], 0, borehole["LARS-PC"] / 2)
    tap.between(medians(printed.sobol20, 100)["LARS-Kriging-PC"], 0, 0.5)
end)

tap.test("a script takes a function and a scale, and refuses other words", function()
    local printed = sections "schoebi_models.lua 2 rosenbrock every guard"
    tap.contains(printed.rosenbrock, "on 10000 test points, over 2 replications", "   8  lhs")
    tap.equal(printed.ishigami, nil)
    local refused = system.run(command "kersaudy_nested.lua morris")
    tap.equal(refused.status, 2)
    tap.contains(refused.err, "'morris' is not understood", "ishigami|borehole|sobol20")
end)

tap.test("Schöbi's orthogonal array has eight rows of one parity, and Kriging finds Rastrigin's ripples", function()
    local printed, parities = system.output(command "schoebi_pictures.lua"), {}
    for a, b, c, d in printed:gmatch("\n%d +([01]) +([01]) +([01]) +([01])") do
        parities[#parities + 1] = (a + b + c + d) % 2
    end
    tap.near(parities, runs.array(8, function() return parities[1] end), 0)
    tap.between(tonumber(printed:match("pck +relative MSE (%S+)")), 0,
        tonumber(printed:match("pce +relative MSE (%S+)")))
end)

tap.done()
