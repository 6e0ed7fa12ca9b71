-- Warnings are data: they have codes, are saved, and come with every figure.
local core = require "surro.core"
local interval = require "surro.interval"
local runs = require "support.runs"
local simulators = require "support.simulators"
local system = require "support.system"
local tap = require "support.tap"
local warned = require "support.warned"

local x = warned.lhs(2, 20, 1)
x:join(surro.evaluate(function(p) return { easy = p[1] + p[2], hard = math.sin(90 * p[1] * p[2]) } end,
    x)):write("runs.csv")
system.output("surro fit runs.csv --output easy,hard --method kriging -o model.json")

tap.test("every command shows the warnings of the outputs that it is about", function()
    for _, command in ipairs { "fit runs.csv --output easy,hard", "sobol model.json", "validate model.json",
        "validate model.json runs.csv" } do
        local result = warned.json("surro " .. command)
        tap.equal(warned.of(result, "poor_fit").output, "hard")
        tap.contains(system.output("surro " .. command), "Warning (poor_fit): This model is no good")
    end
    tap.contains(system.output("surro sobol model.json --output easy --json"), '"warnings": []')
    tap.contains(select(2, system.output("surro predict model.json runs.csv")), "warning (poor_fit): hard:")
end)

tap.test("so does every result in Lua", function()
    local model = surro.load("model.json")
    for _, call in ipairs { "validate", "sobol", "moments" } do
        tap.contains(tostring(model[call](model, { output = "hard" })), "Warning (poor_fit)")
        tap.equal(#model[call](model, { output = "easy" }).warnings, 0)
    end
    model:quantiles({ 0.5 }, { output = "hard", n = 1024 })
    tap.equal(surro.code(tap.notes[1]), "poor_fit")
end)

tap.test("poor_fit follows the figure of a test set, or of other folds", function()
    local model = surro.load("model.json")
    local function shifted(by) return surro.evaluate(function(p) return { easy = p[1] + p[2] + by } end, x) end
    tap.equal(#model:validate(x, shifted(0)).warnings, 0)
    tap.contains(warned.of(model:validate(x, shifted(0.2)), "poor_fit").message, "rough on the test runs")
    x:join(shifted(5)):join(model.y:select("hard")):write("shifted.csv")
    local easy, hard = table.unpack(warned.json("surro validate model.json shifted.csv").warnings)
    tap.contains(easy.output .. ": " .. easy.message, "easy: this model is no good on the test runs")
    tap.contains(hard.message, "not by this figure")
    local wave = warned.fit(function(p) return math.sin(12 * p[1]) end, warned.lhs(1, 30, 1), nil, "kriging")
    local halves = runs.array(30, function(i) return wave.x:get(i, 1) < 0.5 and 1 or 2 end)
    tap.contains(warned.of(wave:validate { groups = halves }, "poor_fit").message, "with these folds")
    assert(not warned.find(wave.warnings, "poor_fit"))
end)

tap.test("they are in the file, and are worked out afresh for a file without them", function()
    local file = core.from_json(system.read("model.json"))
    warned.of(file, "poor_fit")
    file.warnings, file.validations, file.note_codes, file.lines = nil, nil, nil, nil
    local old = surro.load(system.write("old.json", core.to_json(file)))
    tap.equal(core.to_json(old.warnings), core.to_json(surro.load("model.json").warnings))
end)

tap.test("an old file's residuals are not trusted if its runs have twins", function()
    local few = surro.design(simulators.ishigami.inputs, { "lhs", n = 15, seed = 1 })
    local twice = few:append(runs.matrix(15, 3, function(i, k) return few:get(i, k) * (1 - 1e-6) end))
    warned.fit(simulators.ishigami.f, twice):save("twins.json")
    local file = core.from_json(system.read("twins.json"))
    file.validations, file.surrogates[1].residuals = nil, runs.array(30, function() return 1e-9 end)
    tap.between(surro.load(system.write("twins.json", core.to_json(file))):validate().rel_mse, 0.05, 100)
end)

tap.test("predict writes bounds, with the noise or without", function()
    system.output("surro predict model.json runs.csv --interval 0.9 --no-noise -o bounds.csv")
    local bounds = surro.read("bounds.csv")
    local _, low, high = surro.load("model.json"):predict(x, { interval = 0.9, noise = false })
    tap.near(bounds:select { "easy_low", "hard_low", "easy_high", "hard_high" },
        low:join(surro.matrix(high, { "a", "b" })), 0)
    tap.equal(system.run("surro predict model.json runs.csv --interval 95").status, 2)
end)

tap.test("errors and notes have codes, also in a saved model", function()
    tap.equal(surro.code(select(2, pcall(surro.fit, { 1, 2 }, { 1, 2 }))), "too_few_runs")
    tap.equal(surro.code(select(2, pcall(surro.load, "none.json"))), "io")
    tap.equal(surro.code(select(2, pcall(surro.fit, x, x, "krigging"))), "invalid")
    tap.equal(surro.code("not ours") or surro.code(nil), nil)
    surro.fit({ 1, 2, 3, 4, 4 }, { 1, 2, 3, 5, 5 }, "pce"):save("noted.json")
    tap.equal(surro.code(tap.notes[1]), "repeated_runs")
    tap.equal(system.output([[surro -e 'print(surro.code(surro.load("noted.json").notes[1]))']]), "repeated_runs\n")
end)

tap.test("the manual has every code", function()
    local page = system.read(system.source .. "/docs/warnings.md")
    local calls = system.output(("cd %s && cat $(find core plugins lua shell -name '*.[ch]' -o -name '*.lua')"):format(
        system.quote(system.source)))
    local count = 0
    for _, pattern in ipairs { '_as%(%s*[%w>-]*,?%s*"([%l_]+)",', '_AS%(%s*ctx,%s*[%u_]+,%s*"([%l_]+)"',
        'give%(%s*"([%l_]+)"', 'warn%(%s*job,%s*"([%l_]+)"' } do
        for code in calls:gmatch(pattern) do
            count = count + 1
            assert(page:find("`" .. code .. "`", 1, true), code)
        end
    end
    tap.between(count, 70, 1000)
end)

tap.test("the library's messages name no flag, and the commands add it", function()
    system.write("grouped.csv", "a;b\n1,234;2,345\n3,456;4,567\n")
    assert(not select(2, pcall(surro.read, "grouped.csv")):find("%-%-"))
    tap.contains(system.run("surro fit grouped.csv").err, "--decimal")
end)

tap.test("figures have the digits that their intervals support, and the bounds are rounded outward", function()
    tap.equal(interval.with(0.14382, interval.new(0.021, 0.553), -4), "0.14 [0.02, 0.56]")
    tap.equal(interval.with(0.14382, interval.new(0.14311, 0.14449), -4), "0.1438 [0.1431, 0.1445]")
    tap.equal(interval.with(1340.26, interval.new(1311, 1372)), "1340 [1310, 1380]")
    tap.equal(interval.with(2.5, interval.new(2.5, 2.5)), "2.5 [2.5, 2.5]")
    tap.equal(tostring(interval.new(3.2e-5, 0.0212)), "[0.00003, 0.022]")
end)

tap.test("an input of eight values is unexplored if they do not resolve the output, and only then", function()
    local function codes(frequency)
        local grid = surro.design({ "uniform", "uniform" }, { "grid", n = 64 })
        local y = surro.evaluate(function(p) return math.sin(frequency * p[1]) + p[2] end, grid)
        local found = {}
        for _, warning in ipairs(surro.fit(grid, y, "kriging").warnings) do
            found[#found + 1] = warning.code .. " " .. table.concat(warning.inputs or {})
        end
        return found
    end
    tap.equal(#codes(4), 0)
    tap.contains(table.concat(codes(25), ","), "unexplored x1")
end)

tap.test("errors in the hundreds have no exponent", function()
    local errors = { q2 = -104.2, q2_interval = interval.new(-112.3, 0.5), rel_mse = 105.2, rmse = 383, runs = 9 }
    tap.equal(require("surro.accuracy").text(errors), "Q² = -104 [-113, 0.50] on 9 runs (relative MSE 110, RMSE 380)")
end)

tap.done()
