-- The accuracy of a model on the test functions, over nine Latin hypercubes and 10,000 test points.
--     tests/bench/run accuracy [MODEL [CASE...]]      for example: kriging borehole-200
-- With SURRO_CASES_DIR set, the points come from its files CASE.K.csv and FUNCTION.test.csv, whose
-- last column is the output: then another tool can be measured on the same points.
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local format = require "surro.format"
local runs = require "support.runs"
local usage = require "support.usage"

local CASES = { "ishigami-40", "ishigami-64", "ishigami-128", "borehole-50", "borehole-200", "sobol8-128",
    "sobol20-200", "rosenbrock-20", "rastrigin-128", "morris-256", "ohagan-256", "front-100" }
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

local function measure(model_spec, label)
    local name, n = label:match("^(.*)%-(%d+)$")
    local case = surro.functions[name] or error("no such case: " .. label, 0)
    local points, truth = runs_of(case, { "random", n = TEST_POINTS, seed = 0 }, name .. ".test")
    local errors, ratios, covered, seconds = {}, {}, 0, 0
    for k = 1, DESIGNS do
        local x, y = runs_of(case, { "lhs", n = tonumber(n), seed = k }, label .. "." .. k)
        local start = usage.wall_clock()
        local model = surro.fit(x, y, model_spec, case.inputs)
        seconds = seconds + (usage.wall_clock() - start) / DESIGNS
        local means, variances = model:predict(points, { variance = true })
        errors[k] = surro.metric("rel_mse", truth, means)
        ratios[k] = errors[k] / model:validate().rel_mse
        covered = covered + coverage(truth, means, variances) / DESIGNS
    end
    return { label, ("%.2e"):format(runs.median(errors)), ("%.2g"):format(runs.median(ratios)),
        ("%.1f%%"):format(100 * covered), ("%.2f"):format(seconds) }
end

surro.on_note(function() end)
local rows = { { "case", "median relative MSE", "true / reported", "within 95% interval", "seconds a fit" } }
for i, label in ipairs(#arg > 1 and { table.unpack(arg, 2) } or CASES) do
    rows[i + 1] = measure(arg[1] or "auto", label)
end
print(format.table(rows, "lr"))
