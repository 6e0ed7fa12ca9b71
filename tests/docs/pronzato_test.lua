-- The examples that rerun Pronzato (2017), in their quick setting.
local system = require "support.system"
local tap = require "support.tap"

local function run(name)
    return system.output("surro " .. system.quote(system.source .. "/examples/papers/" .. name) .. " quick")
end

tap.test("on the Ishigami function, the Bayesian model beats polynomial chaos", function()
    local text = run("pronzato_ishigami.lua")
    local bayes, chaos = text:match("blm ([%d.]+), chaos ([%d.]+)")
    tap.between(tonumber(bayes), 0, tonumber(chaos))
    tap.near(tonumber(text:match("MV +n =  64 +([%d.]+)")), surro.functions.ishigami.first[1], 0.05)
end)

tap.test("on the g-function it does too, and the second stage is the paper's", function()
    local text = run("pronzato_g.lua")
    tap.contains(text, "a measure on 20 points, merged to 14")
    tap.between(tonumber(text:match("blm ([%d.]+)")), 0, tonumber(text:match("pce ([%d.]+)")))
end)

tap.test("Tables 1 and 2, and the shares of the prior, are the paper's", function()
    local text = run("pronzato_basis.lua"):gsub(" +", " ")
    tap.contains(text, "phi1 0.0000 0.1468 0.0000 0.9208 0.0000 0.1295\nphi2 0.0803 0.0000 0.1879 0.0000 0.9314")
    tap.contains(text, "phi2 0.0180 0.0000 0.0408 0.0000 0.9779 0.0000\nphi3 0.0000 0.0322 0.0000 0.0320 0.0000 0.9762")
    tap.contains(text, "0.8290 of the prior in 2 inputs, and 0.5083 in 3")
end)

tap.done()
