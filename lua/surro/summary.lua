-- A model in words: what it is, and how far to trust it.
local accuracy = require "surro.accuracy"
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local seeds = require "surro.seeds"
local warnings = require "surro.warnings"

local summary = {}

---What to call one output; or without one, all those of a stochastic model.
---@param model surro.Model
---@param output integer?
---@return string
function summary.name(model, output)
    local names = model.outputs
    return output and names[output] or seeds.parse(model) or names[1] .. " to " .. names[#names]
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
    local parts, notes = {}, {}
    for _, name in ipairs(description.log_inputs or {}) do
        notes[name] = " (on a log scale)"
    end
    for _, name in ipairs(model.inputs.names) do
        local length = description.lengths[name]
        parts[#parts + 1] = length and name .. " " .. format.number(length) .. (notes[name] or "")
    end
    return table.concat(parts, ", ")
end

---@param description table
---@return string
local function process_text(description)
    return ("deviation %.3g, %sjitter %.1g"):format(math.sqrt(description.variance),
        description.noise and ("noise deviation %.3g, "):format(math.sqrt(description.noise)) or "", description.jitter)
end

---@param values table<string, number>
---@return string
local function tuned_text(values)
    local parts = format.sorted_keys(values)
    for i, name in ipairs(parts) do
        parts[i] = ("%s %.6g"):format(name, values[name])
    end
    return table.concat(parts, ", ")
end

---A candidate's summary, with the parts that it does not name.
---@param line table
---@return string
local function candidate_text(line)
    local text = line.model
    for _, kind in ipairs { "kernel", "basis", "selector" } do
        if line[kind] and not text:find(line[kind], 1, true) then
            text = ("%s, %s %s"):format(text, line[kind], kind)
        end
    end
    return text .. (line.remark and " (" .. line.remark .. ")" or "")
end

---The candidates of an automatic model that were validated, and a count of the others by reason.
---@param ranking { model: string, weight: number, rel_mse: number?, status: string?, remark: string? }[]
---@return string[][]
function summary.ranking_rows(ranking)
    local rows, others = { { "relative MSE", "weight", "candidate" } }, {}
    for _, line in ipairs(ranking) do
        if line.rel_mse or line.weight > 0 or line.status == "failed" or line.status == "left_out" then
            rows[#rows + 1] = { line.rel_mse and ("%.1e"):format(line.rel_mse) or "",
                line.weight > 0 and ("%.2f"):format(line.weight) or "",
                candidate_text(line) }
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
    for i, finding in ipairs(description.findings or {}) do
        rows[#rows + 1] = { i == 1 and "Found" or "", finding }
    end
    rows[#rows + 1] = description.lengths and { "Lengths", lengths_text(model, description) }
    rows[#rows + 1] = description.hyperparameters and { "Tuned", tuned_text(description.hyperparameters) }
    rows[#rows + 1] = description.jitter and { "Process", process_text(description) }
    local first, second = "unknown: " .. tostring(errors), nil
    if validated then
        first, second = accuracy.lines(errors)
    end
    rows[#rows + 1] = { "Error", first }
    rows[#rows + 1] = second and { "", second }
    rows[#rows + 1] = validated and errors.metrics and { "Samples", accuracy.metrics(errors) } or nil
    return format.table(rows, "l") .. warnings.text(warnings.of(model, output))
        .. (description.ranking and "\n\nCandidates, by cross-validation\n"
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
