-- The names of columns with one seed each, such as "ple[seed=7]". They are all that a model keeps
-- of its seeds, and enough to read another table of the same simulator.
local seeds = {}

---@param seed number
---@return string
function seeds.text(seed)
    local whole, short = math.tointeger(seed), ("%.15g"):format(seed)
    return whole and ("%d"):format(whole) or tonumber(short) == seed and short or ("%.17g"):format(seed)
end

---@param output string
---@param label string what the seeds are called
---@param values number[]
---@return string[]
function seeds.names(output, label, values)
    local names = {}
    for k, seed in ipairs(values) do
        names[k] = ("%s[%s=%s]"):format(output, label, seeds.text(seed))
    end
    return names
end

---What the output and the seeds are called, if the model's columns say so.
---@param model surro.Model
---@return string? output
---@return string? label
function seeds.parse(model)
    return model.outputs[1]:match("^(.+)%[(.+)=[^=]+%]$")
end

return seeds
