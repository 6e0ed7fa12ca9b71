-- Compares methods on a function or a table, over designs, sizes and replications.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local jobs = require "surro.study.jobs"
local metric = require "surro.metric"
local model = require "surro.model"
local notes = require "surro.notes"
local planning = require "surro.study.planning"
local progress = require "surro.progress"
local report = require "surro.study.report"

---@class study.Outcome of one fit, as plain data
---@field scores number[]? one a metric
---@field seconds number?
---@field has_groups boolean?
---@field failure string?
---@field notes string[]

---@param plan study.Plan
---@param spec table
---@param runs study.Runs
---@param test study.Runs
---@return study.Outcome
local function measure(plan, spec, runs, test)
    local outcome = { notes = {} }
    local _ <close> = notes.gather(outcome.notes, true)
    local done, problem = pcall(function()
        local started, scores = core.clock(), {}
        local fitted = model.fit(runs.x, runs.y, spec, plan.case.inputs)
        local seconds, predicted = core.clock() - started, fitted:predict(test.x)
        for i, name in ipairs(plan.metric_names) do
            scores[i] = metric(plan.metrics[name], test.y, predicted)
            if scores[i] - scores[i] ~= 0 then
                error("the error is not finite", 0)
            end
        end
        outcome.scores, outcome.seconds = scores, seconds
        outcome.has_groups = plan.is_table and core.groups(fitted) ~= nil
    end)
    arguments.pass_on_interrupt(problem)
    outcome.failure = not done and format.printable(arguments.without_place(problem)) or nil
    return outcome
end

---@param plan study.Plan
---@param result surro.StudyResult
---@param outcomes study.Outcome[] one a replication
local function record(plan, result, outcomes)
    local seen = {}
    result.scores, result.seconds, result.failures, result.notes = {}, {}, {}, {}
    for replication, outcome in ipairs(outcomes) do
        for i, name in ipairs(plan.metric_names) do
            result.scores[name] = result.scores[name] or {}
            result.scores[name][replication] = outcome.failure and 0 / 0 or outcome.scores[i] + 0.0
        end
        result.seconds[replication] = outcome.seconds or 0 / 0
        result.failures[#result.failures + 1] = outcome.failure and { replication = replication,
            message = outcome.failure }
        for _, note in ipairs(outcome.notes) do
            result.notes[#result.notes + 1], seen[note] = not seen[note] and note or nil, true
        end
        plan.has_groups = plan.has_groups or outcome.has_groups
    end
    result.errors = result.scores[plan.metric_names[1]]
end

---Starts each replication of one design at one size. The runs are made here, in order, so that a function with a state
---of its own gives the same whatever the jobs.
---@param self surro.Study
---@param plan study.Plan
---@param design string
---@param size integer
---@param work { pool: study.Jobs, advance: function, outcomes: table<surro.StudyResult, study.Outcome[]> }
local function start_replications(self, plan, design, size, work)
    local results = {}
    for i, method in ipairs(self.methods) do
        results[i] = { method = method, design = design, size = size }
        self.results[#self.results + 1], work.outcomes[results[i]] = results[i], {}
    end
    for replication = 1, self.replications do
        local runs = plan.case.runs(design, size, replication)
        work.pool:run(function()
            local outcomes, test = {}, plan.case.test(replication)
            for i, method in ipairs(self.methods) do
                outcomes[i] = measure(plan, plan.methods[method], runs, test)
            end
            return outcomes
        end, function(outcomes)
            for i, result in ipairs(results) do
                work.outcomes[result][replication] = outcomes[i]
            end
            work.advance()
        end)
    end
end

---Compares models over designs, sizes and replications, each fit on the same runs and test points as the others.
---The `case` is a test function, its name, any { inputs, f }, or a table of runs as { x, y [, inputs] }, whose rows are
---drawn at random. The other options are `sizes`, `methods` and `designs` (lists of specs, or specs by name), `nested`
---(each size extends the one before), `replications` (10), `test_size` (10000), `metric` ("rel_mse") or several
---`metrics`, `seed` (0), and `jobs` (1): how many replications are fitted at once, with the same results.
---The study prints as a table of quartiles and times. A fit that fails is recorded, and the study goes on.
---@usage study = surro.study { case = { x = X, y = y }, methods = { "pce", "kriging" }, sizes = { 15, 30 }, jobs = 2 }
---@param options table
---@return surro.Study
local function study(options)
    local self, plan = planning.prepare(options)
    local bar <close> = progress("replicating", #self.sizes * #self.designs * self.replications)
    local pool <close>, done = jobs(plan.jobs), 0
    local work = { pool = pool, outcomes = {}, advance = function()
        done = done + 1
        bar:show(done)
    end }
    bar:show(0)
    for _, size in ipairs(self.sizes) do
        for _, design in ipairs(self.designs) do
            start_replications(self, plan, design, size, work)
        end
    end
    pool:wait(0)
    for _, result in ipairs(self.results) do
        record(plan, result, work.outcomes[result])
    end
    if plan.has_groups then
        notes.give("grouped_runs", "the table's runs are in groups, so these errors are for a new run in a known group; "
            .. "surro.compare gives those for a new group")
    end
    return report.finish(self)
end

return study
