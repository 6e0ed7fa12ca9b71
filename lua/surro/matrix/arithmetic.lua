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

for event, sign in pairs { __add = "+", __sub = "-", __mul = "*", __div = "/", __pow = "^" } do
    local what = "'" .. sign .. "'"
    meta[event] = function(a, b)
        if type(a) == "number" or type(b) == "number" then
            return checked(what, core.arithmetic(sign, a, b))
        end
        a = matrix.new(a)
        return checked(what, core.arithmetic(sign, a, matrix.in_order_of(a, matrix.new(b))))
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
