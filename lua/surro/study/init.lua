-- Compares methods on a function whose truth is known, over designs, sizes and replications.
local arguments = require "surro.arguments"
local evaluate = require "surro.evaluate"
local metric = require "surro.metric"
local model = require "surro.model"
local notes = require "surro.notes"
local planning = require "surro.study.planning"
local progress = require "surro.progress"
local report = require "surro.study.report"

---Adds the error that `measure` returns to a result, or its failure; and its notes.
---@param result surro.StudyResult
---@param measure fun(): number
local function record(result, measure)
    local _ <close> = notes.gather(result.notes, true)
    local done, value = pcall(measure)
    arguments.pass_on_interrupt(value)
    local succeeded = done and math.abs(value) < math.huge
    table.insert(result.errors, succeeded and value or 0 / 0)
    if not succeeded then
        local message = done and "the error is not finite" or arguments.without_place(value)
        table.insert(result.failures, { replication = #result.errors, message = message })
    end
end

---Fits every method to each replication of one design at one size.
---@param self surro.Study
---@param plan study.Plan
---@param design string
---@param size integer
---@param bar surro.Bar
local function run_replications(self, plan, design, size, bar)
    local case, test, results = plan.case, plan.test, {}
    for i, method in ipairs(self.methods) do
        results[i] = { method = method, design = design, size = size, errors = {}, failures = {}, notes = {} }
    end
    for replication = 1, self.replications do
        local x = planning.design(plan, design, size, replication)
        local y = evaluate(case.f, x)
        bar:show(#self.results // #results * self.replications + replication - 1)
        for _, result in ipairs(results) do
            record(result, function()
                local fitted = model.fit(x, y, plan.methods[result.method], case.inputs)
                return metric(self.metric, test.y, fitted:predict(test.x))
            end)
        end
    end
    table.move(results, 1, #results, #self.results + 1, self.results)
end

---Compares models on a known function, over designs, sizes and replications.
---The options are `case` (a test function, its name, or any { inputs, f }), `sizes`, `methods` and
---`designs` (lists of specs, or specs by name), `nested` (each size extends the one before),
---`replications` (10), `test_size` (10000), `metric` ("rel_mse") and `seed` (0). All methods get the same
---runs and test points. The study prints as a table of quartiles, and has `results`,
---`:result(method, size, design)` and `:matrix()`. A fit that fails is recorded, and the study goes on.
---@param options table
---@return surro.Study
local function study(options)
    local self, plan = planning.prepare(options)
    local bar <close> = progress("replicating", #self.sizes * #self.designs * self.replications)
    for _, size in ipairs(self.sizes) do
        for _, design in ipairs(self.designs) do
            run_replications(self, plan, design, size, bar)
        end
    end
    return report.finish(self)
end

return study
