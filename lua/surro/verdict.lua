-- What a model's figures mean, in plain words.
local format = require "surro.format"
local listing = require "surro.indices.listing"

local verdict = { POOR_Q2 = 0.5, ROUGH_Q2 = 0.9, GOOD_Q2 = 0.99 }

local SHARE_THAT_MATTERS, NEGLIGIBLE_SHARE, WIDEST_VARIANCE = 0.05, 0.01, 4

---@param q2 number
---@return "poor"|"rough"|"fair"|"good"
function verdict.grade(q2)
    return q2 >= verdict.GOOD_Q2 and "good" or q2 >= verdict.ROUGH_Q2 and "fair" or q2 >= verdict.POOR_Q2 and "rough"
        or "poor"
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
    if q2 and q2 < verdict.POOR_Q2 then
        return "These are the indices of a poor model: they say little about the simulator."
    end
    local names = inputs_where(sobol, function(total) return total >= SHARE_THAT_MATTERS end)
    if #names == 0 then
        return "No one input stands out."
    end
    return (#names == 1 and "The input that matters is " or "The inputs that matter are ") .. format.list(names) .. "."
end

---Why the indices should not be acted on although the model validates, if there is a reason. They are means over
---the inputs' laws, which may lie where no run does.
---@param model surro.Model
---@param sobol surro.Indices
---@param errors surro.Validation
---@return string?
function verdict.doubt(model, sobol, errors)
    if table.concat(model.notes, "\n"):find("assume independent inputs") then
        return "in the runs, some inputs follow from others"
    elseif errors.rel_mse > 0 and sobol.variance > WIDEST_VARIANCE * errors.rmse ^ 2 / errors.rel_mse then
        return "the model varies far more under the inputs' laws than the runs do"
    end
end

---Those that could be held fixed: the share that the model misses might be theirs, so it counts against them.
---@param sobol surro.Indices
---@param q2 number
---@return string[]
function verdict.negligible(sobol, q2)
    return inputs_where(sobol, function(total, k)
        return math.max(total, sobol.total_interval and sobol.total_interval[k].high or 0) + 1 - q2 < NEGLIGIBLE_SHARE
    end)
end

return verdict
