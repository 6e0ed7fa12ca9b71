-- The local runner and the journal, with a driver that is stopped at awkward moments.
local system = require "support.system"
local tap = require "support.tap"

system.output("(echo a; seq 6) > six.csv; (echo a; seq 60) > sixty.csv")

-- In sh: `await CONDITION`, and `is_gone FILE` for the process ids in a file.
local HELPERS = [[
await() { for _ in $(seq 1500); do eval "$1" && return; sleep 0.02; done; echo "never: $1" >&2; exit 9; }
is_gone() { for pid in $(cat "$1"); do ! grep -qs '^State:.[RSD]' /proc/$pid/status || return; done; }
]]

local function driver(dir, command, flags, design)
    return table.concat({ "surro run", design or "six.csv", "--dir", dir,
        "--command", system.quote(command), flags }, " ")
end

local function sorted(path)
    return (system.output("sort -n " .. path):gsub("\n", " "))
end

local function table_of(count)
    return "a,y\n" .. system.output(("seq %d | sed 's/.*/&,&/'"):format(count))
end

-- Runs 3 and 4 wait for the file `go`.
local GATED = [[echo {{a}} >> ../calls; case {{a}} in 3|4) echo $$ >> ../pids; ]]
    .. [[until test -e ../go; do sleep 0.02; done;; esac; echo {{a}}]]

local function stopped_at_gate(dir, signal, afterwards)
    return system.output(HELPERS .. ([[%s & pid=$!; await 'test "$(cat %s/pids | wc -l)" = 2' 2>/dev/null
        kill -%s $pid; wait $pid; echo status $?; %s]]):format(driver(dir, GATED, "--jobs 2"), dir, signal, afterwards))
end

tap.test("runs that end while no driver lives are picked up", function()
    stopped_at_gate("orphans", "KILL", "touch orphans/go; await 'is_gone orphans/pids'")
    tap.equal(system.output(driver("orphans", GATED)), table_of(6))
    tap.equal(sorted("orphans/calls"), "1 2 3 4 5 6 ")
end)

tap.test("runs that are still going are waited for", function()
    local out = stopped_at_gate("adopted", "KILL",
        driver("adopted", GATED, "--jobs 3") .. " & await 'grep -q 6 adopted/calls'; touch adopted/go; wait")
    tap.contains(out, table_of(6))
    tap.equal(sorted("adopted/calls"), "1 2 3 4 5 6 ")
end)

for signal, status in pairs { INT = 130, TERM = 143 } do
    tap.test("SIG" .. signal .. " stops the runs in hand, and only those are made again", function()
        local out, err = stopped_at_gate(signal, signal, ("is_gone %s/pids && touch %s/go"):format(signal, signal))
        tap.contains(out, "status " .. status)
        tap.contains(err, "the same command goes on")
        tap.equal(system.output(driver(signal, GATED)), table_of(6))
        tap.equal(sorted(signal .. "/calls"), "1 2 3 3 4 4 5 6 ")
    end)
end

tap.test("Ctrl-C also stops runs that were taken over", function()
    stopped_at_gate("again", "KILL", driver("again", GATED, "--jobs 3")
        .. " & pid=$!; await 'grep -q 6 again/calls'; kill -INT $pid; wait $pid; is_gone again/pids")
end)

tap.test("runs that died with the machine are made again", function()
    stopped_at_gate("power", "KILL", [[for run in 3 4; do kill -KILL -$(cut -d' ' -f2 power/run-00000$run/surro.status)
        done; await 'is_gone power/pids'; touch power/go]])
    tap.equal(system.output(driver("power", GATED)), table_of(6))
    tap.equal(sorted("power/calls"), "1 2 3 3 4 4 5 6 ")
end)

tap.test("kill -9 again and again, wherever the driver is: each run is made exactly once", function()
    local command = driver("often", "echo {{a}} >> ../calls; echo {{a}}", "--jobs 3", "sixty.csv")
    system.output(HELPERS .. ([[mkdir often; touch often/calls; for made in 0 1 5 12 13 20 31 40 48 59; do %s & pid=$!
        until test $(wc -l < often/calls) -ge $made; do :; done; kill -KILL $pid; wait $pid
        done; true]]):format(command))
    tap.equal(system.output(command), table_of(60))
    tap.equal(sorted("often/calls"), (system.output("seq 60"):gsub("\n", " ")))
end)

tap.test("a second driver is turned away", function()
    local command = driver("both", GATED)
    local out, err = system.output(HELPERS
        .. ("%s & await 'test -e both/pids'; %s; echo status $?; touch both/go; wait"):format(command, command))
    tap.contains(err, "another surro is at work in both")
    tap.equal(out, "status 1\n" .. table_of(6))
    tap.equal(sorted("both/calls"), "1 2 3 4 5 6 ")
end)

tap.test("no more than --jobs run at once, and that many do", function()
    local command = "touch ../on.{{a}}; until test $(ls ../on.* | wc -l) -ge 3 -o -e ../met; do sleep 0.02; done; "
        .. "ls ../on.* | wc -l; sleep 0.2; touch ../met; rm ../on.{{a}}"
    system.output(driver("wide", command, "--jobs 3 --timeout 30 -o wide.csv"))
    tap.equal(math.max(table.unpack(surro.read("wide.csv"):column("y"))), 3)
end)

tap.test("the time limit ends the whole group, however stubborn, and no other run", function()
    local command = [[test {{a}} != 2 || { (trap '' TERM; exec sleep 600) & echo $$ $! > ../pids; wait; }; echo {{a}}]]
    local result = system.run(driver("slow", command, "--timeout 1 --jobs 2"))
    tap.contains(result.err, "run 2 failed", "timed out after 1 s", "1 of 6 runs failed")
    system.output(HELPERS .. "await 'is_gone slow/pids'")
end)

tap.test("the time limit holds after the driver is killed", function()
    local command = driver("limit", "test {{a}} != 1 || { echo $$ > ../pids; sleep 600; }; echo 1", "--timeout 1")
    system.output(HELPERS .. command .. " & await 'test -s limit/pids'; kill -KILL $!; await 'is_gone limit/pids'")
    tap.contains(system.run(command).err, "run 1 failed", "timed out")
end)

tap.test("what a run leaves in the background ends with it, also in a group of its own", function()
    system.output(driver("left", "timeout 600 sh -c 'echo $$ >> ../pids; touch up; exec sleep 600' & "
        .. "until test -e up; do sleep 0.01; done; echo {{a}}"))
    system.output(HELPERS .. "is_gone left/pids")
end)

tap.test("a journal that cannot grow stops the driver, and loses nothing", function()
    local command = driver("limited", "echo {{a}} >> ../calls; echo {{a}}", "", "sixty.csv")
    tap.contains(system.run("trap '' XFSZ; ulimit -f 8; " .. command).err, "cannot write limited/journal.jsonl")
    tap.equal(system.output(command), table_of(60))
    tap.equal(sorted("limited/calls"), (system.output("seq 60"):gsub("\n", " ")))
end)

local FULL = "a disk that fills: the run that met it is made again, and is not misread"
if system.run("mkdir small && unshare -rm mount -t tmpfs -o size=400k none small").status ~= 0 then
    tap.skip(FULL, "no private mounts here")
else
    tap.test(FULL, function()
        -- Run 4 prints 4 after a block that ends in 9, and takes no notice that it could not.
        local command = driver("small/runs", [[echo {{a}} >> "$SURRO_ORIGIN/full.calls"; printf '%4096s' 9; ]]
            .. "if test {{a}} = 4 -a ! -e ../hog; then cat /dev/zero > ../hog; fi; echo; echo {{a}}; true")
        system.write("full.sh", ("mount -t tmpfs -o size=400k none small; %s; : > small/runs/hog; %s"):format(
            command, command))
        local out, err = system.output("unshare -rm sh full.sh")
        tap.contains(err, "there is no room to write in small/runs")
        tap.equal(out, table_of(6))
        tap.equal(sorted("full.calls"), "1 2 3 4 4 5 6 ")
    end)
end

tap.test("runs get all the cores, although OpenMP binds the driver to one", function()
    local count = "env -u OMP_NUM_THREADS nproc"
    local out = system.output("OMP_PROC_BIND=true " .. driver("bound", count))
    tap.contains(out, "\n6," .. system.output(count))
end)

tap.test("a terminal gets a bar with the time left, and a pipe does not", function()
    local command = "sleep 0.3; echo {{a}}"
    local screen = system.output("TERM=xterm script -qec " .. system.quote(driver("bar", command)) .. " /dev/null")
    assert(screen:find("running %[#+%-+%] %d of 6, %d+ s left"), screen)
    tap.equal(select(2, system.output(driver("quiet", command, "--jobs 2"))), "")
end)

tap.done()
