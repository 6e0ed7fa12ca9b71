-- Between the library, which asks for blocks of numbers, and a user's function, which gives one at a time or a whole
-- matrix. Each adapter returns a matrix, or an array that goes column by column.
local core = require "surro.core"
local matrix = require "surro.matrix"
local results = require "surro.register.results"

---@class register.Adapter
---@field slot string the function that a definition must have, unless it has `matrix`
---@field call function? takes that function, the options, and what the library gives
---@field whole function? the same for the function `matrix`
---@field trait string? a field that is true or false
---@field check_trait function?
---@field others table<string, boolean>? for a kind with a module of its own: more functions, and whether each is needed

---@type table<string, register.Adapter>
local adapters = {
    distribution = { slot = "quantile", others = { cdf = false, pdf = false } },
    basis = { slot = "evaluate" },
    kernel = { slot = "correlate", trait = "is_product" },
    trend = { slot = "columns" },
    selector = { slot = "select" },
    design = { slot = "generate" },
    metric = { slot = "compare", trait = "unpaired" },
    model = { slot = "fit", others = { predict = true }, trait = "has_variances" },
}

local array, finite, refuse = results.array, results.finite, results.refuse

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

---@param f fun(x: surro.Matrix, degree: integer, u: surro.Matrix, law: surro.Law, options: table): surro.Matrix
---@param options table
---@param x number[]
---@param u number[]
---@param law surro.Law
---@param count integer
---@return surro.Matrix
function adapters.basis.whole(f, options, x, u, law, count)
    local values = results.matrix(f, results.of(f, core.matrix(x, 1), count - 1, core.matrix(u, 1), law, options), #x,
        count)
    if #x > 0 and (values:select(1) - 1):map(math.abs):max() > 1e-12 then
        refuse(f, "gave a first column that is not the constant 1")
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

---@param f fun(a: surro.Matrix, b: surro.Matrix, lengths: number[], options: table): surro.Matrix
---@param options table
---@param a surro.Matrix
---@param b surro.Matrix
---@param lengths number[]
---@return surro.Matrix
function adapters.kernel.whole(f, options, a, b, lengths)
    return results.matrix(f, results.of(f, a, b, lengths, options), #a, #b)
end

---Exact indices rest on a kernel being the product that it claims to be, so one pair of a block is tried.
---@param call function the adapter in use
---@param f function
---@param options table
---@param a surro.Matrix
---@param b surro.Matrix
---@param lengths number[]
function adapters.kernel.check_trait(call, f, options, a, b, lengths)
    if #a == 0 or #b == 0 then
        return
    end
    ---@param columns integer[]?
    ---@return number
    local function correlation(columns)
        local r = call(f, options, core.pick(a, { #a }, columns), core.pick(b, { 1 }, columns),
            columns and { lengths[columns[1]] } or lengths)
        return type(r) == "table" and r[1] or r:get(1, 1)
    end
    local product = 1
    for k = 1, #lengths do
        product = product * correlation { k }
    end
    if math.abs(product - correlation()) > 1e-9 then
        refuse(f, "is not the product of its values on each input alone; leave out is_product")
    end
end

---@param f fun(x: table, options: table): number[]
---@param options table
---@param x surro.Matrix
---@param count integer? of the columns, once it is known
---@return number[] values
---@return integer count
function adapters.trend.call(f, options, x, count)
    local rows, names = {}, x.names
    for i = 1, #x do
        rows[i] = array(f, f(matrix.point(x, i, names), options), nil, "numbers")
    end
    count = count or #rows[1]
    return by_columns(f, rows, count), count
end

---@param f fun(x: surro.Matrix, options: table): surro.Matrix
---@param options table
---@param x surro.Matrix
---@param count integer? of the columns, once it is known
---@return surro.Matrix values
---@return integer count
function adapters.trend.whole(f, options, x, count)
    local values = results.matrix(f, results.of(f, x, options), #x, count)
    local width = select(2, values:size())
    local first = not count and results.matrix(f, results.of(f, x:head(1), options), 1, width)
    if first and width > 0 and ((first - values:head(1)):map(math.abs) - 1e-9
        * first:map(math.abs)):transpose():max() > 1e-12 then
        refuse(f, "gave other regressors for the first run alone: each row must follow from its own point")
    end
    return values, width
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
