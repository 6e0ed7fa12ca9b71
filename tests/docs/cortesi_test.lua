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

tap.done()
