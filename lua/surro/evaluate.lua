local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local progress = require "surro.progress"
local seeds = require "surro.seeds"
local simulator = require "surro.simulator"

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

---@param given any a count, or the seeds themselves
---@return integer[]
local function list_seeds(given)
    local list, seen = {}, {}
    local is_list = type(given) == "table"
    for k = 1, is_list and #given or arguments.whole(given, 1, "seeds") do
        list[k] = is_list and (type(given[k]) == "number" and math.tointeger(given[k])
            or arguments.fail("seed %d must be a whole number, not %s", k, tostring(given[k]))) or k
        seen[list[k]] = not seen[list[k]] or arguments.fail("'seeds' has %d twice", list[k])
    end
    return #list > 0 and list or arguments.fail("'seeds' is empty")
end

---@param program surro.Simulator
---@param x surro.Matrix
---@param name string? of the output
---@param list integer[]
---@return surro.Matrix
local function simulate_seeds(program, x, name, list)
    local long, rows = simulator.run(program, x, name and { name }, list), {}
    if select(2, long:size()) > 1 then
        arguments.fail("with 'seeds' there is one output, not %d", select(2, long:size()))
    end
    local values = #x > 0 and long:column(1)
    for i = 1, #x do
        rows[i] = table.move(values, (i - 1) * #list + 1, i * #list, 1, {})
    end
    return matrix.new(rows, seeds.names(long.names and long.names[1] or "y", "seed", list))
end

---@param f (fun(x: table, seed: integer): number)|surro.Simulator
---@param x surro.Matrix
---@param options { [1]: string?, seeds: integer|integer[] }
---@return surro.Matrix
local function evaluate_seeds(f, x, options)
    if #options > 1 then
        arguments.fail("with 'seeds' there is one output, not %d", #options)
    end
    local list, input_names, rows = list_seeds(options.seeds), matrix.names_of(x), {}
    local names = seeds.names(arguments.expect(options[1] or "y", "string", "the output's name"), "seed", list)
    if type(f) ~= "function" then
        return simulate_seeds(f, x, options[1], list)
    end
    local bar <close> = progress("evaluating", #x)
    for i = 1, #x do
        bar:show(i - 1)
        rows[i] = {}
        for k, seed in ipairs(list) do
            local value, more = f(matrix.point(x, i, input_names), seed)
            if type(value) ~= "number" or more ~= nil then
                arguments.fail("at row %d with seed %d the function gave %s, not one number",
                    i, seed, more ~= nil and "several values" or type(value))
            end
            rows[i][k] = value
        end
    end
    return matrix.new(rows, names)
end

---Calls f at each row of x. Its argument has the values by position and by name. It returns one
---number, several, an array of them, or a table of named outputs; 0/0 marks a failed run.
---With `{ seeds = N }` in place of the names, or `{ "name", seeds = { 7, 8, 9 } }`, it calls
---f(x, seed) with the same seeds at every row, and gives a column for each.
---A surro.simulator may stand for f.
---@usage surro.evaluate(function(x) return { area = x.width ^ 2, moment = x.load * x.width } end, X)
---@param f (fun(x: table, seed: integer?): any)|surro.Simulator
---@param x surro.Rows
---@param names string|table|nil for the outputs
---@return surro.Matrix
local function evaluate(f, x, names)
    if not arguments.is_callable(f) then
        arguments.fail("the simulator must be a function or a surro.simulator, not %s", arguments.type(f))
    end
    x, names = matrix.new(x), arguments.names(names, "the names")
    for _, option in ipairs(format.sorted_keys(names or {})) do
        core.find_name("option", option, { "seeds" })
    end
    if names and names.seeds ~= nil then
        return evaluate_seeds(f, x, names)
    elseif type(f) ~= "function" then
        return simulator.run(f, x, names)
    end
    local input_names, rows, chosen = matrix.names_of(x), {}, names ~= nil
    local bar <close> = progress("evaluating", #x)
    for i = 1, #x do
        bar:show(i - 1)
        rows[i], names = outputs_of(i, names, chosen, f(matrix.point(x, i, input_names)))
    end
    widen_failures(rows, names)
    return matrix.new(rows, names)
end

return evaluate
