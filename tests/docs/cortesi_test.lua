-- Runs the studies of Cortesi et al. in their quick setting.
local system = require "support.system"
local tap = require "support.tap"

local function command(name, setting)
    return ("surro %s %s"):format(system.quote(system.source .. "/examples/papers/cortesi_" .. name .. ".lua"), setting)
end

-- The numbers in the first row with this label after the title.
local function row(printed, title, label)
    local numbers = {}
    for word in printed:match(title .. ".-\n" .. label .. " ([^\n]*)"):gmatch("[^%s()]+") do
        table.insert(numbers, tonumber(word))
    end
    return numbers
end

tap.test("Tables 3 and 4: the process makes up for a low degree, and the default selector wins", function()
    local printed = system.output(command("errors", "quick"))
    local low, high = row(printed, "Table 3", "80 RMSE"), row(printed, "Table 4", "80 RMSE")
    tap.between({ low[2], low[4], low[6] }, 2.4, math.huge) -- no PDD of degree 3 is under 2.472
    tap.between({ low[3], low[7] }, 0, 2.4)
    tap.between({ high[6], high[7] }, 0, 0.02)
end)

tap.test("Tables 5 and 6: every PDD has the leading indices", function()
    local printed = system.output(command("indices", "quick"))
    tap.between({ table.unpack(row(printed, "Table 5", "S13"), 3, 8) }, 0.2437 - 0.02, 0.2437 + 0.02)
    tap.between({ table.unpack(row(printed, "Table 6", "S1"), 3, 6) }, 0.6037 - 0.06, 0.6037 + 0.06)
end)

tap.test("of 27 inputs, few besides the five that matter are kept", function()
    local numbers = row(system.output(command("27_inputs", "quick")), "RMSE", "100")
    local pdd, dropping, kept = numbers[3], numbers[7], numbers[8]
    tap.between(kept, 5, 9)
    tap.between(dropping, 0, pdd / 2)
end)

tap.test("Algorithm 1 reaches its target", function()
    local printed = system.output(command("loop", "quick"))
    tap.contains(printed, "the target was reached")
    tap.between(tonumber(printed:match("On new points: Q² (%S+),")), 0.9, 1)
end)

tap.test("an unknown setting gets the usage", function()
    local result = system.run(command("loop", "slow"))
    tap.equal(result.status, 2)
    tap.contains(result.err, "[quick|paper]")
end)

tap.test("Figures 3 to 6: the errors fall with the runs, and the process helps the PDD", function()
    local printed = system.output(command("convergence", "quick"))
    local few, more = row(printed, "Figure 3", "20"), row(printed, "Figure 3", "40")
    tap.between({ more[1] / few[1], more[3] / few[3], more[3] / more[2] }, 0, 0.8)
    tap.equal(#row(printed, "Figure 4", "80"), 3)
    tap.between(row(printed, "Figure 6", "200"), 0.02, 0.2)
end)

tap.test("Figures 7 to 17: the allocations agree, the mesh gains, and corners in 8 inputs cost too much", function()
    local printed = system.output(command("mesh", "quick"))
    local plain, optimal, fast = table.unpack(row(printed, "Figure 7", "34"))
    tap.near(fast / optimal, 1, 0.1)
    tap.between(optimal, 0, plain)
    tap.between(row(printed, "Figure 13a", "420")[2] / row(printed, "Figure 13b", "420")[2], 1.5, math.huge)
    tap.equal(#row(printed, "Figure 17", "270"), 2)
end)

tap.test("every way to grow a design beats a Latin hypercube on the front, in the end", function()
    local errors = row(system.output(command("adaptive", "quick")), "front", "84")
    tap.between({ table.unpack(errors, 2, 5) }, 0, errors[1])
end)

tap.test("on the stand-in for re-entry, which says that it is ours, PDD-Kriging is best", function()
    local printed = system.output(command("reentry", "quick"))
    tap.contains(printed, "our own stand-in")
    for _, title in ipairs { "Table 10", "Table 11" } do
        local kriging, pdd, both = table.unpack(row(printed, title, "120"))
        tap.between(both, 0, math.min(kriging, pdd))
    end
end)

tap.done()
