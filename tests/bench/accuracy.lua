-- The accuracy of a model on the test functions, over nine Latin hypercubes and 10,000 test points.
--     tests/bench/run accuracy [MODEL [CASE...]]      for example: kriging borehole-200
-- With SURRO_CASES_DIR set, the points come from its files CASE.K.csv and FUNCTION.test.csv, whose
-- last column is the output: then another tool can be measured on the same points. With SURRO_DATA_DIR
-- set, the data sets that docs/figures.md credits are read from there too; DATA names their files.
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local format = require "surro.format"
local runs = require "support.runs"
local usage = require "support.usage"

-- Each with the target for `auto`, and the best peer's error as docs/figures.md records it.
local CASES = {
    { "ishigami-40", 1e-3, 5.1e-2 }, { "ishigami-64", 1e-10, 8.9e-4 }, { "ishigami-128", 1e-14, 8.0e-12 },
    { "borehole-50", 3.6e-4, 3.8e-4 }, { "borehole-200", 5e-6, 1.1e-5 }, { "sobol8-128", 2e-2, 4.1e-2 },
    { "sobol20-200", 1.5e-2, 4.0e-2 }, { "rosenbrock-20", 1e-20 }, { "rastrigin-128", 1e-1, 2.7e-1 },
    { "morris-256", 7e-2, 7.4e-2 }, { "ohagan-256", 1e-3, 2.0e-3 }, { "front-100", 2.5e-3, 2.5e-3 },
}
-- The output follows the inputs. With no file to test on, every fifth row is held out.
local DATA = {
    { "yacht.csv", 8e-4, 4.5e-4, inputs = 6 }, { "energy.csv", 1.8e-3, 1.8e-3, inputs = 8 },
    { "irsn-train.txt", 4.5e-2, 3.6e-2, inputs = 5, test = "irsn-test.txt" },
}
local DESIGNS, TEST_POINTS, FOLDER = 9, 10000, os.getenv("SURRO_CASES_DIR")

local function runs_of(case, spec, file)
    if not FOLDER then
        local x = surro.design(case.inputs, spec)
        return x, surro.evaluate(case.f, x)
    end
    local all = surro.read(FOLDER .. "/" .. file .. ".csv")
    return surro.matrix(all:select { table.unpack(all.names, 1, #case.inputs) }, case.inputs.names),
        all:select(#all.names)
end

local function coverage(truth, means, variances)
    local inside = 0
    for i = 1, #truth do
        inside = inside + ((truth:get(i, 1) - means:get(i, 1)) ^ 2 <= 1.96 ^ 2 * variances:get(i, 1) and 1 or 0)
    end
    return inside / #truth
end

-- Of one fit: its error, that over the reported one, the coverage, and its seconds.
local function figures_of(x, y, model_spec, inputs, points, truth)
    local seconds, model = usage.timed(surro.fit, x, y, model_spec, inputs)
    local means, variances = model:predict(points, { variance = true })
    local rel_mse = surro.metric("rel_mse", truth, means)
    return rel_mse, rel_mse / model:validate().rel_mse, coverage(truth, means, variances), seconds
end

local function measure_function(model_spec, label)
    local name, n = label:match("^(.*)%-(%d+)$")
    local case = surro.functions[name] or error("no such case: " .. label, 0)
    local points, truth = runs_of(case, { "random", n = TEST_POINTS, seed = 0 }, name .. ".test")
    local errors, ratios, covered, seconds = {}, {}, 0, 0
    for k = 1, DESIGNS do
        local x, y = runs_of(case, { "lhs", n = tonumber(n), seed = k }, label .. "." .. k)
        local rel_mse, ratio, share, time = figures_of(x, y, model_spec, case.inputs, points, truth)
        errors[k], ratios[k], covered, seconds = rel_mse, ratio, covered + share / DESIGNS, seconds + time / DESIGNS
    end
    return runs.median(errors), runs.median(ratios), covered, seconds
end

local function measure_data(model_spec, folder, set)
    local all, kept, held = surro.read(folder .. "/" .. set[1]), {}, {}
    for i = 1, #all do
        table.insert(i % 5 == 0 and not set.test and held or kept, i)
    end
    local train, test = all:rows(kept), set.test and surro.read(folder .. "/" .. set.test) or all:rows(held)
    local inputs, output = { table.unpack(all.names, 1, set.inputs) }, set.inputs + 1
    return figures_of(train:select(inputs), train:select(output), model_spec, nil, test:select(inputs),
        test:select(output))
end

local rows = { { "case", "relative MSE", "target", "", "best peer", "true / reported", "within 95% interval",
    "seconds a fit" } }
local function add_row(case, rel_mse, ratio, covered, seconds)
    local label, target, peer = table.unpack(case, 1, 3)
    table.insert(rows, { label, ("%.2e"):format(rel_mse), target and ("%.1e"):format(target) or "",
        target and (rel_mse <= target and "met" or "MISSED") or "", peer and ("%.1e"):format(peer) or "",
        ("%.2g"):format(ratio), ("%.1f%%"):format(100 * covered), ("%.2f"):format(seconds) })
end

surro.on_note(function() end)
local model_spec, data_folder = arg[1] or "auto", #arg < 2 and os.getenv("SURRO_DATA_DIR")
for _, case in ipairs(#arg > 1 and runs.array(#arg - 1, function(i) return { arg[i + 1] } end) or CASES) do
    add_row(case, measure_function(model_spec, case[1]))
end
for _, set in ipairs(data_folder and DATA or {}) do
    add_row(set, measure_data(model_spec, data_folder, set))
end
print(format.table(rows, "lrrlr"))
