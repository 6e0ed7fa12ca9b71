local system = require "support.system"
local tap = require "support.tap"

local function table_of(command)
    return surro.read(system.write("printed.csv", (system.output(command))))
end

system.write("inputs.lua", [[return { { "uniform", min = 1, max = 3, name = "a" }, { "normal", name = "b" } }]])
local inputs = surro.inputs(dofile("inputs.lua"))
local x = surro.design(inputs, { "sobol", n = 12, seed = 4 })
local model = surro.fit(x, surro.evaluate(function(p) return p.a * math.sin(p.b) end, x), "kriging", inputs)
model:save("model.json")

tap.test("design takes n and seed from the method's table, unless flags give them", function()
    tap.near(table_of [[surro design inputs.lua --method '{ "sobol", n = 12, seed = 4 }']], x, 0)
    tap.near(table_of [[surro design inputs.lua --method '{ "sobol", n = 3, seed = 1 }' -n 12 --seed 4]], x, 0)
end)

tap.test("extend writes the new rows only", function()
    local added = table_of "surro extend model.json -n 5 --method lhs --seed 2"
    tap.equal(table.concat(added.names, ","), "a,b")
    tap.near(added, surro.extend(inputs, x, { "lhs", n = 5, seed = 2 }), 0)
    tap.equal(system.output [[surro extend model.json --method '{ "sobol", n = 2, seed = 4 }' -o more.csv]], "")
    tap.near(surro.read("more.csv"), surro.design(inputs, { "sobol", n = 2, seed = 4, skip = 12 }), 0)
end)

for _, case in ipairs {
    { 2, "extend model.json", "-n N is missing" },
    { 2, [[extend model.json --method '{ "lhs" }']], "'n' is required" },
    { 2, "extend model.json -n 2 --method lhs -o model.json", "would overwrite" },
    { 1, "extend model.json -n 4 --method grid", "it cannot extend a design" },
    { 1, "extend missing.json -n 4 --method lhs", "missing.json" },
    { 1, "design inputs.lua -n 5 --method grid", "the nearest sizes are 4 and 9" },
} do
    tap.test("surro " .. case[2] .. " fails", function()
        local result = system.run("surro " .. case[2])
        tap.equal(result.status, case[1])
        tap.contains(result.err, case[3])
    end)
end

tap.done()
