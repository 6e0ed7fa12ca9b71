-- A model's warnings, and how they are shown beside its figures.
local codes = require "surro.codes"
local core = require "surro.core"

---@class surro.Warning
---@field code string
---@field message string the cause, then the way out
---@field output string?
---@field inputs string[]?
---@field runs integer[]? rows of model.x
---@field lines integer[]? theirs in the table that the command line read
---@field value number? the suspect one
---@field share number? of the inputs' distribution that is out of reach

local warnings = { POOR_Q2 = 0.5, ROUGH_Q2 = 0.9 }

---A host program may set this, to add its own way out to a message.
---@type fun(warning: surro.Warning): string
warnings.advise = function(warning) return warning.message end

-- The codes of the warnings that a fit also gives as notes.
warnings.OF_THE_FIT = { suspect_runs = true, failed_runs = true, output_as_input = true, few_runs = true,
    distribution_mismatch = true, dependent_inputs = true }

local List = {}

---@param numbers number[]?
local function make_whole(numbers)
    for i, number in ipairs(numbers or {}) do
        numbers[i] = math.tointeger(number)
    end
end

---Those that bear on one output, or on any.
---@param model surro.Model
---@param output surro.Column?
---@return surro.Warning[]
function warnings.of(model, output)
    local found = core.warnings(model, output)
    for _, warning in ipairs(found) do
        make_whole(warning.runs)
        make_whole(warning.lines)
        warning.message = codes.tag(warnings.advise(warning), warning.code)
    end
    return setmetatable(found, List)
end

---For a call that is quick itself: none, if they would need a long cross-validation.
---@param model surro.Model
---@param output surro.Column?
---@return surro.Warning[]
function warnings.if_quick(model, output)
    return core.has_quick_warnings(model) and warnings.of(model, output) or setmetatable({}, List)
end

---@param list surro.Warning[]
---@param wanted table<string, any> by code
---@return surro.Warning? the first that has one of those codes
function warnings.find(list, wanted)
    for _, warning in ipairs(list) do
        if wanted[warning.code] then
            return warning
        end
    end
end

---@param errors surro.Validation
---@return string
local function poor_fit_text(errors)
    local source = errors.is_cross_validated and "with these folds" or "on the test runs"
    local cause = errors.q2 < warnings.POOR_Q2
        and "this model is no good %s: it predicts little better than the mean, or worse. "
        or "this model is rough %s: trust only its main features. "
    return cause:format(source) .. (errors.is_cross_validated and "More runs would help"
        or "Check that they come from the same simulator and ranges, and if so, add runs like them")
end

---Makes `poor_fit` follow a Q² other than that of the usual cross-validation. A good one does not lift the model's
---own warning, as it may be luck, or come from the very runs that were fitted.
---@param errors surro.Validation with the model's warnings
---@param output string?
function warnings.follow(errors, output)
    local own = warnings.find(errors.warnings, { poor_fit = true })
    if errors.q2 and errors.q2 < warnings.ROUGH_Q2 then
        if not own then
            own = { code = "poor_fit" }
            table.insert(errors.warnings, own)
        end
        own.output, own.message = output, codes.tag(poor_fit_text(errors), own.code)
    elseif own then
        own.message = codes.tag(own.message .. ". That is by its usual cross-validation, not by this figure", own.code)
    end
end

---@param warning surro.Warning
---@return string
function warnings.sentence(warning)
    return warning.message:gsub("^%l", string.upper) .. "."
end

---A line for each, to go after other lines.
---@param list surro.Warning[]?
---@return string
function warnings.text(list)
    local lines = {}
    for i, warning in ipairs(list or {}) do
        lines[i] = ("\nWarning (%s): %s"):format(warning.code, warnings.sentence(warning))
    end
    return table.concat(lines)
end

---@param list surro.Warning[]
---@return string
function List.__tostring(list)
    return #list > 0 and warnings.text(list):sub(2) or "no warnings"
end

return warnings
