local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local ishigami = surro.functions.ishigami

tap.test("each trajectory moves each input that varies once, by a quarter of its range or more", function()
    local x = surro.design({ "uniform", { "fixed", value = 3 }, "uniform", "uniform" }, { "morris", n = 40, seed = 1 })
    local effects = surro.elementary_effects(x, 2 * x.x1 - 5 * x.x4,
        { "uniform", { "fixed", value = 3 }, "uniform", "uniform" })
    tap.near(effects.count, { 10, 0, 10, 10 }, 0)
    tap.near({ effects.mean.x1, effects.mean.x3, effects.mean.x4, effects.mean_abs.x4, effects.sd.x4 },
        { 2, 0, -5, 5, 0 }, 1e-12)
    tap.equal(effects.mean.x2, false)
    for first = 1, 40, 4 do
        tap.between((x:rows { first } - x:rows { first + 3 }):map(math.abs):select { 1, 3, 4 }, 0.25, 0.75)
    end
    tap.equal(#tap.notes, 0)
    tap.fails("the nearest sizes are 8 and 12", surro.design, ishigami.inputs, { "morris", n = 10 })
end)

tap.test("the effects in a product have the moments of the other factor", function()
    local x = surro.design({ "uniform", "uniform" }, { "morris", n = 3000, seed = 1 })
    local effects = surro.elementary_effects(x, x.x1 * (x.x2 - 0.5), { "uniform", "uniform" })
    tap.near({ effects.mean[1], effects.mean_abs[1], effects.sd[1], effects.mean[2] }, { 0, 0.25, 12 ^ -0.5, 0.5 },
        0.02)
    tap.near(effects.standard_error[1], (48 * 1000) ^ -0.5, 5e-4)
end)

tap.test("a wave of half the range is seen, and Morris's ten large inputs come first", function()
    local x, y = runs.of(ishigami, 40, 1, "morris")
    tap.between(surro.elementary_effects(x, y, ishigami.inputs).mean_abs.x2, 2, math.huge)
    local sizes = surro.elementary_effects(runs.of(surro.functions.morris, 420, 1, "morris")).mean_abs
    tap.between(math.max(table.unpack(sizes, 11, 20)), 0, math.min(table.unpack(sizes, 1, 10)))
end)

tap.test("failed runs cost their effects, few get a note, and other designs are refused", function()
    local x, y = runs.of(ishigami, 16, 1, "morris")
    y = y:column(1)
    y[2] = 0 / 0
    local counts = surro.elementary_effects(x, y).count
    tap.equal(counts[1] + counts[2] + counts[3], 10)
    tap.contains(tap.notes[1], "too few to call an input idle")
    tap.fails("run the design 'morris'", surro.elementary_effects, runs.of(ishigami, 16, 1))
    tap.fails("one column with a row for each", surro.elementary_effects, x, { 1, 2 })
end)

tap.test("the command gives the same", function()
    local x, y = runs.of(ishigami, 40, 1, "morris")
    x:join(y):write("runs.csv")
    tap.near(surro.json.decode(system.output("surro screen runs.csv --json")).mean_abs.x3,
        surro.elementary_effects(x, y).mean_abs.x3, 1e-9)
    tap.contains(system.output("surro screen runs.csv"), "mean |effect|")
end)

tap.test("derivative bounds have their closed forms", function()
    local line = { inputs = { "uniform", { "normal", sd = 2 }, "uniform" }, f = function(x) return 6 * x[1] + x[2] end }
    tap.near(runs.fit(line, 20, 1, "pce"):derivative_bounds(), { 36 / (2 * math.pi * math.sqrt(3)) / 7, 4 / 7, 0 },
        1e-3)
    local wave = { inputs = { "uniform" }, f = function(x) return math.cos(math.pi * x[1]) end } -- the extremal case
    tap.near(runs.fit(wave, 30, 1, "pce"):derivative_bounds().x1, 1, 1e-3)
    local bounds = runs.fit(ishigami, 128, 1, "pce"):derivative_bounds()
    for k = 1, 3 do
        tap.between(bounds[k], ishigami.total[k], 100)
    end
end)

tap.test("a discrete input has no bound", function()
    local mixed = { inputs = { { "empirical", sample = { 1, 2, 5 }, interpolate = false }, "uniform" },
        f = function(x) return x[1] + x[2] end }
    local bounds = runs.fit(mixed, 30, 1, "pce"):derivative_bounds()
    tap.equal(bounds.x1, false)
    tap.between(bounds.x2, 1 / 12 / (26 / 9 + 1 / 12), 0.04)
    tap.contains(tap.notes[#tap.notes], "between discrete values: x1")
end)

tap.done()
