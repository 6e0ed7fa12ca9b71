local core = require "surro.core"
local system = require "support.system"
local tap = require "support.tap"

local output = system.output

local function json(command)
    return core.from_json((output(command)))
end

local function table_of(command)
    return surro.read(system.write("printed.csv", (output(command))))
end

system.write("inputs.lua", [[return {
    { "uniform", min = 0, max = math.pi, name = "a" }, { "normal", mean = 5, sd = 2, name = "b" } }]])
local design = table_of("surro design inputs.lua -n 30 --seed 4")
local runs = design:join(surro.evaluate(function(x) return { u = math.sin(x.a), v = x.a + 10 * x.b } end, design))
runs:write("runs.csv")

tap.test("design follows its flags", function()
    tap.near(design, surro.design(dofile("inputs.lua"), { "lhs", n = 30, seed = 4 }), 0)
    output([[surro design - -n 2 --method '{ "sobol", scramble = false, skip = 1 }' -o d.csv < inputs.lua]])
    tap.near(surro.read("d.csv"):row(1), { math.pi / 2, 5 }, 0)
end)

tap.test("fit takes the last column, and prints the model, its error and the indices", function()
    tap.contains(output("surro fit runs.csv --ignore u -o one.json"), "v, from 30 runs of 2 inputs",
        "uniform over its observed range", "Q²", "by cross-validation", "auto: pce", "Candidates",
        "The input that matters is b.")
end)

tap.test("fit takes several outputs, declared inputs, a method and standard input", function()
    local result = json("surro fit - --output u,v --inputs inputs.lua --method pck --json -o two.json < runs.csv")
    tap.near({ result.first.u.a, result.first.v.b, result.q2.v }, { 1, 400 / (400 + math.pi ^ 2 / 12), 1 }, 1e-3)
end)

tap.test("predict gives the inputs, the predictions and their variances, whatever else the file has", function()
    tap.near(table_of("surro predict two.json runs.csv"), runs, 1e-6)
    system.write("points.csv", "label,b,a\nfirst try,5,1\n")
    local result = table_of("surro predict two.json points.csv --variance")
    tap.equal(table.concat(result.names, " "), "a b u v u_variance v_variance")
    tap.near(result, { 1, 5, math.sin(1), 51, 0, 0 }, 1e-5)
end)

tap.test("tables without a header work in order", function()
    output("tail -n +2 runs.csv | cut -d, -f1,2,4 > bare.csv; surro fit bare.csv --inputs inputs.lua -o bare.json")
    tap.near(table_of("surro predict bare.json bare.csv"):column("y"), runs:column("v"), 1e-6)
    output("tail -n +2 runs.csv | surro fit - --ignore x3 --inputs inputs.lua --method pce")
    tap.contains(select(2, output("surro predict bare.json bare.csv")), "no header, so its columns are taken as a, b")
    tap.near(json("surro validate bare.json bare.csv --json").rel_mse, 0, 1e-12)
end)

tap.test("validate gives the library's figures: a number for one output, a map for several", function()
    local model = surro.load("two.json")
    tap.near(json("surro validate two.json --json --folds 5").rel_mse.u, model:validate { folds = 5 }.rel_mse, 0)
    system.write("test.csv", "v,a,b\n52,1,5\n61,2,6\n")
    tap.near(json("surro validate one.json test.csv --json").rel_mse, 1 / 4.5 ^ 2, 1e-9)
    tap.contains(output("surro validate one.json test.csv"), "v: Q² = 0.951 [-1.21, 0.9946] on 2 runs")
    tap.contains(output("head -2 test.csv | surro validate one.json -"), "v: RMSE 1 on 1 run")
end)

tap.test("sobol prints each output, as text or JSON", function()
    tap.contains(output("surro sobol two.json"), "u: mean 0.63", "v: mean 51.57")
    local result = json("surro sobol two.json --output v --method monte_carlo --json")
    tap.between(result.total.b, result.total_interval.b[1], result.total_interval.b[2])
end)

tap.test("failed runs are left out, by their lines", function()
    system.write("gaps.csv", "# runs\nx,y\n1,1\n2,\n3,9\n4,nan\n5,25\n6,inf\n7,49\n8,64\n")
    local out, err = output("surro fit gaps.csv")
    tap.contains(out, "from 5 runs")
    tap.contains(err, "left out 3 runs", "lines 4, 6, 8")
end)

tap.test("a constant output is reported as such", function()
    tap.contains(output("printf 'x,y\n1,2\n2,2\n3,2\n4,2\n' | surro fit -"), "no variance to share out")
    tap.contains(json("printf 'x,y\n1,2\n2,2\n3,2\n4,2\n' | surro fit - --json -o flat.json").note, "no variance")
    tap.contains(json("surro sobol flat.json --json").note, "no variance")
end)

tap.test("plugins and help", function()
    tap.contains(output("surro plugins kernel"), "matern", "gaussian")
    tap.contains(output("surro help"), "surro fit RUNS")
    tap.contains(output("surro help pck"), "path | validated; default: optimal")
    tap.contains(output("surro fit --help"), "--output COLS")
end)

system.write("ragged.csv", "a,b,y\n1,2,3\n4,5\n")
system.write("word.csv", "a,b,y\n1,2,3\n4,five,6\n")
system.write("few.csv", "a,y\n1,2\n2,3\n")
system.write("three.csv", "a,y\n1,2\n2,3\n3,5\n")
system.write("hole.csv", "a,b,y\n1,2,3\n4,,6\n")
system.write("cut.json", system.read("one.json"):sub(1, 700))
system.write("reach.lua", "return { os.execute('touch reached') }")
system.write("endless.lua", "while true do end")

for _, case in ipairs {
    { 1, "fit ragged.csv", "ragged.csv: line 3 has 2 values, but the header has 3" },
    { 1, "fit word.csv", "word.csv: line 3, column 2 (b): 'five' is not a number" },
    { 1, "fit hole.csv", "hole.csv: line 3: the input 'b' is missing" },
    { 1, "fit runs.csv --output w", "runs.csv: unknown column 'w'; the choices are a, b, u, v" },
    { 1, "fit runs.csv --ignore w", "runs.csv: unknown column 'w'" },
    { 1, "fit few.csv", "few.csv: too few runs: 2 distinct points" },
    { 1, "fit three.csv", "three.csv: too few runs: 3 distinct points, and cross-validation needs 4" },
    { 1, "fit nowhere.csv", "cannot read nowhere.csv: No such file or directory" },
    { 1, "fit runs.csv --inputs reach.lua", "reach.lua:1: 'os' is not defined" },
    { 1, "design endless.lua -n 3", "it does not end" },
    { 1, "predict cut.json runs.csv", "cut.json: the model file is damaged or cut off: line 1, column 700" },
    { 1, "predict one.json few.csv", "few.csv: no column named 'b' among a, y" },
    { 2, "fit runs.csv --method krigging", "unknown model 'krigging'; did you mean 'kriging'?" },
    { 2, [[fit runs.csv --method '{ "pck", kernal = "gaussian" }']], "unknown option 'kernal'; did you mean" },
    { 2, [[fit runs.csv --method '{ "pck", kernel = gaussian }']], "a word needs quotes" },
    { 2, "fit runs.csv --outptu v", "unknown flag '--outptu'; did you mean '--output'?" },
    { 2, "fit", "RUNS is missing; usage: surro fit RUNS" },
    { 2, "design inputs.lua", "-n N is missing" },
    { 2, "design inputs.lua -n 2.5", "-n must be a whole number from 1 up, not '2.5'" },
    { 2, "predict one.json ./precious", "would overwrite a file that this command reads" },
    { 2, "fit - < precious", "would overwrite a file that this command reads" },
    { 2, "fit runs.csv --output u --ignore u", "'u' is both an output and ignored" },
    { 2, "fti runs.csv", "unknown command 'fti'; did you mean 'fit'?" },
} do
    tap.test("one line, status " .. case[1] .. " and nothing lost: " .. case[2], function()
        system.write("precious", "as it was")
        local result = system.run("surro " .. case[2] .. " -o precious")
        tap.contains(result.err, case[3])
        assert(result.err:find("^surro: [^\n]*\n$"), result.err)
        tap.equal(result.status .. result.out .. system.read("precious"), case[1] .. "as it was")
        tap.equal(system.read("reached"), nil)
    end)
end

tap.test("output that cannot be written is a failure", function()
    tap.equal(system.run("surro predict one.json runs.csv > /dev/full").status, 1)
    tap.equal(system.run("surro sobol one.json > /dev/full").status, 1)
end)

tap.test("every command reads a table as a spreadsheet saved it", function()
    local clean, saved, bare = { "a,b,y" }, { "\239\187\191Study 4;;;;", "Run;Label;A;B;Y", ";;m;kg;s" }, {}
    for i = 1, 12 do
        local row = ("%.2f,%.2f,%.2f"):format(math.sin(i), math.cos(3 * i), math.sin(i) ^ 2 + math.cos(3 * i))
        clean[i + 1], saved[i + 3] = row, ("%d;case %d;%s"):format(i, i, (row:gsub(".", { [","] = ";", ["."] = "," })))
        bare[i] = i .. "," .. row
    end
    system.write("clean.csv", table.concat(clean, "\n"))
    system.write("saved.csv", table.concat(saved, "\r\n"))
    system.write("ab.lua", 'return { { "normal", name = "a" }, { "normal", name = "b" } }')
    for _, command in ipairs { "fit %s --method pce --inputs ab.lua --output y -o ab.json", "predict ab.json %s",
        "validate ab.json %s", "run %s --command 'echo {{a}} {{b}} {{y}}'; rm -r runs" } do
        tap.equal(system.output("surro " .. command:format("saved.csv")),
            system.output("surro " .. command:format("clean.csv")))
    end
    tap.contains(system.output("surro fit saved.csv --method pce --keep run"), "of 3 inputs")
    local out, err = system.output("surro fit - --method pce < " .. system.write("bare.csv", table.concat(bare, "\n")))
    tap.contains(out .. err, "of 2 inputs", "column 1 (x1) only numbers the runs")
    system.write("doubt.csv", "a;b\n1,234;1\n")
    tap.contains(system.run("surro predict ab.json doubt.csv").err, "--decimal")
    tap.contains(system.output("surro predict ab.json doubt.csv --decimal , --separator semicolon"), "\n1.234,1,")
end)

tap.test("every command finds an output in another letter case, and messages name the flag or the command", function()
    for _, command in ipairs { "validate", "sobol", "export", "report" } do
        output("surro " .. command .. " one.json --output V")
    end
    tap.contains(system.run("surro validate one.json --metric '{ ks }'").err, "--metric:1: 'ks' is not defined")
    tap.equal(output("surro --complete validate --metric max"), "max_error\n")
    tap.contains(system.run("surro help new-plugn").err, "did you mean 'new-plugin'?")
end)

tap.done()
