local core = require "surro.core"
local system = require "support.system"
local tap = require "support.tap"
local toy = require "support.toy"

-- The lines of a table with a row for each point and seed, the last seed first.
local function long_table(x, first, last)
    local lines = { "x1,x2,x3,load,draw" }
    for seed = last, first, -1 do
        for i = 1, #x do
            local p = x:row(i)
            lines[#lines + 1] = ("%.17g,%.17g,%.17g,%.17g,%d"):format(p[1], p[2], p[3], toy.simulate(p, seed), seed)
        end
    end
    return lines
end

local function write(path, lines)
    return system.write(path, table.concat(lines, "\n") .. "\n")
end

local function json(command)
    return core.from_json((system.output(command .. " --json")))
end

local function refuses(command, status, ...)
    local result = system.run(command)
    tap.contains(result.err, ...)
    tap.equal(result.status, status)
end

local x, y = toy.runs("lhs", 20, 12, 1)
local points = surro.matrix({ { 1, 1, 1 }, { 0.5, 1.5, 0.7 }, { 1.4, 0.4, 1.2 } }, x.names)
local model = surro.fit(x, y, "kl")
write("runs.csv", long_table(x, 1, 12))
points:write("points.csv")

tap.test("fit reads a row for each point and seed", function()
    tap.contains(system.output("surro fit runs.csv --seed-column draw -o m.json"),
        "load, 12 trajectories, from 20 points of 3 inputs", "intersection", "The mean of the trajectories")
    tap.near(surro.load("m.json").y, y, 0)
    local fields = json("surro fit runs.csv --seed-column draw")
    tap.near({ fields.rel_mse, fields.metrics.ks, fields.trajectories },
        { model:validate().rel_mse, model:validate().metrics.ks, 12 }, 1e-12)
end)

tap.test("predict gives the mean, the deviation and quantiles, or the trajectories", function()
    tap.contains(system.output("surro predict m.json points.csv"), "x1,x2,x3,mean,sd,q0.05,q0.5,q0.95\n")
    system.output("surro predict m.json points.csv --quantiles 0.25,0.9 -o law.csv")
    local columns = { "mean", "sd", "q0.25", "q0.9" }
    tap.near(surro.read("law.csv"):select(columns),
        model:distribution(points, { quantiles = { 0.25, 0.9 } }):select(columns), 1e-9)
    system.output("surro predict m.json points.csv --trajectories -o paths.csv")
    tap.near(surro.read("paths.csv"):column("load[draw=3]"), model:predict(points):column(3), 1e-9)
end)

tap.test("validate takes repeats and metrics, or runs with the same seeds or others", function()
    local expected = model:validate { folds = 4, repeats = 2, metrics = { "hellinger", bins = 5 } }
    local found = json([[surro validate m.json --folds 4 --repeats 2 --metric '{ "hellinger", bins = 5 }']])
    tap.near(found.metrics.hellinger, expected.metrics.hellinger, 1e-12)
    local same = json("surro validate m.json " .. write("same.csv", long_table(points, 3, 8)))
    tap.between({ same.q2, same.metrics.intersection }, 0.9, 1)
    tap.contains(system.output("surro validate m.json " .. write("other.csv", long_table(points, 50, 90))),
        "load: samples of other seeds, on 3 points", "ks 0.")
end)

tap.test("sobol takes the mean or a seed, and extend gives new points", function()
    tap.equal(json("surro sobol m.json").outputs[1], "load")
    tap.near(json("surro sobol m.json").first.x1, model:sobol().first.x1, 1e-9)
    tap.near(json("surro sobol m.json --output 'load[draw=2]'").first.x1, model:sobol { output = 2 }.first.x1, 1e-9)
    system.output("surro extend m.json -n 2 -o more.csv")
    tap.equal(#surro.read("more.csv"), 2)
end)

tap.test("a missing or repeated pair is named", function()
    local lines = long_table(points, 1, 4)
    lines[#lines + 1] = lines[3]
    refuses("surro fit --seed-column draw " .. write("twice.csv", lines), 1,
        "twice.csv: lines 3 and 14 both have seed 4 at the point x1 = 0.5, x2 = 1.5, x3 = 0.7")
    lines[#lines], lines[5] = nil, "1,1,1,nan,3"
    refuses("surro fit --seed-column draw " .. write("gap.csv", lines), 1,
        "on line 5", "gap.csv: seed 3 has no run at the point x1 = 1, x2 = 1, x3 = 1 (line 2)")
end)

tap.test("paired metrics are refused for other seeds, even as many", function()
    refuses("surro validate m.json --metric ks --metric rmse " .. write("twelve.csv", long_table(points, 21, 32)), 1,
        "twelve.csv: metric 'rmse' compares runs seed by seed")
    tap.between(json("surro validate m.json twelve.csv --metric ks").metrics.ks, 0, 1)
    tap.between(json("surro validate m.json runs.csv --metric q2").metrics.q2, 0.99, 1)
end)

tap.test("validate reads a table with the model's own columns", function()
    x:join(surro.matrix(y, surro.load("m.json").outputs)):write("own.csv")
    tap.near(json("surro validate m.json - < own.csv").rmse, json("surro validate m.json runs.csv").rmse, 1e-9)
end)

-- A table of 5 points by 3 seeds, where `run` gives the seed and the output to write.
local function small_table(run)
    local lines = { "a,seed,y" }
    for a = 1, 5 do
        for seed = 1, 3 do
            lines[#lines + 1] = ("%d,%d,%s"):format(a, run(a, seed))
        end
    end
    return "surro fit --seed-column seed " .. write("small.csv", lines)
end

tap.test("seeds that are too large, unshared or rare are refused as such", function()
    refuses(small_table(function(a, seed) return (1 << 53) - 3 + seed, a end), 1, "line 4: a seed of 2^53 or more")
    refuses(small_table(function(a, seed) return 3 * a + seed, a end), 1, "no seed is shared between points")
    refuses(small_table(function(a, seed) return a * seed == 9 and 33 or seed, a end), 1,
        "seed 33 is at only 1 of the 5 points, on line 10")
end)

tap.test("a seed or a point that always fails is left out by name", function()
    local result = system.run(small_table(function(a, seed) return seed, (seed == 2 or a == 3) and "" or a * seed end))
    tap.contains(result.err, "1 seed that failed at every point: seed = 2",
        "1 point that failed for every seed: (a = 3)")
    tap.contains(result.out, "2 trajectories, from 4 points")
end)

tap.test("curves in a wide table are one model", function()
    x:join(surro.matrix(y:select { 1, 2, 3 }, { "a", "b", "c" })):write("wide.csv")
    tap.contains(system.output("surro fit wide.csv --output a,b,c --method kl -o wide.json"), "a to c, 3 trajectories")
    tap.between(json("surro validate wide.json wide.csv").rel_mse, 0, 1e-8)
end)

tap.test("flags that do not suit the model are refused", function()
    refuses("surro fit runs.csv --seed-column drew", 1, "did you mean 'draw'")
    refuses("surro fit runs.csv --seed-column draw --method pce", 2, [[{ "kl", interpolator = "pce" }]])
    refuses("surro fit runs.csv --seed-column draw --output x3,load", 2, "takes one output")
    refuses("surro fit runs.csv --method kl", 2, "give --seed-column")
    refuses("surro predict m.json points.csv --variance", 2, "its scatter is the column sd")
    refuses("surro predict m.json points.csv --quantiles 95", 2, "from 0 to 1, not '95'")
end)

tap.test("--group joins points, or says why it does not", function()
    local function fit(label_of)
        local lines = long_table(x, 1, 3)
        for i, line in ipairs(lines) do
            lines[i] = (i == 1 and "batch" or "b" .. label_of(i - 2)) .. "," .. line
        end
        return "surro fit --seed-column draw --group batch " .. write("batches.csv", lines)
    end
    tap.equal(json(fit(function(i) return i % 10 end)).groups, 10)
    tap.contains(select(2, system.output(fit(function(i) return i % 20 end))), "--group joins no two points")
    refuses(fit(function(i) return i // 20 end), 1, "line 22: --group needs one label for all the seeds")
    refuses("surro fit runs.csv --seed-column draw --group draw", 2, "--group names the seeds")
end)

tap.test("a failure code at one seed gets a way out that works", function()
    local lines = long_table(x, 1, 3)
    lines[23] = lines[23]:gsub("[^,]+,2$", "-99999,2")
    local command = "surro fit --seed-column draw " .. write("coded.csv", lines)
    local text = system.output(command)
    tap.contains(text, "'load[draw=2]' is -99999 at point 2", "remove its lines for every seed")
    assert(not text:find("missing"), text)
    refuses(command .. " --missing -99999", 1, "on line 23", "remove all the lines of that point or seed")
    for line = 43, 3, -20 do
        table.remove(lines, line)
    end
    write("coded.csv", lines)
    assert(not system.output(command):find("suspect_runs"))
end)

tap.done()
