-- Compares methods on a function or a table, over designs, sizes and replications.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local json = require "surro.json"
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
        result.seconds[replication] = (outcome.seconds or 0 / 0) + 0.0
        result.failures[#result.failures + 1] = outcome.failure and { replication = replication,
            message = outcome.failure }
        for _, note in ipairs(outcome.notes) do
            result.notes[#result.notes + 1], seen[note] = not seen[note] and note or nil, true
        end
        plan.has_groups = plan.has_groups or outcome.has_groups
    end
    result.errors = result.scores[plan.metric_names[1]]
end

---@class study.Task one replication of one design at one size
---@field design string
---@field size integer
---@field replication integer
---@field runs study.Runs? if they were made beforehand

---Fits every method.
---@param self surro.Study
---@param plan study.Plan
---@param task study.Task
---@return study.Outcome[]
local function run_task(self, plan, task)
    local runs = task.runs or plan.case.runs(task.design, task.size, task.replication)
    local outcomes, test = {}, plan.case.test(task.replication)
    for i, method in ipairs(self.methods) do
        outcomes[i] = measure(plan, plan.methods[method], runs, test)
    end
    return outcomes
end

---A function is always evaluated in this process and in order, so that one with a state gives the same for any jobs.
---@param self surro.Study
---@param plan study.Plan
---@param tasks study.Task[]
---@return study.Outcome[][]
local function run_tasks(self, plan, tasks)
    local bar <close>, outcomes, done = progress("replicating", #tasks), {}, 0
    for i, task in ipairs(tasks) do
        if plan.jobs == 1 then
            bar:show(i - 1)
            outcomes[i] = run_task(self, plan, task)
        elseif not plan.is_table then
            bar:show(0, "evaluating")
            task.runs = plan.case.runs(task.design, task.size, task.replication)
        end
    end
    core.run_jobs(#tasks - #outcomes, plan.jobs, function(i) return json.encode(run_task(self, plan, tasks[i])) end,
        function(i, result)
            if i then
                outcomes[i], done = json.decode(result), done + 1
            end
            bar:show(done)
        end)
    return outcomes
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
    local tasks = {}
    for _, size in ipairs(self.sizes) do
        for _, design in ipairs(self.designs) do
            for replication = 1, self.replications do
                tasks[#tasks + 1] = { design = design, size = size, replication = replication }
            end
        end
    end
    local outcomes = run_tasks(self, plan, tasks)
    for first = 1, #tasks, self.replications do
        for i, method in ipairs(self.methods) do
            local result, own = { method = method, design = tasks[first].design, size = tasks[first].size }, {}
            for replication = 1, self.replications do
                own[replication] = outcomes[first + replication - 1][i]
            end
            record(plan, result, own)
            self.results[#self.results + 1] = result
        end
    end
    if plan.has_groups then
        notes.give("grouped_runs", "the table's runs are in groups, so these errors are for a new run in a known "
            .. "group; surro.compare gives those for a new group")
    end
    return report.finish(self)
end

return study
