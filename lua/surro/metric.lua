local core = require "surro.core"
local matrix = require "surro.matrix"

---Compares b with the truth a, and returns one number for each column.
---Columns are matched by name if both have the same names, and otherwise in order.
---@usage surro.metric("rmse", y, model:predict(X))
---@param spec string|table
---@param a surro.Rows
---@param b surro.Rows
---@return number ...
local function metric(spec, a, b)
    a = matrix.new(a)
    return table.unpack(core.compare(spec, a, matrix.in_order_of(a, matrix.new(b))))
end

return metric
