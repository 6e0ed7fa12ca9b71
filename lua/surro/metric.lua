local core = require "surro.core"
local matrix = require "surro.matrix"

---Compares b with the truth a, and returns one number for each column.
---Columns are matched by name if both have the same names, and otherwise in order.
---@param spec string|table
---@param a surro.Rows
---@param b surro.Rows
---@return number ...
local function metric(spec, a, b)
    a, b = matrix.new(a), matrix.new(b)
    if a.names and b.names and #a.names == #b.names then
        local same, ordered = pcall(b.select, b, a.names)
        b = same and ordered or b
    end
    return table.unpack(core.compare(spec, a, b))
end

return metric
