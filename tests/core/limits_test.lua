-- Each limit in docs/files.md is refused with its figure.
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

tap.test("inputs", function()
    tap.fails("2001 inputs are more than the limit of 2000; screen", surro.fit, runs.unit(4, 2001, 1), { 1, 2, 3, 4 })
end)

tap.test("runs", function()
    local x = surro.design({ "uniform" }, { "random", n = 20001 })
    tap.fails("limit of 20000; use the model 'pce'", surro.fit, x, x, "kriging")
    tap.fails("10000 that it takes; use 'pce'", surro.fit, x, x, "rbf")
    for _ = 1, 9 do
        x = x:append(x)
    end
    tap.fails("10240512 runs are more than the limit of 10000000", surro.fit, x, x, "pce", { "uniform" })
end)

tap.test("terms", function()
    local x = runs.unit(30, 100, 1)
    tap.fails("200000", surro.fit, x, x:select(1), { "pce", degree = 10, q = 1 })
end)

tap.test("files", function()
    system.output("truncate -s 5G huge")
    tap.fails("limit of 4 GiB", surro.read, "huge")
    tap.fails("limit of 4 GiB", surro.load, "huge")
    tap.fails("100001 cells, and the limit is 100000", surro.read, system.write("wide", ("1,"):rep(100000) .. "1\n"))
end)

tap.test("nesting", function()
    for _, depth in ipairs { 70, 100000 } do
        tap.fails("64 levels", surro.load, system.write("deep", '{"a":' .. ("["):rep(depth) .. ("]"):rep(depth) .. "}"))
    end
    local spec = { "matern" }
    for depth = 1, 40 do
        spec = { "additive", kernel = spec }
        if depth % 20 == 0 then
            tap.fails(depth == 20 and "16 deep" or "32 deep", surro.fit, { 1, 2, 3 }, { 1, 2, 4 },
                { "kriging", kernel = spec })
        end
    end
end)

tap.test("memory", function()
    tap.fails("out of memory", surro.design, runs.array(2000, function() return "uniform" end), { "random", n = 1e9 })
    if not system.is_sanitized then -- which cannot start in so little
        tap.contains(system.run([[ulimit -v 3000000; surro -e 'x = surro.design({ "uniform" }, { "random", n = 15000 })
            surro.fit(x, x, "kriging")']]).err, "this needs 5.4 GB of memory, and", "use the model 'pce'")
    end
end)

tap.done()
