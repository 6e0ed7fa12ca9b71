-- The loop of Kersaudy et al., section 4: design, run, fit, and extend until the model is good enough.
local Plan = require "surro.enrich.plan"
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local confirm = require "surro.enrich.confirmation"
local format = require "surro.format"
local models = require "surro.model"
local notes = require "surro.notes"
local progress = require "surro.progress"
local warnings = require "surro.warnings"
local width = require "surro.enrich.width"

---@class surro.Step
---@field runs integer made so far, the failed ones too
---@field failed integer
---@field q2 number? of the worst output; nil while too few runs have worked
---@field unseen_q2 number? the same on the latest runs, by a model without them; once q2 has reached the target
---@field output string? that output
---@field chosen string? its model, in words
---@field width number? of the widest interval that has a target

---@class surro.Enrichment
---@field model surro.Model? the last that was fitted
---@field q2 number? of that model
---@field x surro.Matrix the runs that worked
---@field y surro.Matrix
---@field failed surro.Matrix the points of the others
---@field reason "target"|"width"|"stop"|"budget"|"design"|"interrupted"|"error"
---@field error any
---@field history surro.Step[]
---@field warnings surro.Warning[] of the model

local ENDINGS = {
    target = "the target was reached, and confirmed on new runs",
    width = "the intervals are narrow enough",
    stop = "the stop function said so",
    budget = "the budget is spent",
    design = "the design has no more points to add",
    interrupted = "it was interrupted",
}

local History, Enrichment = {}, {}

---@param history surro.Step[]
---@return string
function History.__tostring(history)
    local rows, has_width = { { "runs", "failed", "Q²", "model" } }, false
    for i, step in ipairs(history) do
        rows[i + 1] = { tostring(step.runs), tostring(step.failed), step.q2 and ("%.6f"):format(step.q2) or "",
            step.chosen and step.output .. " by " .. step.chosen or "none: too few runs" }
        has_width = has_width or step.width ~= nil
    end
    for i, row in ipairs(has_width and rows or {}) do
        local widest = i > 1 and history[i - 1].width
        table.insert(row, 4, i == 1 and "width" or widest and ("%.4f"):format(widest) or "")
    end
    return format.table(rows, has_width and "rrrrl" or "rrrl")
end

---@param result surro.Enrichment
---@return string
local function ending(result)
    return ("after %s: %s"):format(format.count(#result.x + #result.failed, "run"),
        ENDINGS[result.reason] or tostring(result.error))
end

---@param result surro.Enrichment
---@return string
function Enrichment.__tostring(result)
    return ("%s\nEnded %s.%s"):format(result.history, ending(result), warnings.text(result.warnings))
end

---A function gets one point at a time, so that an error loses no run. A simulator has a journal for
---that, and gets all points at once, to run them side by side.
---@param plan surro.Plan
---@param points surro.Matrix
---@param bar surro.Bar
local function run_points(plan, points, bar)
    if type(plan.f) ~= "function" then
        return plan.ledger:run(plan.f, points)
    end
    local runs = plan.ledger.runs
    for i = 1, #points do
        bar:show(#runs)
        plan.ledger:run(plan.f, points:rows { i })
        if not runs[#runs].y then
            notes.give("run_failed", ("run %d failed and is left out"):format(#runs))
        end
    end
end

---Fits a model, and enters its worst output in the step.
---@param plan surro.Plan
---@param x surro.Matrix
---@param y surro.Matrix
---@param failed surro.Matrix
---@param step surro.Step
---@return surro.Model
local function assess(plan, x, y, failed, step)
    local _ <close> = notes.without(warnings.OF_THE_FIT) -- the result has those that last
    local model = models.fit(x, y, plan.model, plan.inputs, { failed = failed })
    for j, name in ipairs(model.outputs) do
        local q2 = model:validate({ output = j }).q2
        if not step.q2 or q2 < step.q2 then
            local description = model:describe { output = j }
            step.q2, step.output, step.chosen = q2, name, description.method .. ": " .. description.summary
        end
    end
    step.unseen_q2 = plan.target and step.q2 >= plan.target and confirm(plan, model) or nil
    if plan.width then
        step.width, plan.is_sharp = width.measure(model, plan.width)
    end
    return model
end

---Too few runs are no reason to give up, as long as some have worked.
---@param plan surro.Plan
---@param result surro.Enrichment
---@return surro.Model?
---@return surro.Step
local function take_step(plan, result)
    local x, y, failed = plan.ledger:split()
    if #x == 0 then
        error("every run has failed", 0)
    end
    local step = { runs = #x + #failed, failed = #failed }
    local done, model = pcall(assess, plan, x, y, failed, step)
    if done then
        result.model, result.q2, result.warnings = model, step.q2, warnings.of(model)
    elseif codes.of(model) ~= "too_few_runs" then
        error(model, 0)
    end
    table.insert(result.history, step)
    return done and model or nil, step
end

---@param plan surro.Plan
---@param model surro.Model?
---@param step surro.Step
---@return string?
local function reason_to_end(plan, model, step)
    return model and step.unseen_q2 and step.unseen_q2 >= plan.target and "target"
        or model and plan.is_sharp and "width"
        or model and plan.stop and plan.stop(model, step) and "stop"
        or step.runs >= plan.budget and "budget"
        or nil
end

---@param plan surro.Plan
---@param result surro.Enrichment
local function iterate(plan, result)
    local points = plan.pending
    local bar <close> = progress("enriching", plan.budget)
    repeat
        run_points(plan, points, bar)
        local model, step = take_step(plan, result)
        if plan.on_step then
            plan.on_step(model, step)
        end
        result.reason = reason_to_end(plan, model, step)
        if not result.reason then
            points = plan:next_points(plan.ledger:all(), model)
            result.reason = #points == 0 and "design" or nil
        end
    until result.reason
end

---Runs a simulator, fits a model and adds runs, until a target or a budget is reached. The options:
---  inputs, f  the inputs' laws, and the simulator as surro.evaluate takes it
---  budget     the most runs in all, with those given and those that fail (NaN)
---  target     the cross-validated Q² to reach in the worst output, which added runs must then confirm
---  width      the widest 95% interval to accept for any first-order or total Sobol' index, or
---             { first =, total = }; the model is then "blm" by default
---  design     the first design, such as { "lhs", n = 20 }; or x and y, the runs so far
---  extend     the design of each step; by default "lhs", and n a quarter of the runs so far
---  model      a model spec; outputs, names for the outputs
---  stop       function(model, step): ends the loop by returning true
---  on_step    function(model, step): is called after each fit
---  file       a table that gets each run as it is made; if it has runs, the loop goes on from them
---It returns { model, q2, x, y, failed, reason, history, warnings }, which prints. Wrong options raise an error
---before any run. A later error gives a note and returns the runs so far, with the reason "error"
---or "interrupted" and the message in `error`.
---@usage f = function(x) return x.load / x.width ^ 2 end
---@usage surro.enrich { inputs = inputs, f = f, design = { "lhs", n = 12 }, budget = 30 }
---@param options surro.EnrichOptions
---@return surro.Enrichment
local function enrich(options)
    local plan = Plan.new(options)
    local result = setmetatable({ history = setmetatable({}, History), warnings = {} }, Enrichment)
    local done, problem = pcall(iterate, plan, result)
    result.x, result.y, result.failed = plan.ledger:split()
    if done and result.reason == "budget" and plan.target and result.q2 and result.q2 >= plan.target then
        notes.give("unconfirmed",
            "cross-validation shows the target, but the budget ended before new runs confirmed it")
    elseif not done then
        result.reason, result.error = arguments.is_interrupt(problem) and "interrupted" or "error", problem
        notes.give("ended_early", ("enrich ended early, %s; its result has the runs"):format(ending(result)))
    end
    return result
end

return enrich
