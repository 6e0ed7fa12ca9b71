-- Every bundled method, through the suite of its kind.
local conformance = require "surro.conformance"
local tap = require "support.tap"

for _, method in ipairs(surro.plugins()) do
    if method.name ~= "slurm" then -- its own test runs the suite, on a cluster of its own
        conformance.run(method, tap.report)
    end
end

tap.done()
