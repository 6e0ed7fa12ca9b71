-- The names of columns with one seed each, such as "ple[seed=7]". They are all that a model keeps
-- of its seeds, and enough to read another table of the same simulator.
local format = require "surro.format"

local seeds = {}

---@param output string
---@param label string what the seeds are called
---@param values number[]
---@return string[]
function seeds.names(output, label, values)
    local names = {}
    for k, seed in ipairs(values) do
        names[k] = ("%s[%s=%s]"):format(output, label, format.exact(seed))
    end
    return names
end

---What the output and the seeds are called, if a column's name says so.
---@param name string
---@return string? output
---@return string? label
function seeds.parse_name(name)
    return name:match("^(.+)%[(.+)=[^=]+%]$")
end

---What the output and the seeds are called, if the model's columns say so.
---@param model surro.Model
---@return string? output
---@return string? label
function seeds.parse(model)
    return seeds.parse_name(model.outputs[1])
end

return seeds
