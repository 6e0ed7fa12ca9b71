-- surro.simulator: placeholders, outputs, failures, and its place wherever a function goes.
local system = require "support.system"
local tap = require "support.tap"

local count = 0
local function simulator(options)
    count = count + 1
    options.dir = options.dir or "runs" .. count
    return surro.simulator(options)
end

local function calls(dir)
    return select(2, (system.read(dir .. "/calls") or ""):gsub("\n", ""))
end

local function printed(text)
    local program = simulator { command = "cat out # {{x1}}", templates = system.write("out", text) }
    local y = surro.evaluate(program, { 1 })
    return program.failures[1] and program.failures[1].cause or y:row(1)
end

tap.test("values reach the program to the last bit, and come back so", function()
    math.randomseed(1)
    local values = { 0.1, -1 / 3, 1e-310, 1.7976931348623157e308, 2 ^ 53, 3, 1e20 }
    for i = #values + 1, 30 do
        values[i] = (math.random() - 0.5) * 10 ^ math.random(-30, 30)
    end
    tap.near(surro.evaluate(simulator { command = "echo {{x1}}", jobs = 3 }, values), values, 0)
end)

tap.test("templates are filled in, keep their names and may be programs", function()
    system.output([[mkdir -p in; printf '#!/bin/sh\necho {{ run }} {{seed}}\n' > in/go; chmod +x in/go]])
    system.write("in/deck", "w={{{wall width}}} {{!kept}} 100%\r\n")
    system.write("in/mesh", "\0{{nothing}}")
    local program = simulator { command = "./go", templates = { "in/go", "in/deck", "in/mesh" }, dir = "a/b" }
    tap.near(surro.evaluate(program, surro.matrix({ 4, 0.5 }, { "wall width" })), { 1, 1, 2, 2 }, 0)
    tap.equal(system.read("a/b/run-000002/deck"), "w={0.5} {{kept}} 100%\r\n")
    tap.equal(system.read("a/b/run-000002/mesh"), "\0{{nothing}}")
end)

tap.test("mistakes are refused before anything starts", function()
    local function refused(part, options, x, names)
        options.dir = "never"
        tap.fails(part, function() surro.evaluate(surro.simulator(options), x or { { width = 1 } }, names) end)
    end
    refused("the command: unknown placeholder 'widht'; did you mean 'width'?", { command = "echo {{widht}}" })
    refused("deck, line 2: unknown placeholder 'b'", { command = "true", templates = system.write("deck", "\n{{b}}") })
    refused("{{width} lacks its second brace", { command = "echo {{width} 1" })
    refused("cannot read missing", { command = "true", templates = "missing" })
    refused("two templates are called 'deck'", { command = "true", templates = { "deck", "./deck" } })
    refused("UTF-16", { command = "true", templates = system.write("wide", "\255\254{\0{\0a\0}\0}\0") })
    refused("row 2 of the design: 'x1' is missing", { command = "echo {{x1}}" }, { 1, 0 / 0 })
    refused("no {{seed}}", { command = "echo {{width}}" }, nil, { seeds = 2 })
    refused("'jobs' must be", { command = "true", jobs = 0 })
    refused("inside each run's folder", { command = "true", output_file = "/tmp/out" })
    refused("a template too", { command = "true", templates = "deck", output_file = "deck" })
    refused("'command' is required", {})
    tap.equal(system.run("test -e never").status, 1)
end)

tap.test("the outputs are the numbers on the last line that is not blank", function()
    tap.near(printed "step 1\n1 -2.5e3\t+.5\r\n \n\n", { 1, -2500, 0.5 }, 0)
    tap.near(printed "x1 = 3, v(out)=4;", { 3, 4 }, 0)
    tap.near(printed '{"a": [1.5D+03, 0.1-101]}', { 1500, 1e-102 }, 0)
    tap.near(printed "10%\r20%\r7", { 7 }, 0)
    tap.equal(#printed(("noise 1\n"):rep(9000) .. ("1.5 "):rep(5000) .. ("\n"):rep(9000)), 5000)
    tap.contains(printed "1\ndone\n", "no number on the last line of standard output: done")
    tap.near(printed "\27[1;32m−1.5\27[0m 2", { -1.5, 2 }, 0)
    for _, word in ipairs { "3mm", "0x10", "1.5E+00-2.5E+00", "1.#INF", "********" } do
        tap.contains(printed("7 " .. word), ("'%s' is not a plain number"):format(word))
    end
    tap.contains(printed "1 -NaN", "not finite")
    tap.contains(printed "1e999", "not finite")
    tap.contains(printed "\n", "standard output is empty")
    tap.contains(printed "\255\7!", "? !")
end)

tap.test("a run that gives other numbers or words than most is pointed out", function()
    local program = simulator { command = "case {{x1}} in 1) echo 1;; 2) echo stopped 1 2;; *) echo 3 4;; esac" }
    tap.near(surro.evaluate(program, { 1, 2, 3, 4 }):row(4), { 3, 4 }, 0)
    tap.equal(program.failures[1].cause, "it gave 1 number, not 2")
    tap.noted("check run 2: the numbers came with other words (stopped)")
    local first, second = program { 1 }
    assert(first ~= first and second ~= second and program.failures[1], "alone, it passes")
end)

tap.test("the wrong number of outputs is retried, unless the names may be to blame", function()
    local command = "echo >> ../calls; test {{x1}} != 3 -o -e ../seen || { touch ../seen; echo 1; exit; }; echo 1 2"
    local y = surro.evaluate(simulator { command = command, retries = 1, dir = "count" }, { 1, 2, 3 })
    tap.near(y:row(3), { 1, 2 }, 0)
    surro.evaluate(simulator { command = command, retries = 5, dir = "count", outputs = "y" }, { 1, 2, 3 })
    tap.noted("names of the outputs (y)")
    tap.equal(calls("count"), 4)
    tap.near(surro.evaluate(simulator { command = "echo {{x1}}", dir = "count", outputs = "y", accept_changes = true },
        { 1, 2, 3 }), { 1, 2, 3 }, 0)
end)

tap.test("outputs from a file, with names", function()
    local program = simulator { command = "echo 9; test {{x1}} = 2 || echo {{x1}} 5 > r", output_file = "r",
        outputs = { "lift", "drag" } }
    local y = surro.evaluate(program, { 1, 2 })
    tap.equal(y:get(1, "drag"), 5)
    tap.equal(program.failures[1].cause, "it wrote no r")
    tap.equal(surro.evaluate(program, { 1 }, { "a", "b" }).names[2], "b")
end)

tap.test("a mended parse function reads the old runs again, and runs nothing", function()
    local function with(parse, accept)
        local program = surro.simulator { command = "echo >> ../calls; echo peak {{x1}}; echo end", dir = "parsed",
            parse = parse, accept_changes = accept }
        return surro.evaluate(program, { 3, 4 }), program
    end
    tap.contains(select(2, with(function() error("typo") end)).failures[2].cause, "parse raised", "typo")
    for factor = 1, 2 do -- the same code, with another upvalue
        tap.near(with(function(text) return factor * text:match("peak (%S+)") end), { 3 * factor, 4 * factor }, 0)
    end
    local y = with(function(_, run) return { twice = 2 * run.x.x1, number = run.run } end)
    tap.near(y:select { "twice", "number" }, { 6, 1, 8, 2 }, 0)
    system.output("rm -r parsed/run-000001")
    tap.fails("give accept_changes = true", with, function() end)
    tap.equal(with(function() return { twice = 0, number = 0 } end):get(1, "twice"), 6)
    tap.equal(calls("parsed"), 2)
end)

tap.test("runs are known by their points, in any order of rows and columns", function()
    local program = simulator { command = "echo >> ../calls; echo {{run}} {{a}} {{b}}", dir = "known" }
    surro.evaluate(program, surro.matrix({ { 1, 2 }, { 3, 4 }, { 1, 2 } }, { "a", "b" }))
    local y = surro.evaluate(program, surro.matrix({ { 6, 5 }, { 2, 1 }, { 4, 3 }, { 2, 1 } }, { "b", "a" }))
    tap.near(y, { 4, 5, 6, 1, 1, 2, 2, 3, 4, 3, 1, 2 }, 0)
    tap.near({ program { a = 3, b = 4 } }, { 2, 3, 4 }, 0)
    tap.equal(calls("known"), 4)
    tap.fails("have the inputs a, b, not a, b, c", surro.evaluate, program, { { a = 1, b = 2, c = 3 } })
end)

tap.test("two simulators take turns in a folder, and one starts afresh when it is removed", function()
    local options = { command = "echo >> ../calls; echo {{x1}}", dir = "turns" }
    local one, other = surro.simulator(options), surro.simulator(options)
    tap.near({ one { 1 }, other { 2 }, one { 2 }, other { 1 }, calls("turns") }, { 1, 2, 2, 1, 2 }, 0)
    system.output("rm -r turns")
    tap.near({ one { 2 }, calls("turns") }, { 2, 1 }, 0)
end)

tap.test("common seeds give the table that a function gives", function()
    local program = simulator { command = "echo $(({{x1}} * 100 + {{seed}} % 10))", jobs = 2 }
    local options = { "load", seeds = { 7, math.maxinteger - 4 } }
    local y = surro.evaluate(program, { 1, 2, 3 }, options)
    local expected = surro.evaluate(function(x, seed) return x[1] * 100 + seed % 10 end, { 1, 2, 3 }, options)
    tap.near(y, expected, 0)
    tap.equal(table.concat(y.names), table.concat(expected.names))
    tap.equal(program({ 5 }, 9), 509)
end)

tap.test("the enrichment loop takes a simulator, and costs no run the second time", function()
    local function enrich(f)
        return surro.enrich { inputs = { "uniform", "uniform" }, f = f, budget = 16, model = "kriging",
            design = { "lhs", n = 10, seed = 1 }, extend = { "variance", n = 3 } }
    end
    local options = { command = [[echo >> ../calls; awk 'BEGIN { printf "%.17g", {{x1}} * {{x1}} + {{x2}} }']],
        dir = "loop", jobs = 2 }
    local result = enrich(surro.simulator(options))
    tap.near(result.y, enrich(function(x) return x[1] * x[1] + x[2] end).y, 1e-15)
    tap.near(enrich(surro.simulator(options)).y, result.y, 0)
    tap.equal(calls("loop"), 16)
    tap.fails("unknown placeholder", enrich, simulator { command = "echo {{x3}}" })
end)

tap.test("a study takes a simulator", function()
    local study = surro.study { case = { inputs = { "uniform" }, f = simulator { command = "echo {{x1}}" } },
        sizes = { 5 }, methods = { "pce" }, replications = 1, test_size = 5 }
    tap.near(study.results[1].errors, { 0 }, 1e-20)
end)

tap.test("a journal of version 1 opens whole", function()
    system.output(("mkdir old; cp %s/tests/fixtures/journals/v1.jsonl old/journal.jsonl"):format(
        system.quote(system.source)))
    local program = surro.simulator { command = "sh model {{run}}", dir = "old",
        templates = system.write("model", "test {{a}} = 2 && exit 1; echo sum = {{a}} {{b}} {{seed}}\n") }
    local x = surro.matrix({ { 0.1, 5 }, { 2, 6 }, { 0.1, 5 } }, { "a", "b" })
    tap.near(surro.evaluate(program, x):rows { 1, 3 }, { 0.1, 5, 1, 0.1, 5, 3 }, 0)
    tap.equal(program.failures[1].cause, "exit status 1")
    tap.near({ program({ a = 1, b = 1 }, 8) }, { 1, 1, 8 }, 0)
    tap.equal(system.output("ls old"), "journal.jsonl\n")
end)

tap.done()
