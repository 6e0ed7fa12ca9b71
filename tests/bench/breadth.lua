-- A model beside plain Kriging and a sparse PCE, on formulas, solvers, rough and noisy outputs, and real tables.
--     tests/bench/run breadth [MODEL [DESIGNS]]
-- The tables are those that docs/figures.md credits, in SURRO_DATA_DIR. Each is cut at random into runs and a test set.
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local format = require "surro.format"
local runs = require "support.runs"

local SPEC, DESIGNS, TEST_POINTS = arg[1] or "auto", tonumber(arg[2]) or 5, 2000
local BASELINES = { { "kriging", noise = "estimate" }, "pce" }
-- The file, its inputs, the output's column, and the runs.
local TABLES = {
    { "yacht.csv", 6, 7, 80 }, { "energy.csv", 8, 9, 120 }, { "simulators/airfoil.csv", 5, 6, 150 },
    { "simulators/mhd.csv", 5, 6, 50 }, { "simulators/hydrology.csv", 19, 20, 190 },
    { "simulators/hydrology.csv", 19, 21, 100 }, { "simulators/naca0012.csv", 18, 19, 180 },
    { "simulators/naca0012.csv", 18, 20, 180 },
}

local function range(first, last)
    return runs.array(last - first + 1, function(i) return first + i - 1 end)
end

local function of_function(entry, seed)
    local _, _, n, ranges, f, noise = table.unpack(entry)
    local case = { f = f, inputs = runs.array(#ranges,
        function(k) return { "uniform", min = ranges[k][1], max = ranges[k][2] } end) }
    local x, y = runs.of(case, n, seed)
    local points, truth = runs.of(case, TEST_POINTS, 0, "random")
    local zeros = runs.array(TEST_POINTS, function() return 0 end)
    local sd = surro.metric("rmse", truth, zeros) / math.sqrt(surro.metric("rel_mse", truth, zeros))
    local shocks = surro.design({ "normal" }, { "random", n = n, seed = 100 + seed })
    return x, runs.array(n, function(i) return y:get(i, 1) + (noise or 0) * sd * shocks:get(i, 1) end), points, truth,
        case.inputs
end

local function of_table(entry, seed)
    local file, inputs, output, n = table.unpack(entry)
    local all = surro.read(os.getenv("SURRO_DATA_DIR") .. "/" .. file)
    local keys, order = surro.design({ "uniform" }, { "random", n = #all, seed = seed }), range(1, #all)
    table.sort(order, function(a, b) return keys:get(a, 1) < keys:get(b, 1) end)
    local train, test = all:rows { table.unpack(order, 1, n) }, all:rows { table.unpack(order, n + 1) }
    return train:select(range(1, inputs)), train:select(output), test:select(range(1, inputs)), test:select(output)
end

local function geometric_mean(values)
    local sum = 0
    for _, value in ipairs(values) do sum = sum + math.log(value) end
    return math.exp(sum / #values)
end

local function quantile(values, p)
    table.sort(values)
    return values[math.max(1, math.ceil(p * #values))]
end

local kinds, rows = {}, { { "case", "relative MSE", "gain on Kriging", "on PCE", "processor seconds" } }

local function measure(kind, name, draw, entry)
    if not kinds[kind] then
        kinds[kind] = { name = kind, {}, {}, ratios = {}, coverage = {} }
        kinds[#kinds + 1] = kinds[kind]
    end
    local all, own, others, seconds = kinds[kind], {}, { {}, {} }, 0
    for seed = 1, DESIGNS do
        local x, y, points, truth, inputs = draw(entry, seed)
        local start = os.clock()
        local model = surro.fit(x, y, SPEC, inputs)
        local reported = model:validate().rel_mse
        seconds = seconds + (os.clock() - start) / DESIGNS
        local means, variances = model:predict(points, { variance = true })
        local inside = 0
        for i = 1, #points do
            inside = inside + ((truth:get(i, 1) - means:get(i, 1)) ^ 2 <= 1.96 ^ 2 * variances:get(i, 1) and 1 or 0)
        end
        own[seed] = surro.metric("rel_mse", truth, means)
        table.insert(all.ratios, own[seed] / reported)
        table.insert(all.coverage, inside / #points)
        for b, spec in ipairs(BASELINES) do
            others[b][seed] = surro.metric("rel_mse", truth, surro.fit(x, y, spec, inputs):predict(points))
        end
    end
    local row = { name, ("%.1e"):format(geometric_mean(own)), [5] = ("%.2f"):format(seconds) }
    for b = 1, #BASELINES do
        table.insert(all[b], math.min(geometric_mean(others[b]) / geometric_mean(own), 1000))
        row[2 + b] = ("%.3g"):format(all[b][#all[b]])
    end
    rows[#rows + 1] = row
end

surro.on_note(function() end)
for _, entry in ipairs(require "bench.engineering") do
    measure(entry[1], entry[2] .. "-" .. entry[3], of_function, entry)
end
for _, entry in ipairs(os.getenv("SURRO_DATA_DIR") and TABLES or {}) do
    measure("table", ("%s:%d-%d"):format(entry[1]:match("(%w+)%.csv"), entry[3], entry[4]), of_table, entry)
end
print(format.table(rows, "lrrrr"))

rows = { { "kind", "gain on Kriging", "least", "on PCE", "true / reported", "90% point", "within 95% interval",
    "10% point" } }
for _, all in ipairs(kinds) do
    rows[#rows + 1] = { all.name, ("%.3g"):format(geometric_mean(all[1])), ("%.2g"):format(quantile(all[1], 0)),
        ("%.3g"):format(geometric_mean(all[2])), ("%.2g"):format(quantile(all.ratios, 0.5)),
        ("%.2g"):format(quantile(all.ratios, 0.9)), ("%.1f%%"):format(100 * quantile(all.coverage, 0.5)),
        ("%.1f%%"):format(100 * quantile(all.coverage, 0.1)) }
end
print("\n" .. format.table(rows, "lrrrrrrr"))
