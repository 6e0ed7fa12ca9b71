-- Tuning with an NLopt that lacks L-BFGS, runs out of memory, or fails.
local system = require "support.system"
local tap = require "support.tap"

system.output(("cc -shared -fPIC -D_GNU_SOURCE %s -o faults.so $(pkg-config --cflags --libs nlopt) -ldl"):format(
    system.quote(system.source .. "/tests/fixtures/nlopt_faults.c")))
system.write("fit.lua", [[
surro.on_note(function(note) print("note", surro.code(note), note) end)
local done, model = pcall(require("support.runs").fit, surro.functions.borehole, 60, 1, arg[1])
print(done and "rel_mse " .. model:validate().rel_mse or "error " .. surro.code(model))
]])

local function fit(method, fault)
    return (system.output(("ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD=$PWD/faults.so NLOPT_FAULT=%s "
        .. "surro fit.lua %s"):format(fault, method)))
end

for _, method in ipairs { "kriging", "pck" } do
    tap.test("without L-BFGS, " .. method .. " is tuned about as well", function()
        local usual, other = fit(method, "none"), fit(method, "no_luksan")
        assert(usual ~= other, "the fault had no effect")
        tap.between(assert(other:match("rel_mse (%S+)"), other) / usual:match("rel_mse (%S+)"), 0.5, 1.5)
    end)
end

tap.test("a lack of memory is that, and ends auto too", function()
    tap.equal(fit("kriging", "memory"), "error memory\n")
    tap.equal(fit("auto", "memory"), "error memory\n")
end)

tap.test("auto says so if it goes on without a candidate", function()
    tap.contains(fit("auto", "failure"), "candidate_failed", "'pck'", "the optimiser failed", "rel_mse")
    assert(not fit("auto", "none"):find("candidate_failed"))
end)

tap.done()
