-- The output of a model that a plot is about, and the points at which it is looked at.
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local core = require "surro.core"
local figure = require "surro.plot.figure"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"
local stochastic = require "surro.stochastic"
local summary = require "surro.summary"

local subject = {}

---For a stochastic model it is the mean, unless an output is named.
---@param model surro.Model
---@param output surro.Column?
---@return surro.Model
---@return integer output
---@return string name
function subject.of(model, output)
    arguments.expect(model, "model", "what is plotted")
    if model.stochastic and not output then
        return stochastic.mean_of(model), 1, "mean of " .. summary.name(model)
    end
    local position = arguments.position("output", output or 1, model.outputs)
    return model, position, subject.label(model, model.outputs[position])
end

---The name of an input or an output, with its unit.
---@param model surro.Model
---@param name string
---@return string
function subject.label(model, name)
    return format.with_unit(name, model.units[name])
end

---Positions of the inputs that a user has listed, or else of all that vary over the runs.
---@param model surro.Model
---@param given surro.Column|surro.Column[]|nil
---@return integer[]
function subject.inputs(model, given)
    if given ~= nil then
        return arguments.positions("input", given, model.inputs.names)
    end
    local positions, x = {}, model.x
    for k = 1, #model.inputs do
        positions[#positions + 1] = matrix.varies(x:column(k)) and k or nil
    end
    return positions
end

---@param model surro.Model
---@return number[]
function subject.medians(model)
    local halves = {}
    for k = 1, #model.inputs do
        halves[k] = 0.5
    end
    return model.inputs:quantile { halves }:row(1)
end

---Whether the model answers at this end of an input. One that takes logarithms does not at 0.
---@param model surro.Model
---@param k integer
---@param value number
---@return boolean
local function reaches(model, k, value)
    local _ <close> = notes.silence()
    local point = subject.medians(model)
    point[k] = value
    local done, problem = pcall(model.predict, model, { point })
    if not done and codes.of(problem) ~= "invalid" then
        error(problem, 0)
    end
    return done
end

---Even steps over one input's range, less 0.5% of its probability at an end that is infinite or has no prediction.
---@param model surro.Model
---@param k integer
---@param count integer
---@param is_log boolean?
---@return number[]
function subject.steps(model, k, count, is_log)
    local law = model.inputs[k]
    local own = core.inputs { law.spec }
    local low = law.lower > -math.huge and not (is_log and law.lower == 0) and reaches(model, k, law.lower)
        and law.lower or own:quantile { 0.005 }:get(1, 1)
    local high = law.upper < math.huge and law.upper or own:quantile { 0.995 }:get(1, 1)
    if is_log and low <= 0 then
        arguments.fail("input '%s' is not always positive, and cannot be on a logarithmic axis", law.name)
    end
    return figure.steps(low, high, count, is_log)
end

return subject
