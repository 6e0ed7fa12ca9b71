-- A model in words: what it is, and how far to trust it.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local seeds = require "surro.seeds"
local verdict = require "surro.verdict"

local summary = {}

---With enough decimals that a good model does not round to 1.
---@param q2 number
---@return string
function summary.q2_text(q2)
    if q2 > 1 - 1e-6 and q2 < 1 then
        return "Q² > 0.999999"
    end
    return ("Q² = " .. (q2 < -100 and "%.3g" or q2 > 0.9999 and "%.6f" or "%.4f")):format(q2)
end

---@param errors { q2: number?, rel_mse: number?, rmse: number }
---@param source string
---@return string
function summary.error(errors, source)
    if not errors.q2 then
        return ("RMSE %.3g %s, with no variance to compare it to"):format(errors.rmse, source)
    end
    return ("%s %s (relative MSE %.2g, RMSE %.3g)"):format(summary.q2_text(errors.q2), source,
        errors.rel_mse, errors.rmse)
end

---"intersection 0.991, ks 0.03"
---@param errors surro.Validation
---@return string
function summary.metrics(errors)
    local parts = {}
    for i, name in ipairs(format.sorted_keys(errors.metrics)) do
        parts[i] = ("%s %.3g"):format(name, errors.metrics[name])
    end
    parts[#parts + 1] = errors.constant_points
        and ("%s without scatter left out"):format(format.count(errors.constant_points, "point"))
    return table.concat(parts, ", ")
end

---What to call one output; or without one, all those of a stochastic model.
---@param model surro.Model
---@param output integer?
---@return string
function summary.name(model, output)
    local names = model.outputs
    return output and names[output] or seeds.parse(model) or names[1] .. " to " .. names[#names]
end

---@param q2 number
---@param description table
---@return string?
local function warning(q2, description)
    if q2 >= verdict.ROUGH_Q2 then
        return nil
    elseif q2 >= verdict.POOR_Q2 then
        return "This model is rough: trust only its main features. More runs would help."
    end
    local shortest = (description.members and description.members[1] or description).at_shortest_length or {}
    return "This model is no good: it predicts little better than the mean, or worse. "
        .. (#shortest > 0 and ("The length of %s ended on its lower bound. "):format(format.list(shortest)) or "")
        .. "Try more runs, narrower ranges, the logarithm of an output that spans decades, "
        .. ((description.ranking or description.modes) and "or fewer inputs."
            or 'or the model "auto", which also allows for noise.')
end

---@param model surro.Model
---@return boolean
function summary.has_assumed_laws(model)
    for _, law in ipairs(core.laws(model.inputs)) do
        if not law.spec.assumed then
            return false
        end
    end
    return true
end

---@param model surro.Model
---@return string
local function runs_text(model)
    return format.count(#model.x, model.stochastic and "point" or "run") .. " of "
        .. format.count(#model.inputs, "input")
        .. (summary.has_assumed_laws(model) and ", each taken as uniform over its observed range" or "")
end

---@param model surro.Model
---@param description table
---@return string
local function lengths_text(model, description)
    local parts = {}
    for _, name in ipairs(model.inputs.names) do
        local length = description.lengths[name]
        parts[#parts + 1] = length and name .. " " .. format.number(length)
    end
    return table.concat(parts, ", ")
end

---@param description table
---@return string
local function process_text(description)
    return ("deviation %.3g, %sjitter %.1g"):format(math.sqrt(description.variance),
        description.noise and ("noise deviation %.3g, "):format(math.sqrt(description.noise)) or "", description.jitter)
end

---The candidates of an automatic model that were validated, and a count of the others by reason.
---@param ranking { model: string, weight: number, rel_mse: number?, remark: string? }[]
---@return string[][]
function summary.ranking_rows(ranking)
    local rows, others = { { "relative MSE", "weight", "candidate" } }, {}
    for _, line in ipairs(ranking) do
        local remark = line.remark or ""
        if line.rel_mse or line.weight > 0 or remark:find("^failed") or remark:find("^left out") then
            rows[#rows + 1] = { line.rel_mse and ("%.1e"):format(line.rel_mse) or "",
                line.weight > 0 and ("%.2f"):format(line.weight) or "",
                line.model .. (line.remark and " (" .. line.remark .. ")" or "") }
        elseif line.remark then
            others[line.remark] = (others[line.remark] or 0) + 1
        end
    end
    for _, remark in ipairs(format.sorted_keys(others)) do
        rows[#rows + 1] = { "", "", ("%d more %s"):format(others[remark], remark) }
    end
    return rows
end

---The summary of one output, or of a whole stochastic model. `errors` is what validate gave, or why it failed.
---@param model surro.Model
---@param output integer?
---@param errors table|string
---@return string
function summary.of_output(model, output, errors)
    local description = model:describe { output = output }
    local validated = type(errors) == "table"
    local paths = output and "" or (", %d trajectories"):format(#model.outputs)
    local rows = {
        { "Output", summary.name(model, output) .. paths .. ", from " .. runs_text(model) },
        { "Model", description.method .. ": " .. description.summary },
    }
    rows[#rows + 1] = description.lengths and { "Lengths", lengths_text(model, description) }
    rows[#rows + 1] = description.jitter and { "Process", process_text(description) }
    rows[#rows + 1] = { "Error", validated and summary.error(errors, "by cross-validation") or "unknown: " .. errors }
    rows[#rows + 1] = validated and errors.metrics and { "Samples", summary.metrics(errors) } or nil
    local caution = validated and warning(errors.q2, description)
    rows[#rows + 1] = caution and { "Warning", caution } or nil
    return format.table(rows, "l") .. (description.ranking and "\n\nCandidates, by cross-validation\n"
        .. format.table(summary.ranking_rows(description.ranking), "rrl", "  ") or "")
end

---What validate gives, or the reason that the model cannot be validated.
---@param model surro.Model
---@param output integer?
---@return table|string
function summary.try_validate(model, output)
    local validated, result = pcall(model.validate, model, { output = output })
    arguments.pass_on_interrupt(result)
    return validated and result or arguments.without_place(result)
end

local SHOWN_OUTPUTS = 5
local known = setmetatable({}, { __mode = "k" }) -- a model never changes, and validating takes time

---@param model surro.Model
---@return string
function summary.of_model(model)
    if not known[model] and model.stochastic then
        known[model] = summary.of_output(model, nil, summary.try_validate(model))
    elseif not known[model] then
        local parts, count = {}, #model.outputs
        for j = 1, math.min(count, SHOWN_OUTPUTS) do
            parts[j] = summary.of_output(model, j, summary.try_validate(model, j))
        end
        parts[#parts + 1] = count > #parts and ("... and %s"):format(format.count(count - #parts, "more output")) or nil
        known[model] = table.concat(parts, "\n\n")
    end
    return known[model]
end

return summary
