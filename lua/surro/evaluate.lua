local arguments = require "surro.arguments"
local format = require "surro.format"
local matrix = require "surro.matrix"

---What one call returned, as an array in the order of the names, if it has any.
---@param i integer
---@param names string[]?
---@param chosen boolean whether the user gave the names, and so leaves out the other fields
---@param ... any
---@return number[] values
---@return string[]? names
local function outputs_of(i, names, chosen, ...)
    local values, count = { ... }, math.max(select("#", ...), 1)
    local fields = count == 1 and type(values[1]) == "table" and values[1]
    if fields and #fields > 0 then
        values, count = table.move(fields, 1, #fields, 1, {}), #fields
    elseif fields then
        names = names or format.sorted_keys(fields)
        count = math.max(#names, 1)
        if not chosen and #format.sorted_keys(fields) > #names then
            arguments.fail("at row %d the function gave the outputs %s, but before that only %s",
                i, format.list(format.sorted_keys(fields)), format.list(names))
        end
        for j, name in ipairs(names) do
            values[j] = fields[name]
        end
    end
    for j = 1, count do
        if type(values[j]) ~= "number" then
            arguments.fail("at row %d the function gave %s for output %s, not a number; 0/0 marks a failed run",
                i, type(values[j]), names and names[j] or j)
        end
    end
    return values, names
end

---A lone NaN stands for a failure of every output, however many the other rows have.
---@param rows number[][]
---@param names string[]?
local function widen_failures(rows, names)
    local width = names and #names or 1
    for _, row in ipairs(rows) do
        width = math.max(width, #row)
    end
    for _, row in ipairs(rows) do
        for j = 2, #row == 1 and row[1] ~= row[1] and width or 1 do
            row[j] = row[1]
        end
    end
end

---Calls f at each row of x. Its argument has the values by position and by name. It returns one
---number, several, an array of them, or a table of named outputs; 0/0 marks a failed run.
---@param f fun(x: table): any
---@param x surro.Rows
---@param names string[]? for the outputs
---@return surro.Matrix
local function evaluate(f, x, names)
    arguments.expect(f, "function", "the simulator")
    x = matrix.new(x)
    if names ~= nil then
        arguments.expect(names, "table", "the names")
    end
    local input_names, rows, chosen = matrix.names_of(x), {}, names ~= nil
    for i = 1, #x do
        local point = x:row(i)
        for k, name in ipairs(input_names) do
            point[name] = point[k]
        end
        rows[i], names = outputs_of(i, names, chosen, f(point))
    end
    widen_failures(rows, names)
    return matrix.new(rows, names)
end

return evaluate
