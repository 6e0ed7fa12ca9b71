-- The output of a model that a plot is about, and the points at which it is looked at.
local arguments = require "surro.arguments"
local core = require "surro.core"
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
    local position = subject.position("output", output or 1, model.outputs)
    return model, position, model.outputs[position]
end

---@param what string
---@param given any a name or a position
---@param names string[]
---@return integer
function subject.position(what, given, names)
    if type(given) == "string" then
        return core.find_name(what, given, names)
    end
    return names[given] and math.tointeger(given) or arguments.fail("there is no %s %s", what, tostring(given))
end

---Positions of the inputs that a user has listed, or else of all that vary over the runs.
---@param model surro.Model
---@param given surro.Column|surro.Column[]|nil
---@return integer[]
function subject.inputs(model, given)
    local names, positions, x = model.inputs.names, {}, model.x
    for i, input in ipairs(type(given) == "table" and given or { given }) do
        positions[i] = subject.position("input", input, names)
    end
    for k = 1, given == nil and #names or 0 do
        local values = x:column(k)
        for _, value in ipairs(values) do
            positions[#positions + 1] = value ~= values[1] and positions[#positions] ~= k and k or nil
        end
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

---Even steps over one input: its whole range, or 99% of a law that has no end.
---@param model surro.Model
---@param k integer
---@param count integer
---@return number[]
function subject.steps(model, k, count)
    local law = model.inputs[k]
    local own, steps = core.inputs { law.spec }, {}
    local low = law.lower > -math.huge and law.lower or own:quantile { 0.005 }:get(1, 1)
    local high = law.upper < math.huge and law.upper or own:quantile { 0.995 }:get(1, 1)
    for i = 1, count do
        steps[i] = math.min(low + (high - low) * (i - 1) / (count - 1), high)
    end
    return steps
end

return subject
