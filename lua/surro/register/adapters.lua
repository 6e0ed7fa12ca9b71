-- Between the library, which asks for blocks of numbers, and a user's function, which gives one at a time.
-- Each adapter returns an array, column by column.
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"

---@type table<string, { slot: string, trait: string?, call: function }>
local adapters = {
    basis = { slot = "evaluate" },
    kernel = { slot = "correlate", trait = "is_product" },
    trend = { slot = "columns" },
    selector = { slot = "select" },
    design = { slot = "generate" },
    metric = { slot = "compare", trait = "unpaired" },
}

---An error at the line where the user's function starts.
---@param f function
---@param message string
---@param ... any
local function refuse(f, message, ...)
    local info = debug.getinfo(f, "S")
    error(("%s:%d: the function %s"):format(info.short_src, info.linedefined, message:format(...)), 0)
end

---@param f function that gave the value
---@param value any
---@return number
local function finite(f, value)
    if type(value) ~= "number" or value - value ~= 0 then
        refuse(f, "gave %s, not a finite number", type(value) == "number" and format.number(value) or type(value))
    end
    return value
end

---@param f function that gave the value
---@param value any
---@param length integer?
---@param what string
---@return table
local function array(f, value, length, what)
    if type(value) ~= "table" or length and #value ~= length then
        local given = type(value) == "table" and format.count(#value, "item") or type(value)
        refuse(f, "gave %s, not an array of %s%s", given, length and length .. " " or "", what)
    end
    return value
end

---@param m surro.Matrix
---@return number[][]
local function rows_of(m)
    local rows = {}
    for i = 1, #m do
        rows[i] = core.row(m, i)
    end
    return rows
end

---@param f function that gave the rows
---@param rows any[]
---@param width integer
---@return number[]
local function by_columns(f, rows, width)
    local values = {}
    for i, row in ipairs(rows) do
        array(f, row, width, "numbers")
        for j = 1, width do
            values[(j - 1) * #rows + i] = finite(f, row[j])
        end
    end
    return values
end

---@param f fun(k: integer, x: number, u: number, law: surro.Law, options: table): number
---@param options table
---@param x number[]
---@param u number[]
---@param law surro.Law
---@param count integer
---@return number[]
function adapters.basis.call(f, options, x, u, law, count)
    local values = {}
    for k = 0, count - 1 do
        for i = 1, #x do
            values[k * #x + i] = k == 0 and 1 or finite(f, f(k, x[i], u[i], law, options))
        end
    end
    return values
end

---@param f fun(a: number[], b: number[], lengths: number[], options: table): number
---@param options table
---@param a surro.Matrix
---@param b surro.Matrix
---@param lengths number[]
---@return number[]
function adapters.kernel.call(f, options, a, b, lengths)
    local values, rows, count = {}, rows_of(a), 0
    for _, right in ipairs(rows_of(b)) do
        for i = 1, #rows do
            local value = f(rows[i], right, lengths, options)
            count = count + 1
            values[count] = type(value) == "number" and value - value == 0 and value or finite(f, value)
        end
    end
    return values
end

---Exact indices rest on a kernel being the product that it claims to be, so one pair of each block is tried.
---@param f function
---@param options table
---@param a surro.Matrix
---@param b surro.Matrix
---@param lengths number[]
function adapters.kernel.check_trait(f, options, a, b, lengths)
    if #a == 0 or #b == 0 or #lengths < 2 then
        return
    end
    local left, right, product = core.row(a, #a), core.row(b, 1), 1
    for k = 1, #lengths do
        product = product * finite(f, f({ left[k] }, { right[k] }, { lengths[k] }, options))
    end
    if math.abs(product - finite(f, f(left, right, lengths, options))) > 1e-9 then
        refuse(f, "is not the product of its values on each input alone; leave out is_product")
    end
end

---@param f fun(x: table, options: table): number[]
---@param options table
---@param x surro.Matrix
---@param count integer? of the columns, once it is known
---@return number[]
function adapters.trend.call(f, options, x, count)
    local rows, names = {}, x.names
    for i = 1, #x do
        rows[i] = array(f, f(matrix.point(x, i, names), options), nil, "numbers")
    end
    return by_columns(f, rows, count or #rows[1])
end

---@param f fun(columns: surro.Matrix, y: number[], terms: table[], options: table): integer[], integer?
---@param options table
---@param columns surro.Matrix
---@param y number[]
---@param terms table<integer, integer>[]
---@return integer[] order
---@return integer kept
function adapters.selector.call(f, options, columns, y, terms)
    local ranking, kept = f(columns, y, terms, options)
    local order, count, seen = { 1 }, kept and 1 or 0, {}
    if kept ~= nil and not (math.type(kept) and kept >= 0 and kept <= #array(f, ranking, nil, "positions")) then
        refuse(f, "keeps %s of the candidates that it ranked", tostring(kept))
    end
    for place, j in ipairs(array(f, ranking, nil, "positions")) do
        if type(j) ~= "number" or j % 1 ~= 0 or j < 1 or j > select(2, columns:size()) or seen[j] then
            refuse(f, "ranked %s, which is a repeat or not a candidate", tostring(j))
        end
        order[#order + 1], seen[j] = j ~= 1 and j or nil, true
        count = kept and place <= kept and #order or count
    end
    return order, count
end

---@param f fun(n: integer, d: integer, design: table, options: table): number[][]
---@param options table
---@param n integer
---@param specs table[]
---@param existing surro.Matrix
---@param random fun(): number
---@param model surro.Model?
---@return number[] values
---@return integer rows
function adapters.design.call(f, options, n, specs, existing, random, model)
    local design = { inputs = core.inputs(specs), existing = existing, random = random, model = model }
    local rows = f(n, #specs, design, options)
    rows = getmetatable(rows) == "surro.matrix" and rows_of(rows) or array(f, rows, nil, "rows")
    if #rows > n then
        refuse(f, "gave %d points, and %d were asked for", #rows, n)
    end
    return by_columns(f, rows, #specs), #rows
end

---@param f fun(truth: number[], other: number[], options: table): number
---@param options table
---@param truth number[]
---@param other number[]
---@return number[]
function adapters.metric.call(f, options, truth, other)
    return { finite(f, f(truth, other, options)) }
end

return adapters
