-- Where to run the simulator.
local arguments = require "surro.arguments"
local core = require "surro.core"
local inputs = require "surro.inputs"
local matrix = require "surro.matrix"

local designs = {}

---Makes a design, such as { "lhs", n = 64, seed = 1 }: a matrix with a named column for each input.
---@usage surro.design(inputs, { "sobol", n = 16 })
---@param laws surro.Inputs|table
---@param spec string|table
---@return surro.Matrix
function designs.design(laws, spec)
    return core.design(inputs.new(laws), spec)
end

---Makes points to add to the design x, and returns only those. Some methods need a fitted model.
---@usage surro.extend(inputs, X, { "imse", n = 4 }, model)
---@param laws surro.Inputs|table
---@param x surro.Rows
---@param spec string|table
---@param model surro.Model?
---@return surro.Matrix
function designs.extend(laws, x, spec, model)
    if model ~= nil then
        arguments.expect(model, "model", "the fourth argument")
    end
    return core.design(inputs.of_runs(laws, x), spec, matrix.new(x), model)
end

return designs
