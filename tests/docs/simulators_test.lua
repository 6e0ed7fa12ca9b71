-- The examples that run real simulators, against closed forms.
local system = require "support.system"
local tap = require "support.tap"

local examples = system.quote(system.source .. "/examples/simulators")

local function test_if(command, name, body)
    if system.run(command).status == 0 or os.getenv("CI") then
        return tap.test(name, body)
    end
    tap.skip(name, "the simulator is not installed")
end

test_if("command -v ngspice", "the filter's peak has the indices of an ideal Sallen-Key stage", function()
    local out = system.output("surro " .. examples .. "/filter.lua")
    -- Q goes as the root of C1 / C2, whose tolerances are 10% and 5%, and is flat in equal resistors.
    local peak = out:match("\npeak_dB\n(.*)")
    tap.near(tonumber(peak:match("C1%s+(%S+)")), 0.8, 0.01)
    tap.near(tonumber(peak:match("C2%s+(%S+)")), 0.2, 0.01)
    tap.near(tonumber(peak:match("R1%s+(%S+)")), 0, 0.001)
    tap.equal(system.output("surro " .. examples .. "/filter.lua"), out)
    tap.equal(system.output("ls filter-runs | grep -c run-"), "40\n")
end)

local MEEP = "/usr/bin/python3 -c 'import meep'"

test_if(MEEP, "the FDTD absorption rate of a lossy disc is that of the exact series", function()
    local script = system.quote(system.source .. "/tests/reference/lossy_disc.py")
    local simulated, exact = system.output(("PYTHONPATH=%s /usr/bin/python3 -B %s"):format(examples, script))
        :match("rates (%S+) (%S+)")
    tap.near(simulated / exact, 1, 0.02)
end)

if not system.is_sanitized then -- nearly all of its time is Meep's
    test_if(MEEP, "the dosimetry study goes from a design to indices, in which the angle comes first", function()
        local out = system.output("surro " .. examples .. "/dosimetry.lua runs 10")
        tap.contains(out, "sar by pck")
        tap.equal(out:match("total[^\n]*\n%s*(%a+)"), "angle")
    end)
end

tap.done()
