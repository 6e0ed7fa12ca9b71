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

tap.done()
