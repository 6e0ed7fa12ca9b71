-- Whether a target has been reached. Cross-validation alone would end the loop at its first lucky step, so a
-- model without the latest runs must predict those well enough too.
local codes = require "surro.codes"
local matrix = require "surro.matrix"
local metric = require "surro.metric"
local models = require "surro.model"
local notes = require "surro.notes"
local warnings = require "surro.warnings"

local FEWEST_UNSEEN, UNSEEN_SHARE = 8, 0.2
local RUNS_TO_SHOW_A_CONSTANT = 60 -- they would have met a 5% part where it differs, 19 times in 20

---@param first integer
---@param last integer
---@return integer[]
local function range(first, last)
    local rows = {}
    for i = first, last do
        rows[#rows + 1] = i
    end
    return rows
end

---The error to hold against the target: under a warning that it may be far larger, the upper end of its interval.
---@param errors surro.Validation
---@param has_failures boolean which leave a region unexplored for good
---@return number
local function cautious_error(errors, has_failures)
    if not has_failures and warnings.find(errors.warnings, { unexplored = true }) then
        return math.huge
    end
    local is_doubtful = warnings.find(errors.warnings, { skewed_output = true, few_runs = true, extrapolation = true })
    return is_doubtful and 1 - errors.q2_interval.low or errors.rel_mse
end

---@param plan surro.Plan
---@param model surro.Model
---@param unseen integer
---@return surro.Model? without the latest runs; nil if the others are too few
local function earlier_model(plan, model, unseen)
    local _ <close> = notes.silence()
    local rows = range(1, #model.x - unseen)
    local done, earlier = pcall(models.fit, model.x:rows(rows), model.y:rows(rows), plan.model, plan.inputs)
    if not done and codes.of(earlier) ~= "too_few_runs" then
        error(earlier, 0)
    end
    return done and earlier or nil
end

---@param plan surro.Plan
---@param model surro.Model
---@return number? q2 of the worst output on runs not seen, once cross-validation has reached the target
return function(plan, model)
    local x, y, varying = model.x, model.y, {}
    for j = 1, #model.outputs do
        varying[#varying + 1] = matrix.varies(y:column(j)) and j or nil
    end
    local unseen = math.min(math.max(FEWEST_UNSEEN, math.floor(UNSEEN_SHARE * #x)), plan:count_added())
    if #varying == 0 or #varying < #model.outputs and #x < RUNS_TO_SHOW_A_CONSTANT or unseen < FEWEST_UNSEEN then
        return nil
    end
    local variances = {}
    for _, j in ipairs(varying) do
        local errors = model:validate { output = j }
        if cautious_error(errors, #model.failed > 0) > 1 - plan.target then
            return nil
        end
        variances[j] = errors.rel_mse > 0 and errors.rmse ^ 2 / errors.rel_mse or math.huge
    end
    local earlier, rows, worst = earlier_model(plan, model, unseen), range(#x - unseen + 1, #x), 1
    local _ <close> = notes.silence()
    for _, j in ipairs(earlier and varying or {}) do
        local rmse = metric("rmse", y:rows(rows):select(j), earlier:predict(x:rows(rows), { output = j }))
        worst = math.min(worst, 1 - rmse ^ 2 / variances[j])
    end
    return earlier and worst
end
