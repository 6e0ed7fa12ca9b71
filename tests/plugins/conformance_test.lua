-- Every bundled method, through the suite of its kind.
local conformance = require "surro.conformance"
local tap = require "support.tap"

for _, method in ipairs(surro.plugins()) do
    conformance.run(method, tap.report)
end

tap.done()
