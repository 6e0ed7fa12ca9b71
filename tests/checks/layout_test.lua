-- The error and the warnings follow how the runs lie.
local layouts = require "support.layouts"
local runs = require "support.runs"
local simulators = require "support.simulators"
local system = require "support.system"
local tap = require "support.tap"
local warned = require "support.warned"

local ishigami = surro.functions.ishigami

local function sweeps(d, steps, base, low, high)
    return surro.matrix(runs.matrix(d * steps, d, function(i, k)
        return (i - 1) // steps + 1 == k and low + (high - low) * ((i - 1) % steps) / (steps - 1) or base
    end))
end

tap.test("sweeps of one input at a time are unexplored, however well they are fitted", function()
    local model = warned.fit(surro.functions.rosenbrock.f, sweeps(2, 13, 0, -1.8, 1.8))
    tap.contains(warned.of(model, "unexplored").message, "no run varies two inputs together")
    tap.contains(warned.verdict(model), 'doubtful"', "in doubt", "unexplored")
    local _, low, high = model:predict({ { 1, 1 } }, { interval = 0.95 })
    assert(low:get(1, 1) < 0 and high:get(1, 1) > 0, "the interval at (1, 1) should hold 0")
end)

tap.test("sweeps give no interaction that they cannot show", function()
    local case = simulators.additive
    for _, spec in ipairs { "auto", "pce", "pck", "pdd" } do
        local model = warned.fit(case.f, sweeps(5, 12, 0.3, 0, 1), case.inputs, spec)
        warned.of(model, "unexplored")
        tap.between(warned.true_error(model, case.f, case.inputs), 0, 1e-3, spec)
        tap.near(model:sobol().total, model:sobol().first, 1e-3)
    end
end)

local function damped(x)
    return x[3] * math.exp(-x[1] * x[4]) * math.cos(x[2] * x[4])
end

local function time_steps(simulations, steps, seed)
    local settings = surro.design(simulators.damped_wave.inputs, { "lhs", n = simulations, seed = seed })
    return runs.matrix(simulations * steps, 4, function(i, k)
        return k < 4 and settings:get((i - 1) // steps + 1, k) or 3 * ((i - 1) % steps) / (steps - 1)
    end)
end

local series = warned.fit(damped, time_steps(12, 21, 1), simulators.damped_wave.inputs)

tap.test("the rows of one simulation share a fold, and both errors are given", function()
    tap.equal(table.concat(warned.of(series, "grouped_runs").inputs, " "), "x1 x2 x3")
    local errors, truth = series:validate(), warned.true_error(series, damped, series.inputs)
    tap.equal(errors.groups, 12)
    assert(warned.holds(errors.q2_interval, 1 - truth) and errors.rel_mse > truth / 5, tostring(errors))
    assert(errors.within_groups.rel_mse < 1e-3)
    tap.contains(tostring(series), "for a new group", "within one of those groups")
end)

tap.test("groups can be named, labelled or turned off", function()
    local model = surro.fit(series.x, series.y, "kriging", series.inputs)
    local found, labels = model:validate(), runs.array(#model.x, function(i) return "case " .. (i - 1) // 21 end)
    tap.near({ model:validate { groups = { "x1", "x2" } }.q2, model:validate { groups = labels }.q2 },
        { found.q2, found.q2 }, 1e-9)
    tap.near(model:validate { groups = false }.q2, found.within_groups.q2, 1e-9)
    tap.equal(model:validate { groups = "x4" }.groups, 21)
    tap.equal(surro.fit(model.x, model.y, "pce", nil, { groups = "x4" }):validate().groups, 21)
    tap.fails("unknown input 'x9'", model.validate, model, { groups = "x9" })
    tap.fails("a label for each of the 252 runs, not 7", model.validate, model, { groups = { 1, 1, 2, 2, 3, 3, 4 } })
    tap.fails("in one group", model.validate, model, { groups = runs.array(252, function() return 1 end) })
end)

tap.test("a fold by groups is a fit without those groups", function()
    local x = surro.matrix(time_steps(6, 8, 2))
    local y, spec = surro.evaluate(damped, x), { "pce", degree = 1, selector = "all" }
    local residuals = surro.fit(x, y, spec, series.inputs):validate().residuals
    local rest, last = runs.array(40, function(i) return i end), runs.array(8, function(i) return 40 + i end)
    local predicted = surro.fit(x:rows(rest), y:rows(rest), spec, series.inputs):predict(x:rows(last))
    tap.near({ table.unpack(residuals, 41) }, runs.array(8, function(i)
        return y:get(40 + i, 1) - predicted:get(i, 1)
    end), 1e-9)
end)

tap.test("--group takes inputs, or a column of labels that is no input", function()
    local lines = { "case,a,b,c,t,y" }
    for i = 1, #series.x do
        lines[i + 1] = ("run-%c,%s,%s"):format(97 + (i - 1) // 21, table.concat(series.x:row(i), ","),
            series.y:get(i, 1))
    end
    system.write("series.csv", table.concat(lines, "\n"))
    system.write("numbered.csv", (table.concat(lines, "\n"):gsub("run%-(%a)", string.byte)))
    local found = warned.json("surro fit series.csv --method pce -o series.json")
    tap.contains(warned.of(found, "grouped_runs").message, "--group")
    for _, words in ipairs { "series.csv --group case", "numbered.csv --group case", "series.csv --group a,b",
        "numbered.csv --group case --ignore case" } do
        local given = warned.json("surro fit --method pce " .. words)
        tap.near({ given.q2, given.groups, #require("surro.format").sorted_keys(given.first) }, { found.q2, 12, 4 },
            1e-9)
    end
    tap.near(warned.json("surro fit series.csv --method pce --group none").q2, found.within_groups.q2, 1e-9)
    tap.near(warned.json("surro validate series.json --group none").q2, found.within_groups.q2, 1e-9)
    tap.equal(warned.json("surro validate series.json --group t").groups, 21)
    tap.contains(system.run("surro fit series.csv --group cas").err, "did you mean 'case'")
    tap.contains(system.run("surro fit series.csv --group Y").err, "--group names the output")
    system.output("surro fit series.csv --method pce --group case -o cases.json")
    tap.contains(system.run("surro validate cases.json --group case").err, "Leave it out to use those groups")
    tap.equal(warned.json("surro validate cases.json").groups, 12)
end)

local yacht = system.data("yacht.csv")
if yacht then
    tap.test("the yachts have one error for new speeds and another for new hulls", function()
        local result = warned.json("surro fit " .. system.quote(yacht))
        tap.equal(result.groups, 22)
        tap.between(result.within_groups.rel_mse, 1e-4, 1e-3)
        tap.between(result.rel_mse, 2e-3, 0.4)
    end)
else
    tap.skip("the yachts", "no data")
end

tap.test("the blocks of a Saltelli design are groups", function()
    local a, b = warned.lhs(5, 12, 1), warned.lhs(5, 12, 2)
    local x = runs.matrix(72, 5, function(i, k) return ((i - 1) % 6 == k and b or a):get((i - 1) // 6 + 1, k) end)
    tap.equal(warned.fit(simulators.friedman.f, x, nil, "pce"):validate().groups, 12)
end)

tap.test("grids, integers and random designs are not groups", function()
    for _, x in ipairs { layouts.grid(100, 2), layouts.grid(125, 3), layouts.grid(64, 6), warned.lhs(2, 60, 1),
        runs.matrix(60, 3, function(i, k) return k == 1 and math.sin(i) or i // (k == 2 and 1 or 3) % 3 end) } do
        tap.equal(warned.fit(function(p) return p[1] + p[2] ^ 2 end, x, nil, "pce"):validate().groups, nil)
    end
end)

tap.test("near twins share a fold", function()
    for _, case in ipairs { { 20, function(v) return tonumber(("%.6g"):format(v)) end },
        { 15, function(v) return v * 1.001 end } } do
        local n, copy = table.unpack(case)
        local x = surro.design(ishigami.inputs, { "lhs", n = n, seed = 1 })
        local twice = x:append(runs.matrix(n, 3, function(i, k) return copy(x:get(i, k)) end))
        for _, spec in ipairs { "auto", "kriging" } do
            local model = warned.fit(ishigami.f, twice, ishigami.inputs, spec)
            tap.between(model:validate().rel_mse / warned.true_error(model, ishigami.f, ishigami.inputs), 0.2, 50)
            tap.contains(warned.of(model, "grouped_runs").message, ("copies of only %d"):format(n))
        end
    end
end)

tap.test("a distribution wider than the runs is unexplored, by the right share", function()
    local x = surro.design(runs.array(3, function() return { "uniform", min = 1, max = 2 } end),
        { "lhs", n = 40, seed = 1 })
    local warning = warned.of(warned.fit(ishigami.f, x, ishigami.inputs), "unexplored")
    tap.near(warning.share, 1 - (2 * math.pi) ^ -3, 0.01)
    tap.contains(warning.message, "% of the inputs' distribution")
    local inputs = warned.uniform(5)
    inputs[3] = { "normal", mean = 10, sd = 0.1 }
    warning = warned.of(warned.fit(simulators.friedman.f, warned.lhs(5, 50, 1), inputs), "unexplored")
    tap.equal(warning.share .. warning.inputs[1], "1x3")
end)

tap.test("a corner without runs is unexplored, also among inputs that do not matter", function()
    for seed, d in ipairs { 2, 2, 2, 6, 6 } do
        local x = layouts.hole(50, d, seed)
        warned.of(warned.fit(function(p) return 1 / (1.3 - p[1] - p[2]) end, x, nil, "kriging"), "unexplored")
    end
end)

tap.test("so is a hole in the middle, the space between a grid's levels, and an input that never varied", function()
    local function f(p) return p[1] + p[2] ^ 2 end
    local x, ring = warned.lhs(2, 150, 1), {}
    for i = 1, #x do
        ring[#ring + 1] = (x:get(i, 1) - 0.5) ^ 2 + (x:get(i, 2) - 0.5) ^ 2 > 0.12 and x:row(i) or nil
    end
    warned.of(warned.fit(f, ring, nil, "pce"), "unexplored")
    tap.contains(warned.of(warned.fit(f, layouts.grid(27, 3), nil, "pce"), "unexplored").message, "between")
    local held = warned.fit(f, runs.matrix(20, 3, function(i, k) return k < 3 and x:get(i, k) or 0.5 end),
        warned.uniform(3), "pce")
    tap.equal(warned.of(held, "unexplored").inputs[1], "x3")
    tap.near(held:sobol().total_interval.x3, { 0, 1 }, 0)
end)

tap.test("Latin hypercubes seldom get a warning on how they lie or were drawn", function()
    local count = 0
    for seed = 1, 200 do
        local d = seed % 8 + 1
        local x = warned.lhs(d, 10 * d, seed)
        count = count + #warned.fit(function(p) return p[1] + p[d] end, x, nil, { "pce", degree = 1 }).warnings
    end
    tap.between(count, 0, 4)
end)

tap.done()
