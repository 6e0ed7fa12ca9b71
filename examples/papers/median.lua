---Leaves the values sorted.
---@param values number[]
---@return number
return function(values)
    table.sort(values)
    return (values[(#values + 1) // 2] + values[#values // 2 + 1]) / 2
end
