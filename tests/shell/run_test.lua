-- surro run: from a design to a table, with failures, changes and damage on the way.
local system = require "support.system"
local tap = require "support.tap"

local function design(name, count)
    system.output(("(echo a; seq %d) > %s"):format(count, name))
    return name
end

local function calls(dir)
    return (system.output(("sort -n %s/calls"):format(system.quote(dir))):gsub("\n", " "))
end

local function run(path, dir, command, flags)
    return system.run(("surro run %s --dir %s --command %s %s"):format(path, system.quote(dir),
        system.quote("echo {{a}} >> ../calls; " .. command), flags or ""))
end

tap.test("the table has the design's order and goes straight into fit", function()
    system.write("in.lua", 'return { { "uniform", name = "x" }, { "uniform", name = "y" } }')
    local out = system.output([[surro design in.lua -n 20 | surro run - -j 4 \
        --command 'sleep 0.0$(({{run}} % 3)); test {{run}} != 7 && awk "BEGIN { print 3 * {{x}} }"' > runs.csv
        surro fit runs.csv --method pce]])
    tap.contains(out, "The input that matters is x.")
    local runs = surro.read("runs.csv")
    tap.equal(table.concat(runs.names, " "), "x y y_output")
    tap.near(runs:get(20, 3), 3 * runs:get(20, 1), 1e-5)
end)

tap.test("a failed run keeps its logs, is listed, and is tried again only on request", function()
    local command = "test {{a}} != 2 -o -e ../mended || { echo diverged >&2; exit 3; }; echo {{a}} 0"
    local dir = [[it's "a" b]]
    for _ = 1, 2 do
        local result = run(design("three", 3), dir, command, "--output p,q")
        tap.equal(result.status, 1)
        tap.equal(result.out, "a,p,q\n1,1,0\n2,,\n3,3,0\n")
        tap.contains(result.err, "run 2 failed", "exit status 3: diverged", "1 of 3 runs failed")
    end
    system.write(dir .. "/mended", "")
    tap.equal(run("three", dir, command, "--retry-failed").status, 0)
    tap.equal(calls(dir), "1 2 2 3 ")
    tap.equal(system.read(dir .. "/run-000002.old-1/surro.err"), "diverged\n")
end)

tap.test("retries are counted across restarts", function()
    for _ = 1, 2 do
        tap.equal(run(design("one", 1), "retries", "kill -SEGV $$", "--retries 2").status, 1)
    end
    tap.equal(calls("retries"), "1 1 1 ")
    tap.contains(run("one", "retries", "kill -SEGV $$").err, "exit status 139 (Segmentation fault)")
end)

tap.test("many failures are all listed", function()
    tap.contains(run(design("many", 14), "many.d", "exit 1").err, "run 10 failed", "runs 11, 12, 13, 14 failed: exit")
end)

tap.test("a longer design runs only its new rows", function()
    run(design("three", 3), "longer", "echo {{run}}")
    tap.equal(run(design("five", 5), "longer", "echo {{run}}").out, "a,y\n1,1\n2,2\n3,3\n4,4\n5,5\n")
    tap.equal(calls("longer"), "1 2 3 4 5 ")
end)

tap.test("a changed command or template is refused, unless the user goes on", function()
    system.write("deck", "test {{a}} = 1 && echo 10")
    run(design("two", 2), "changed", "sh deck", "--template deck")
    tap.contains(run("two", "changed", "sh ./deck", "--template deck").err, "the command was: ", "--accept-changes")
    system.write("deck", "echo 20")
    tap.contains(run("two", "changed", "sh deck", "--template deck").err, "template deck has changed")
    tap.equal(calls("changed"), "1 2 ")
    tap.equal(run("two", "changed", "sh deck", "--template deck --accept-changes").out, "a,y\n1,10\n2,20\n")
    tap.equal(run("two", "changed", "sh deck", "--template deck -j2").status, 0)
end)

tap.test("a file that the command expects in the user's folder gets advice that works", function()
    system.write("solver.sh", "echo $1")
    tap.contains(run("one", "advice", "sh solver.sh {{a}}").err, '"$SURRO_ORIGIN/solver.sh"')
    tap.equal(run("one", "advice", 'sh "$SURRO_ORIGIN/solver.sh" {{a}}', "--accept-changes").status, 0)
end)

tap.test("--seeds makes the table that --seed-column reads, and --parse takes a script", function()
    system.write("parse.lua", "return function(text) return { load = #text } end")
    local result = run("two", "seeds", "seq $(({{a}} + {{seed}}))", "--seeds 2 --parse parse.lua")
    tap.equal(result.out, "a,seed,load\n1,1,4\n1,2,6\n2,1,6\n2,2,8\n")
end)

tap.test("a journal cut off anywhere loses no run", function()
    local whole = run(design("three", 3), "cut", "echo {{a}}").out
    local journal = system.read("cut/journal.jsonl")
    for length = journal:find('"started"[^\n]*%[3%]}\n') + 30, #journal, 41 do
        system.write("cut/journal.jsonl", journal:sub(1, length))
        tap.equal(run("three", "cut", "echo {{a}}").out, whole)
    end
    system.write("cut/journal.jsonl", (journal:gsub('"ended"', "\0\0\0", 1)))
    tap.contains(run("three", "cut", "echo {{a}}").err, "is damaged: skipped line 5")
    tap.equal(calls("cut"), "1 2 3 ")
end)

tap.test("a journal of a later version, or another file of that name, is refused and left alone", function()
    local later = '{"format": "surro-journal", "version": 2}\n'
    for text, message in pairs { [later] = "has version 2", mine = "not a journal" } do
        system.output("mkdir -p foreign")
        system.write("foreign/journal.jsonl", text)
        tap.contains(run("one", "foreign", "echo 1").err, message)
        tap.equal(system.read("foreign/journal.jsonl"), text)
    end
end)

tap.test("wrong usage", function()
    for flags, message in pairs {
        ["--timeout soon"] = "number of seconds",
        ["--timeout -1"] = "'timeout' must be",
        ["--runner lokal"] = "did you mean 'local'",
        ["--template deck -o deck"] = "would overwrite",
    } do
        local result = run("one", "usage", "echo 1", flags)
        tap.equal(result.status, 2)
        tap.contains(result.err, message)
    end
    tap.contains(run(system.write("gap", "a,b\n1,2\n,3\n"), "usage", "echo 1").err, "line 3: the input 'a' is missing")
end)

tap.done()
