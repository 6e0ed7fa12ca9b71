-- The slurm runner on a private cluster, whose arrays hold five tasks at most. Faults that it cannot
-- show come from wrappers around its programs.
local conformance = require "surro.conformance"
local core = require "surro.core"
local system = require "support.system"
local tap = require "support.tap"

local private = os.getenv("SURRO_TEST_SLURM")
if not private or os.getenv("SLURM_CONF") ~= private .. "/slurm.conf" then
    local _, _, status = os.execute(("%s %s %s"):format(system.quote(system.source .. "/tests/support/with-slurm"),
        system.quote(system.build .. "/bin/surro"), system.quote(arg[0])))
    if status == 77 and not os.getenv("SURRO_REQUIRE_SLURM") then
        return print("1..0 # SKIP Slurm's daemons are not installed")
    end
    return assert(status == 0, status == 77 and "Slurm's daemons are not installed" or "failed on the cluster")
end

local here = system.output("pwd"):sub(1, -2)

local function lines(path)
    return select(2, (system.read(path) or ""):gsub("\n", ""))
end

local function await(condition)
    system.output(("for _ in $(seq 600); do if %s; then exit; fi; sleep 0.1; done; exit 1"):format(condition))
end

-- A folder with a design of n rows, and wrappers that count the calls of sbatch and squeue.
local Case, cases = {}, 0
Case.__index = Case

local function case(n, command, options)
    cases = cases + 1
    local self = setmetatable({ path = here .. "/case" .. cases, n = n, command = command, options = options }, Case)
    system.output(("mkdir -p %s/bin && (echo a; seq %d) >%s/design.csv"):format(self.path, n, self.path))
    return self:wrap("sbatch", ""):wrap("squeue", "")
end

-- `before` is shell code, with the number of the call in $call and the true program in $real.
function Case:wrap(program, before)
    local path = system.write(self.path .. "/bin/" .. program, ([[
#!/bin/sh
echo $* >>%s.calls
call=$(wc -l <%s.calls) real=%s%s
exec "$real" "$@"
]]):format(program, program, system.output("command -v " .. program), before))
    system.output("chmod +x " .. path)
    return self
end

function Case:line(flags)
    return ("cd %s && PATH=$PWD/bin:$PATH exec surro run design.csv -o runs.csv --command %s --runner %s %s"):format(
        self.path, system.quote("echo {{a}} >>../../calls; " .. self.command .. "; echo {{a}}"),
        system.quote('{ "slurm", poll = 0.3, ' .. (self.options or "") .. " }"), flags or "")
end

function Case:run(flags)
    return system.run(("(%s) & wait $!"):format(self:line(flags))) -- so that "Killed" is captured too
end

-- Starts the driver, and runs shell code in the folder once the condition holds. $driver is its id.
function Case:meanwhile(condition, action, flags)
    return system.run(([[
(%s) & driver=$!
cd %s
for _ in $(seq 1200); do if %s; then break; fi; sleep 0.05; done
%s
wait $driver]]):format(self:line(flags), self.path, condition, action))
end

function Case:count(name)
    return lines(self.path .. "/" .. name)
end

function Case:touch(name)
    system.write(self.path .. "/" .. name, "")
end

-- Every run has its output, and the simulator was called once for each, unless told.
function Case:is_complete(result, calls)
    assert(result.status == 0, result.err)
    local made = surro.read(self.path .. "/runs.csv")
    tap.equal(#made, self.n)
    tap.near(made:column(2), made:column(1), 0)
    tap.equal(self:count("calls"), calls or self.n)
    return result
end

local GATE = "until [ -e ../../go ]; do sleep 0.1; done"
local IDLE = '[ -z "$(squeue -h -a)" ]'
local function called(times)
    return ("[ $(cat calls 2>/dev/null | wc -l) -ge %d ]"):format(times)
end

conformance.run({ kind = "runner", examples = { { "slurm", poll = 0.3 } } }, tap.report)

tap.test("arrays are split, take the user's options, and ignore variables that would break them", function()
    local study = case(12, "echo $SLURM_JOB_PARTITION $SLURM_CPUS_PER_TASK $SLURM_MEM_PER_NODE $SLURM_JOB_ACCOUNT >&2",
        [[partition = "other", time = "7", memory = "3M", cpus = 2, account = "lab", options = "--comment 'a $b'"]])
    study:wrap("sbatch", 'env >sbatch.env; printf "%s\\n" "$@" >sbatch.words; echo Welcome 7')
    local result = study:is_complete(system.run("export SBATCH_WAIT=1 SBATCH_ARRAY_INX=0 SBATCH_JOB_NAME=x "
        .. "SBATCH_OUTPUT=x SQUEUE_PARTITION=main SQUEUE_FORMAT2=jobid; " .. study:line()))
    tap.equal(system.read(study.path .. "/runs/run-000012/surro.err"), "other 2 3 lab\n")
    tap.equal(study:count("sbatch.calls"), 3)
    tap.contains(system.read(study.path .. "/sbatch.words"), "--comment\na $b\n", "--time=7\n", "--array=0-1\n")
    assert(not system.read(study.path .. "/sbatch.env"):find("SBATCH_WAIT"))
    tap.contains(result.err, "scancel -n surro-")
end)

tap.test("after a change, runs that were still queued get the new command", function()
    local study = case(4, GATE, "jobs = 1")
    study:meanwhile(called(1), "kill -INT $driver")
    study.command = "echo {{a}} >>../../changed"
    local result = study:meanwhile("[ -e runs/run-000004.old-1 ]", "touch go", "--accept-changes")
    tap.contains(study:is_complete(result).err, "1 run had begun with the earlier command")
    tap.equal(study:count("changed"), 3)
end)

tap.test("a folder may have any name", function()
    for name, log in pairs { ["a b'c\"d%j%%$HOME|`f`%5\n#SBATCH -p none%"] = "", ["a\\b\\\\%a"] = false } do
        local study, flags = case(2, "true"), "--dir " .. system.quote(name)
        study:meanwhile("[ -s sbatch.calls ]", "kill -9 $driver", flags)
        study:is_complete(study:run(flags))
        tap.equal(study:count("sbatch.calls"), 1)
        tap.equal(system.read(("%s/%s/run-000002/surro.log"):format(study.path, name)), log or nil)
    end
end)

tap.test("the cap holds across arrays, retries and a restart", function()
    local study = case(7, "echo 1 >>../../steps; sleep 0.4; echo -1 >>../../steps; "
        .. "[ {{a}} != 2 ] || ! mkdir ../../failed || exit 1")
    study:meanwhile(called(1) .. " && [ $(wc -l <sbatch.calls) = 2 ]", "kill -9 $driver", "--jobs 3 --retries 1")
    study:is_complete(study:run("--jobs 3 --retries 1"), 8)
    local running, most = 0, 0
    for step in io.lines(study.path .. "/steps", "n") do
        running = running + step
        most = math.max(most, running)
    end
    tap.between(most, 2, 3)
    tap.contains(system.read(study.path .. "/sbatch.calls"), "--array=0-4%3", "--dependency=afterany:")
end)

tap.test("jobs that are not resumed count against the cap", function()
    local study = case(2, GATE)
    study:meanwhile(called(2), "kill -9 $driver", "--jobs 2")
    system.write(study.path .. "/design.csv", "a\n3\n")
    os.remove(study.path .. "/squeue.calls")
    study.n = 1
    study:is_complete(study:meanwhile("[ $(cat squeue.calls | wc -l) -ge 3 ]", "cp sbatch.calls early; touch go",
        "--jobs 2"), 3)
    tap.equal(study:count("early"), 1)
end)

tap.test("killed before sbatch acts, while it runs, or before its answer is read", function()
    local killing = 'if [ $call = 1 ]; then kill -9 $PPID; %s; fi'
    for action, submissions in pairs { ["exit 1"] = 2, ["sleep 1"] = 1 } do
        local study = case(3, "true"):wrap("sbatch", killing:format(action))
        tap.equal(study:run().status, 137)
        study:is_complete(study:run())
        tap.equal(study:count("sbatch.calls"), submissions)
    end
    local study = case(7, "true"):wrap("sbatch", 'if [ $call = 1 ]; then "$real" "$@"; kill -9 $PPID; exit; fi')
    tap.equal(study:run().status, 137)
    study:is_complete(study:run())
    tap.equal(study:count("sbatch.calls"), 2)
end)

tap.test("killed while jobs run, and again so that they end with no driver", function()
    local study = case(5, "[ {{a}} -le 2 ] || " .. GATE)
    study:meanwhile(called(5) .. " && grep -q ended runs/journal.jsonl", "kill -9 $driver")
    os.remove(study.path .. "/squeue.calls")
    study:meanwhile("[ $(cat squeue.calls | wc -l) -ge 2 ]", "kill -9 $driver")
    study:touch("go")
    await(IDLE)
    study:wrap("squeue", "exit 0") -- as when Slurm has forgotten them
    study:is_complete(study:run())
    tap.equal(study:count("sbatch.calls"), 1)
end)

tap.test("Ctrl-C leaves the jobs, and those cancelled as the note says are run again", function()
    local study = case(3, GATE)
    study:wrap("squeue", '[ ! -e stop ] || { rm stop; kill -INT $PPID; }')
    local stopped = study:meanwhile(called(2), "touch stop", "--jobs 2")
    assert(stopped.status ~= 0)
    tap.equal(system.output("squeue -h -r | wc -l"), "3\n")
    system.output(stopped.err:match("scancel %-n %S+"))
    await(IDLE)
    study:touch("go")
    study:is_complete(study:run("--jobs 2"), 5)
end)

tap.test("an array that arrives after it was given up runs nothing", function()
    local study = case(2, "true", "latency = 0"):wrap("sbatch", [[
if [ $call = 1 ]; then echo "$*" >late; echo "sbatch: error: Socket timed out on send/recv operation" >&2; exit 1; fi]])
    study:wrap("squeue", "[ -e late ] && [ ! -e ticket ] && cp runs/run-000001/surro.ticket ticket")
    tap.contains(study:is_complete(study:run()).err, "submitted later", "Socket timed out")
    -- The first task still sees its old ticket, as through a stale cache.
    system.output(("cd %s && cp ticket runs/run-000001/surro.ticket && sbatch $(cat late)"):format(study.path))
    await(IDLE)
    tap.equal(study:count("calls"), 2)
    tap.contains(system.output("cat " .. study.path .. "/runs/surro.slurm/*.log"), "cannot claim", "no ticket")
end)

tap.test("an array that was accepted though sbatch timed out is not submitted again", function()
    local study = case(2, "true")
    study:wrap("sbatch", '"$real" "$@" >/dev/null; echo "Socket timed out on send/recv operation" >&2; exit 1')
    study:is_complete(study:run())
    tap.equal(study:count("sbatch.calls"), 1)
end)

tap.test("a full queue gets smaller arrays, later", function()
    local study = case(5, "true"):wrap("sbatch", [[
case $* in
*--array=0-4*) echo "sbatch: error: Slurm temporarily unable to accept job, sleeping and retrying" >&2; sleep 100 ;;
*--array=0-[23]*) echo "sbatch: error: QOSMaxSubmitJobPerUserLimit" >&2; exit 1 ;;
esac]])
    tap.contains(study:is_complete(study:run()).err, "submitted later")
end)

tap.test("a squeue that fails, or once leaves jobs out, loses none", function()
    local study = case(2, GATE, "latency = 0"):wrap("squeue", [[
if [ $(cat calls | wc -l) = 2 ]; then
    echo >>faults
    case $(wc -l <faults) in
    1 | 2) echo "slurm_load_jobs error: Socket timed out" >&2; exit 1 ;;
    3) kill -9 $$ ;;
    4) exit 0 ;;
    6) touch go ;;
    esac
fi]])
    tap.contains(study:is_complete(study:run()).err, "squeue failed", "Socket timed out")
end)

tap.test("results come while squeue hangs, and it is asked only once", function()
    local study = case(2, "true"):wrap("squeue", "sleep 100")
    study:is_complete(study:run())
    tap.equal(study:count("squeue.calls"), 1)
end)

tap.test("a ticket, a status and an output that show late are waited for", function()
    local study = case(3, [[[ {{a}} = 1 ] || { mkdir ../../held-{{a}}; ]] .. GATE .. "; }")
    study:wrap("sbatch", "mv runs/run-000001/surro.ticket ticket")
    study:meanwhile("[ -d held-2 -a -d held-3 ]", "kill -9 $driver; mv ticket runs/run-000001/surro.ticket; touch go")
    await(IDLE)
    system.output(("cd %s; rm squeue.calls; mv runs/*2/surro.*/status .; : >runs/run-000003/surro.out")
        :format(study.path))
    study:is_complete(study:meanwhile("[ $(cat squeue.calls | wc -l) -ge 3 ]",
        "mv status runs/*2/surro.*/; echo 3 >runs/run-000003/surro.out"))
end)

tap.test("failures have their causes", function()
    local study = case(5, [[case {{a}} in
        1) exit 124 ;;
        2) sleep 100 & echo $! >../../child; wait ;;
        3) scancel ${SLURM_ARRAY_JOB_ID}_2; sleep 100 ;;
        4) kill -9 $$ ;;
        5) echo "*** JOB 9 ON node CANCELLED AT 12:00 DUE TO TIME LIMIT ***" >>surro.log; exit 1 ;;
    esac]]):wrap("squeue", [["$real" "$@" | sed '/|4|FAILED/d; s/|3|FAILED/|3|OUT_OF_MEMORY/'; exit]])
    local result = study:run("--timeout 2.5")
    tap.equal(result.status, 1)
    tap.contains(result.err, "exit status 124", "timed out after 2.5 s", "cancelled in Slurm", "ran out of memory",
        "Slurm's time limit")
    local child = system.read("/proc/" .. system.read(study.path .. "/child"):match("%d+") .. "/stat")
    assert(not child or child:find("%) Z"), "a process of the run that timed out is left")
end)

tap.test("a job that cannot start gets a note, and fails when it is cancelled", function()
    local study = case(2, "true", 'options = "--hold"')
    local result = study:meanwhile("grep -q JobHeldUser ../.stderr", "scancel --state=pending --user=$(id -u)")
    tap.equal(result.status, 1)
    tap.contains(result.err, "cannot start as things are: JobHeldUser", "before it started")
end)

tap.test("so does one that asks for what it may not have, but not one that waits its turn", function()
    for reason, is_stuck in pairs { BadConstraints = true, InvalidQOS = true, InvalidAccount = true,
        QOSNotAllowed = true, QOSMinCpuNotSatisfied = true, QOSMaxJobsPerUserLimit = false } do
        local study = case(1, "true", 'options = "--hold"')
        study:wrap("squeue", ([["$real" "$@" | sed s/JobHeldUser/%s/ | tee -a listed; exit]]):format(reason))
        local result = study:meanwhile(("[ $(cat listed | grep -c %s) -ge 2 ]"):format(reason),
            "scancel --state=pending --user=$(id -u)")
        tap.equal(result.err:match("cannot start as things are: (%w+)"), is_stuck and reason or nil)
    end
end)

tap.test("the memory of a job that surro runs in does not reach the runs, so they can call srun", function()
    local study = case(1, "env | grep ^SLURM_MEM_PER_ >&2; srun true || exit", 'memory = "3M"')
    study:is_complete(system.run("export SLURM_MEM_PER_CPU=2 SLURM_MEM_PER_GPU=2; " .. study:line()))
    tap.equal(system.read(study.path .. "/runs/run-000001/surro.err"), "SLURM_MEM_PER_NODE=3\n")
end)

tap.test("a requeued job starts again, and has not failed", function()
    local study = case(1, '[ "$SLURM_RESTART_COUNT" ] || { scontrol requeue $SLURM_JOB_ID; sleep 100; }')
    study:is_complete(study:run(), 2)
    tap.equal(study:count("sbatch.calls"), 1)
end)

tap.test("mistakes are refused in plain words", function()
    for options, words in pairs {
        ['partition = "none"'] = "invalid partition specified: none",
        ['options = "--array=1-3"'] = "--array must be left to the runner",
        ['options = "-M far"'] = "SLURM_CLUSTERS",
        ['options = "--comment=\'a"'] = "is not closed",
        ['options = "--version"'] = "sbatch gave no job id",
        ['jobs = 2, options = "-d afterok:1"'] = "cannot go with 'jobs'",
    } do
        local result = case(1, "true", options):run()
        tap.equal(result.status, 1)
        tap.contains(result.err, words)
    end
    tap.contains(case(1, "true"):wrap("scontrol", "echo down >&2; exit 1"):run().err, "show config' failed: down")
    tap.contains(case(1, "true"):wrap("scontrol", "echo MaxArraySize = 0; exit"):run().err, "no job arrays")
    tap.contains(system.run(("PATH=%s; surro -e \"require('surro.core').runner('slurm', '.')\"")
        :format(system.quote(system.build .. "/bin"))).err, "sbatch is not in PATH")
    system.output("mkdir -p later/job && echo surro-slurm 2 >later/job/surro.ticket")
    local runner <close> = core.runner("slurm", "later")
    tap.fails("from a later version", core.add_jobs, runner, { "job" }, true)
end)

tap.test("max_array_tasks splits arrays too", function()
    local study = case(3, "true"):wrap("scontrol", '"$real" "$@"; echo "SchedulerParameters = max_array_tasks=2"; exit')
    study:is_complete(study:run())
    tap.equal(study:count("sbatch.calls"), 2)
end)

tap.test("a node's failure is named", function() -- last, because the node stays down
    local study = case(1, GATE, 'options = "--no-requeue"')
    local result = study:meanwhile(called(1), "scontrol update nodename=node state=down reason=test")
    study:touch("go")
    tap.contains(result.err, "its node failed")
end)

tap.done()
