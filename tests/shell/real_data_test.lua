-- Fits to public data sets, where those are at hand.
local core = require "surro.core"
local system = require "support.system"
local tap = require "support.tap"

local yacht = system.data("yacht.csv")

if yacht then
    -- The towing tank's measurements are noisy: pck passes through them, and auto a little beside.
    for method, tolerance in pairs { pck = 1e-12, auto = 2e-4 } do
        tap.test(method .. " on the Delft yacht series: Q2, the Froude number, and the runs come back", function()
            local command = ("surro fit %s --method %s --json -o m.json"):format(system.quote(yacht), method)
            local result = core.from_json((system.output(command)))
            tap.between({ result.within_groups.q2, result.total.froude }, 0.99, 1)
            system.output("surro predict m.json " .. system.quote(yacht) .. " -o back.csv")
            tap.between({ surro.metric("rel_mse", surro.read(yacht), surro.read("back.csv")) }, 0, tolerance)
        end)
    end
else
    tap.skip("the Delft yacht series", "yacht.csv is not here")
end

if yacht then
    tap.test("files as their owners saved them have the numbers of their clean twins", function()
        tap.near(surro.read(system.data "yacht-as-saved.txt"), surro.read(yacht), 0)
        tap.near(surro.read(system.data "energy-as-saved.csv"), surro.read(system.data "energy.csv"), 0)
        tap.near({ surro.read(system.data "irsn-train.txt"):size() }, { 50, 6 }, 0)
        tap.near({ surro.read(system.data "irsn-test.txt"):size() }, { 324, 6 }, 0)
    end)
end

tap.done()
