-- Bad runs and wrong assumptions are named, and nothing is dropped unasked.
local runs = require "support.runs"
local simulators = require "support.simulators"
local system = require "support.system"
local tap = require "support.tap"
local warned = require "support.warned"

local friedman = simulators.friedman

local function table_of(path, x, f, names)
    x:join(surro.matrix(surro.evaluate(f, x), names or { "y" })):write(path)
    return path
end

local function rows_where(x, is_wanted)
    local rows = {}
    for i = 1, #x do
        rows[#rows + 1] = is_wanted(x:row(i)) and i or nil
    end
    return rows
end

tap.test("a failure code is named by its lines, and --missing leaves those runs out", function()
    local x = warned.lhs(2, 60, 1)
    table_of("code.csv", x, function(p) return p[2] > 0.75 and -1 or 1340 + 60 * p[1] + 10 * p[2] end)
    local result, failed = warned.json("surro fit code.csv"), rows_where(x, function(p) return p[2] > 0.75 end)
    local warning = warned.of(result, "suspect_runs")
    tap.near({ warning.runs, warning.lines[1], warning.value, result.runs }, { failed, failed[1] + 1, -1, 60 }, 0)
    tap.contains(warning.message, "--missing -1", "lines " .. failed[1] + 1)
    tap.contains(system.output("surro fit code.csv"), "cannot tell for sure which inputs matter")
    result = warned.json("surro fit code.csv --missing -1")
    tap.near({ result.first.x1, result.runs }, { 0.98, 45 }, 0.01)
    tap.contains(warned.of(result, "failed_runs").message, "15 of 60")
end)

tap.test("a code is found however near the true values it lies, but a plateau is none", function()
    for seed = 1, 5 do
        local x = warned.lhs(5, 100, seed)
        local coded = warned.fit(function(p) return p[1] + p[4] > 1.5 and -1 or friedman.f(p) end, x, nil, "pce")
        tap.equal(warned.of(coded, "suspect_runs").value, -1)
        tap.notes = {}
        warned.fit(function(p) return math.max(0, friedman.f(p) - 12) end, x, nil, "pce")
        tap.equal(#tap.notes, 0)
    end
end)

tap.test("one wild output or input is named, and stays", function()
    local x, y = runs.of(friedman, 100, 1)
    for _, wild in ipairs { -9999, 1e30 } do
        for _, column in ipairs { 2, 6 } do
            local all = x:join(surro.matrix(y, { "y" }))
            surro.matrix(runs.matrix(100, 6, function(i, j)
                return i == 37 and j == column and wild or all:get(i, j)
            end), all.names):write("wild.csv")
            local result = warned.json("surro fit wild.csv")
            local warning = warned.of(result, "suspect_runs")
            tap.near({ warning.runs, warning.lines, result.runs }, { 37, 38, 100 }, 0)
            tap.contains(warning.message, "line 38", all.names[column])
            result = warned.json("surro fit wild.csv --missing " .. wild)
            tap.near({ result.runs, result.first.x4 }, { 99, 0.35 }, 0.02)
        end
    end
end)

tap.test("so is a value within the range that the other runs contradict", function()
    local x, y = runs.of(friedman, 100, 2)
    local values = y:column(1)
    local row = rows_where(y, function(v) return v[1] > 21 end)[1]
    values[row] = values[row] / 10
    tap.near(warned.of(surro.fit(x, values), "suspect_runs").runs, { row }, 0)
end)

tap.test("a heavy tail has no wild values", function()
    for seed = 1, 30 do
        local x = surro.design({ { "lognormal", log_mean = 0, log_sd = 2 } }, { "random", n = 40, seed = seed })
        surro.fit(x, x, { "pce", degree = 1 }, { { "lognormal", log_mean = 0, log_sd = 2 } })
    end
    tap.equal(table.concat(tap.notes), "")
end)

tap.test("missing values are numbers in any spelling, or words", function()
    system.write("words.csv", "a,b,y\n-1,0,FAILED\n0,1,2\n1,-1,-1.0\n-1,1,diverged\n1,1,3\n0,-1,4\n-1,-1,5\n1,0,7\n")
    local read = surro.read("words.csv", { missing = { "failed", "diverged", -1 } })
    tap.equal(#rows_where(read, function(row) return row[3] ~= row[3] end), 3)
    local result, err = warned.json("surro fit words.csv --missing FAILED,diverged --missing -1")
    tap.equal(result.runs, 5) -- the inputs of -1 are true values
    tap.contains(err, "lines 2, 4, 5")
    tap.contains(system.run("surro fit words.csv").err, "is not a number", "--missing")
end)

tap.test("a missing value that marks nothing gets a note, as does a failure without a point", function()
    system.write("comma.csv",
        "a;y;state\n0,1;-999,5;lost\n0,2;2;ok\n0,4;3;ok\n0,5;4,5;ok\n0,7;6;ok\n0,9;7;ok\nX;X;ok\n")
    local result, err = warned.json("surro fit comma.csv --missing -999.5,X")
    tap.equal(result.runs, 5)
    tap.contains(err, "on lines 2, 8", "1 run failed with inputs missing too")
    assert(not err:find("matches no"), err)
    tap.contains(select(2, warned.json("surro fit comma.csv --missing -999,5,X,lost")), "--missing -999 matches no",
        "--missing 5 matches no", "decimals with a point", "'lost' is declared as missing, but matches no cell")
    local y = surro.read("comma.csv", { only = "y", missing = { -999.5, "-999,5", "x", 8 } }):get(1, 1)
    tap.equal(y ~= y and #tap.notes, 1)
    tap.noted("'8' is declared as missing")
    tap.equal(surro.code(tap.notes[1]), "option_ignored")
end)

tap.test("a row of empty cells gets a note, unless it only trails the table", function()
    tap.equal(#surro.read(system.write("empty.csv", "a,y\n0.5,2\n\n0.7,3\n,\n")), 2)
    tap.equal(#tap.notes, 0)
    tap.equal(#surro.read(system.write("empty.csv", "a,y\n0.5,2\n,\n0.7,3\n")), 2)
    tap.noted("line 3 has only empty cells")
end)

local function fails_at(p)
    return p[1] / p[2] > 1.5
end

local function fragile(p)
    return fails_at(p) and 0 / 0 or math.sin(4 * p[1]) + p[2] * p[3]
end

tap.test("designs avoid the region where runs failed", function()
    for _, design in ipairs { "variance", "lhs", "sobol", "farthest", "imse" } do
        local x, lost = warned.lhs(3, 30, 1), 0
        for round = 1, 3 do
            local model = surro.fit(x, surro.evaluate(fragile, x), "kriging", warned.uniform(3), { failed = true })
            local more = surro.extend(model.inputs, x, { design, n = 10, seed = round }, model)
            tap.equal(#more, 10)
            x, lost = x:append(more), lost + #rows_where(more, fails_at)
        end
        tap.between(lost, 0, 5, design) -- a third of the space fails
    end
end)

tap.test("failed runs are saved, and show in extend, predict and the verdict", function()
    table_of("fragile.csv", warned.lhs(3, 50, 2), fragile)
    system.output("surro fit fragile.csv -o fragile.json && surro extend fragile.json -n 10 -o more.csv")
    tap.between(#rows_where(surro.read("more.csv"), fails_at), 0, 2)
    local model = surro.load("fragile.json")
    tap.equal(#model.x + #model.failed, 50)
    tap.contains(warned.verdict(model), 'doubtful"', "failed_runs")
    tap.notes = {}
    model:predict { { 0.2, 0.8, 0.5 } }
    tap.equal(#tap.notes, 0)
    model:predict { { 0.8, 0.25, 0.5 }, { 0.2, 0.8, 0.5 } }
    tap.noted("1 of 2 points lie where runs have failed")
    tap.equal(surro.code(tap.notes[#tap.notes]), "failed_runs")
end)

tap.test("failures at an edge are said to be outside the results, unless the ranges are declared", function()
    local x = warned.lhs(2, 40, 1)
    local y = surro.evaluate(function(p) return p[2] > 0.75 and 0 / 0 or p[1] + p[2] end, x)
    local function message(laws)
        return warned.of(surro.fit(x, y, "pce", laws, { failed = true }), "failed_runs").message
    end
    tap.contains(message(nil), "10 of 40", "leave out the failures beyond its range of", "'x2'")
    tap.contains(message(warned.uniform(2)), "take in that region")
end)

tap.test("failures that strike at random close no region", function()
    local x = warned.lhs(2, 80, 3)
    local y = runs.array(80, function(i) return i % 10 == 0 and 0 / 0 or x:get(i, 1) end)
    local model = surro.fit(x, y, "pce", warned.uniform(2), { failed = true })
    tap.notes = {}
    model:predict(warned.lhs(2, 1000, 4))
    tap.between(tonumber(tap.notes[1]:match("^%d+")), 1, 80)
end)

tap.test("an input that is not uniform, with nothing declared, is named", function()
    local laws = { { "lognormal", log_mean = 0, log_sd = 0.7 }, { "uniform", min = 0, max = 5 } }
    local function sum(p) return p[1] + p[2] end
    for seed = 1, 5 do
        table_of("skewed.csv", surro.design(laws, { "random", n = 50, seed = seed }), sum)
        local warning = warned.of(warned.json("surro fit skewed.csv"), "distribution_mismatch")
        tap.equal(table.concat(warning.inputs), "x1")
        tap.contains(warning.message, "'x1'", "--inputs")
    end
    local x = surro.design(laws, { "lhs", n = 50, seed = 1 })
    tap.equal(#warned.fit(sum, x, laws).warnings, 0)
    local switched = runs.matrix(50, 2, function(i, k) return k == 1 and i % 2 or x:get(i, 2) end)
    tap.equal(warned.of(warned.fit(sum, switched), "distribution_mismatch").inputs[1], "x1")
    tap.noted("only two values of 'x1'")
end)

tap.test("correlated inputs are dependent", function()
    for seed = 1, 5 do
        local z = surro.design({ "normal", "normal", "normal" }, { "random", n = 40, seed = seed })
        local x = runs.matrix(40, 3, function(i, k)
            return k == 2 and 0.8 * z:get(i, 1) + 0.6 * z:get(i, 2) or z:get(i, k)
        end)
        local model = warned.fit(function(p) return p[1] - p[2] + p[3] end, x, { "normal", "normal", "normal" })
        tap.equal(warned.of(model, "dependent_inputs").inputs[1], "x2")
        tap.contains(tostring(model:sobol()), "dependent_inputs")
        assert(not warned.find(model.warnings, "output_as_input"))
    end
end)

tap.test("an output among the inputs is found, and an input that dominates is not", function()
    local x = surro.matrix(warned.lhs(2, 40, 1), { "a", "b" })
    for _, lift in ipairs { function(p) return p[1] + p[2] ^ 2 end,
        function(p) return math.sin(6 * p[1] * p[2]) end } do
        table_of("wing.csv", x, function(p) return lift(p), 2 * lift(p) + 0.05 * p[1] end, { "lift", "drag" })
        local result = warned.json("surro fit wing.csv --output lift")
        tap.contains(warned.of(result, "output_as_input").message, "--ignore drag")
        assert(not system.output("surro fit wing.csv --output lift"):find("that matters is drag"))
    end
    tap.equal(#warned.fit(function(p) return 20 * p[1] + p[2] end, x).warnings, 0)
end)

tap.done()
