-- What a model's figures and warnings mean, in plain words.
local format = require "surro.format"
local listing = require "surro.indices.listing"
local warnings = require "surro.warnings"

local verdict = {}

local POOR_Q2, ROUGH_Q2, GOOD_Q2 = warnings.POOR_Q2, warnings.ROUGH_Q2, 0.99
local SHARE_THAT_MATTERS, NEGLIGIBLE_SHARE = 0.05, 0.01

-- The warnings under which Q² may not be the model's error, and why.
local ON_THE_ERROR = {
    unexplored = "parts of the inputs' distribution have no runs",
    suspect_runs = "some runs look wrong",
    failed_runs = "some runs failed",
    output_as_input = "one of its inputs looks like an output",
    extrapolation = "it is unreliable away from the runs",
    skewed_output = "a few extreme runs dominate",
    few_runs = "there are few runs",
}

-- Those under which the indices may be wrong by more than their intervals.
local ON_THE_INDICES = setmetatable({
    dependent_inputs = "in the runs, some inputs follow from others",
    distribution_mismatch = "the inputs' distributions do not match the runs",
    failed_runs = false,
    few_runs = false,
    skewed_output = false,
}, { __index = ON_THE_ERROR })

---@param list surro.Warning[]
---@param reasons table<string, string|false>
---@return string?
local function first_reason(list, reasons)
    local warning = warnings.find(list, reasons)
    return warning and reasons[warning.code]
end

---A model that cross-validates well is "doubtful" if a warning says that it may not be what it seems.
---@param errors surro.Validation
---@return "poor"|"rough"|"doubtful"|"fair"|"good"
---@return string? why it is doubtful
function verdict.grade(errors)
    local q2, doubt = errors.q2, first_reason(errors.warnings, ON_THE_ERROR)
    return q2 < POOR_Q2 and "poor" or doubt and "doubtful" or q2 < ROUGH_Q2 and "rough" or q2 < GOOD_Q2 and "fair"
        or "good", doubt
end

---Why the indices should not be acted on although the model validates, if there is a reason.
---@param sobol surro.Indices
---@return string?
function verdict.doubt(sobol)
    return first_reason(sobol.warnings, ON_THE_INDICES)
end

---@param sobol surro.Indices
---@param is_wanted fun(total: number, k: integer): boolean
---@return string[]
local function inputs_where(sobol, is_wanted)
    local names = {}
    for _, k in ipairs(listing.ranking(sobol)) do
        names[#names + 1] = is_wanted(sobol.total[k], k) and sobol.names[k] or nil
    end
    return names
end

---@param sobol surro.Indices
---@param q2 number?
---@return string
function verdict.inputs(sobol, q2)
    local names = inputs_where(sobol, function(total) return total >= SHARE_THAT_MATTERS end)
    local doubt = verdict.doubt(sobol)
    if q2 and q2 < POOR_Q2 then
        return "These are the indices of a poor model: they say little about the simulator."
    elseif doubt then
        return ("It cannot tell for sure which inputs matter: %s.%s"):format(doubt,
            #names > 0 and (" The model depends most on %s."):format(format.list(names)) or "")
    elseif #names == 0 then
        return "No one input stands out."
    end
    return (#names == 1 and "The input that matters is " or "The inputs that matter are ") .. format.list(names) .. "."
end

---Those that could be held fixed: the share that the model misses might be theirs, so it counts against them.
---@param sobol surro.Indices
---@param q2 number
---@return string[]
function verdict.negligible(sobol, q2)
    return inputs_where(sobol, function(total, k)
        return math.max(total + 1 - q2, sobol.total_interval and sobol.total_interval[k].high or 0) < NEGLIGIBLE_SHARE
    end)
end

return verdict
