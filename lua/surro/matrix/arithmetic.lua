-- Matrices element by element, and their linear algebra.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"

---@class surro.Matrix
local Matrix = matrix.methods
local meta = core.metatables["surro.matrix"]

---A NaN or an infinity that comes of finite numbers is never silent.
---@param what string
---@param result surro.Matrix
---@param i integer? the row of the first
---@param j integer?
---@return surro.Matrix
local function checked(what, result, i, j)
    if i then
        notes.give("not_finite", ("%s gave %s, first in row %d of column %s"):format(what,
            format.number(result:get(i, j)), i, result.names and "'" .. result.names[j] .. "'" or j))
    end
    return result
end

---@param a surro.Matrix
---@param b surro.Matrix
---@return surro.Matrix b with its columns in the order of a's
local function aligned(a, b)
    b = matrix.in_order_of(a, b)
    local left, places = select(2, core.size(a)) > 1 and core.names(a) or {}, {}
    for j, name in ipairs(left) do
        places[name] = j
    end
    for j, name in ipairs(#left > 1 and #left == select(2, core.size(b)) and core.names(b) or {}) do
        if (places[name] or j) ~= j then
            arguments.fail("the columns %s do not match %s", format.list(left), format.list(core.names(b)))
        end
    end
    return b
end

---Lua keeps only the first result of `X:mean()` in `X - X:mean()`, and `{ X:mean() }` is a column.
---@param m surro.Matrix|number
---@param operand any
local function note_lost_figures(m, operand)
    local figures = matrix.last_figures
    local first = type(operand) == "table" and #operand == #figures and operand[1] or operand
    if first == figures[1] and arguments.type(m) == "matrix" and select(2, m:size()) == #figures then
        notes.give("one_figure", ("%s gives a number for each column; to use each on its own column, write "
            .. "{ { M:%s(...) } }"):format(figures.name, figures.name))
    end
end

for event, sign in pairs { __add = "+", __sub = "-", __mul = "*", __div = "/", __pow = "^" } do
    local what = "'" .. sign .. "'"
    meta[event] = function(a, b)
        if matrix.last_figures then
            note_lost_figures(a, b)
            note_lost_figures(b, a)
            matrix.last_figures = nil
        end
        if type(a) == "number" or type(b) == "number" then
            return checked(what, core.arithmetic(sign, a, b))
        end
        a = matrix.new(a)
        return checked(what, core.arithmetic(sign, a, aligned(a, matrix.new(b))))
    end
end

---@param m surro.Matrix
---@return surro.Matrix
function meta.__unm(m)
    return (core.arithmetic("*", -1, m))
end

local IN_C = {}
for _, name in ipairs { "abs", "cos", "exp", "log", "sin", "sqrt" } do
    IN_C[math[name]] = name
end

---A new matrix of f at each number. Those of math.abs, cos, exp, log, sin and sqrt take no call in Lua, and are fast.
---@usage runs.stress:map(math.log)
---@param f fun(value: number): number
---@return surro.Matrix
function Matrix:map(f)
    arguments.self(self, "matrix", "map")
    return checked("map", core.map(self, IN_C[f] or arguments.expect(f, "function", "what is mapped")))
end

---The rows as columns, without names.
---@usage X:head(3):transpose()
---@return surro.Matrix
function Matrix:transpose()
    return core.transpose(self)
end

---The matrix product; `*` goes by element.
---@usage X:transpose():dot(X)
---@param other surro.Rows
---@return surro.Matrix
function Matrix:dot(other)
    arguments.self(self, "matrix", "dot")
    return core.dot(self, matrix.new(other))
end

---The x for which A:dot(x) is b; or is nearest to it, by least squares, if A has more rows than columns.
---A singular system is an error, and a nearly singular one gets a note.
---@usage X:with("one", 1):solve(y)
---@param b surro.Rows a column for each right side
---@return surro.Matrix
function Matrix:solve(b)
    arguments.self(self, "matrix", "solve")
    return core.solve(self, matrix.new(b))
end

---The lower triangle L with L L' = A, for a symmetric and positive definite A.
---@usage X:correlation():cholesky()
---@return surro.Matrix
function Matrix:cholesky()
    return core.cholesky(self)
end

---The eigenvalues of a symmetric matrix as a column, the largest first; then its eigenvectors, a column each.
---@usage values, vectors = runs:correlation():eigen()
---@return surro.Matrix values
---@return surro.Matrix vectors
function Matrix:eigen()
    return core.eigen(self)
end

---The thin singular value decomposition U, s, V, with A = U diag(s) V'. The column s has the largest first.
---@usage U, s, V = X:svd()
---@return surro.Matrix U
---@return surro.Matrix s
---@return surro.Matrix V
function Matrix:svd()
    local u, s, vt = core.svd(self)
    return u, s, core.transpose(vt)
end
