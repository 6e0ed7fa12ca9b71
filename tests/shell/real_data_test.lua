-- Public data sets, which are not ours to ship: set SURRO_DATA_DIR to a folder that has them.
local core = require "surro.core"
local system = require "support.system"
local tap = require "support.tap"

local yacht = (os.getenv("SURRO_DATA_DIR") or system.source .. "/../shared/data") .. "/yacht.csv"

if system.read(yacht) then
    tap.test("the Delft yacht series: a good model, Froude number matters, and the runs come back", function()
        local result = core.from_json((system.output("surro fit " .. system.quote(yacht) .. " --json -o m.json")))
        tap.between({ result.q2, result.total.froude }, 0.99, 1)
        system.output("surro predict m.json " .. system.quote(yacht) .. " -o back.csv")
        tap.near(surro.read("back.csv"), surro.read(yacht), 1e-4)
    end)
else
    tap.skip("the Delft yacht series", "yacht.csv is not here")
end

tap.done()
