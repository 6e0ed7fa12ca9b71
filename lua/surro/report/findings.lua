-- The top of a report: how good the model is, which inputs matter, and what to do next.
local accuracy = require "surro.accuracy"
local files = require "surro.files"
local format = require "surro.format"
local html = require "surro.report.html"
local summary = require "surro.summary"
local verdict = require "surro.verdict"
local warnings = require "surro.warnings"

local tag = html.tag

local HEADINGS = {
    good = "The model of %s is good",
    fair = "The model of %s is fair",
    doubtful = "The model of %s is in doubt: %s",
    rough = "The model of %s is rough: trust only its main features",
    poor = "The model of %s is no good: do not use it",
}

---@param q2 number
---@return string
local function share_explained(q2)
    if q2 <= 0 then
        return "does no better than their mean"
    end
    return ("accounts for %s%% of the variance"):format(q2 > 0.9999 and "over 99.99" or accuracy.percent(q2))
end

---@param part report.Part
---@return html.Content
local function quality(part)
    if type(part.errors) == "string" then
        return "Its error is not known: " .. part.errors .. "."
    end
    local errors, within = part.errors, part.errors.within_groups
    return ("On %s that it had not seen, it %s (%s), with a typical error of %s%s.%s"):format(
        errors.groups and "groups of runs" or "runs", share_explained(errors.q2), accuracy.q2(errors),
        format.plain(errors.rmse, 2), part.unit and " " .. part.unit or "",
        within and within.q2 and (" For a new run within a group that it has seen, %s."):format(accuracy.q2(within))
            or "")
end

---@param part report.Part
---@return html.Content
local function warning_list(part)
    local items = {}
    for i, warning in ipairs(part.warnings) do
        items[i] = { warnings.sentence(warning), " ", tag("code", warning.code) }
    end
    return #items > 0 and { tag("p", tag("strong", #items > 1 and "Warnings" or "Warning")), html.list(items) }
end

---@param part report.Part
---@param grade string?
---@return string
local function inputs_text(part, grade)
    if not part.sobol then
        return "It has no variance to share out among the inputs."
    elseif grade == "poor" then
        return "It cannot tell which inputs matter."
    end
    return verdict.inputs(part.sobol)
end

---@param model surro.Model
---@param part report.Part
---@param path string of the model's file
---@return html.Content[]
local function next_steps(model, part, path)
    local steps, q2 = {}, type(part.errors) == "table" and part.errors.q2
    local grade = q2 and verdict.grade(part.errors)
    local count = math.max(#model.x // (grade == "fair" and 2 or 1), 5)
    local more = tag("code", ("surro extend %s -n %d%s"):format(files.word(path), count,
        (grade == "poor" or not part.has_variances) and " --method lhs" or ""))
    if grade == "good" then
        steps[1] = "Use it in place of the simulator, "
            .. (part.doubt and "but only at points like those of the runs." or "within the ranges of the runs.")
    elseif grade == "doubtful" then
        steps[1] = { "Use it only at points like those of the runs. For more, act on the warnings, or test it on other "
            .. "runs: ",
            tag("code", ("surro validate %s RUNS"):format(files.word(path))) }
    elseif grade == "fair" then
        steps[1] = { "Use it for trends and for ranking the inputs. For closer values, add runs: ", more }
    else
        steps[1] = { "Add runs, and fit again: ", more }
    end
    steps[#steps + 1] = grade == "poor"
        and "Or narrow the ranges, take fewer inputs, or fit the logarithm of an output that spans decades." or nil
    local negligible = part.sobol and q2 and not part.doubt and verdict.negligible(part.sobol, q2) or {}
    steps[#steps + 1] = #negligible > 0 and ("%s could be held fixed: %s under 1%% of the variance."):format(
        format.list(negligible), #negligible > 1 and "each causes" or "it causes") or nil
    steps[#steps + 1] = part.sobol and not part.doubt and summary.has_assumed_laws(model) and {
        "The inputs were taken as uniform over the ranges of the runs. The shares depend on that, so if you know their "
        .. "laws, fit again with ", tag("code", "--inputs"), "." } or nil
    return steps
end

---@param model surro.Model
---@param part report.Part
---@param path string of the model's file
---@param note_count integer
---@return html.Content
return function(model, part, path, note_count)
    if part.constant then
        return tag("section.verdict", tag("h2", part.name .. " never varies"),
            tag("p", ("It is %s in every run, and the model predicts that."):format(format.number(part.constant))))
    end
    local steps, grade, doubt = next_steps(model, part, path), nil, nil
    if type(part.errors) == "table" then
        grade, doubt = verdict.grade(part.errors)
    end
    steps[#steps + 1] = note_count > 0 and ("Read the %s below."):format(note_count > 1 and "notes" or "note") or nil
    return tag("section.verdict " .. (grade or ""),
        tag("h2", (HEADINGS[grade] or "The model of %s is untested"):format(part.name, doubt)),
        tag("p", quality(part)),
        tag("p", inputs_text(part, grade)),
        warning_list(part),
        tag("p", tag("strong", "What to do next")), html.list(steps))
end
