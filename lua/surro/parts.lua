-- Bases, kernels and trends as objects that can be called, and selectors as a function.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local inputs = require "surro.inputs"
local matrix = require "surro.matrix"
local spelling = require "surro.spelling"

---@class surro.Basis
---@field spec table with every default filled in
local Basis = {}

---@class surro.Kernel
---@field spec table with every default filled in
local Kernel = {}

---@class surro.Trend
---@field spec table with every default filled in
local Trend = {}

local parts = { classes = { basis = Basis, kernel = Kernel, trend = Trend }, FIELDS = { "spec" } }

---@type table<table, table> what each part keeps to itself; its array holds the arguments that make it again
parts.private = setmetatable({}, { __mode = "k" })

local metas = {}
for kind, methods in pairs(parts.classes) do
    metas[kind] = {
        __index = spelling.index(methods),
        __metatable = "surro." .. kind,
        __spec = function(part) return part.spec end,
        __tostring = function(part)
            return ("%s %s%s"):format(kind, format.literal(part.spec), parts.private[part].remark or "")
        end,
    }
end

---@param kind string
---@param spec table
---@param own table
---@return table
local function new_part(kind, spec, own)
    local part = setmetatable({ spec = spec }, metas[kind])
    parts.private[part] = own
    return part
end

local USUAL_LAWS = { hermite = "normal", laguerre = { "gamma", shape = 1, scale = 1 } }

---The functions of one input that are orthonormal under a distribution. By default that is the standard normal for
---"hermite", the standard exponential for "laguerre", and otherwise uniform on [-1, 1].
---@usage basis = surro.basis("legendre", inputs.width)
---@param spec string|table
---@param distribution string|table|surro.Law|nil
---@return surro.Basis
function parts.basis(spec, distribution)
    spec = core.resolve("basis", spec)
    local law = type(distribution) == "table" and distribution.spec or distribution or USUAL_LAWS[spec.method]
        or { "uniform", min = -1, max = 1 }
    local input = core.inputs { law }
    law = core.laws(input)[1].spec
    return new_part("basis", spec, { spec, law, input = input, remark = " under " .. format.literal(law) })
end

---The functions 0 to `degree` at the numbers x: a row a number, and a column a function.
---@usage surro.basis("hermite"):evaluate({ -1, 0, 1 }, 3)
---@param x surro.Rows|number
---@param degree integer
---@return surro.Matrix
function Basis:evaluate(x, degree)
    arguments.self(self, "basis", "evaluate")
    return core.basis_values(self.spec, parts.private[self].input, matrix.new(type(x) == "number" and { x } or x),
        arguments.whole(degree, 0, "degree"))
end

---A correlation function. It also stands for its spec in a model's options.
---@usage kernel = surro.kernel { "matern", nu = 1.5 }
---@param spec string|table
---@return surro.Kernel
function parts.kernel(spec)
    spec = core.resolve("kernel", spec)
    return new_part("kernel", spec, { spec })
end

---@param given any
---@param points surro.Matrix
---@return number[]
local function lengths_for(given, points)
    local names, lengths = matrix.names_of(points), {}
    if arguments.type(given) == "matrix" then
        given = #given == 1 and matrix.in_order_of(points, given):row(1) or given:column(1)
    end
    if type(given) == "table" and #given > 0 and #given ~= #names then
        arguments.fail("there are %s for %s", format.count(#given, "length scale"), format.count(#names, "input"))
    end
    for k, name in ipairs(names) do
        lengths[k] = type(given) ~= "table" and given or type(given) == "table" and (given[k] or given[name])
        if not lengths[k] and #points > 1 and not matrix.varies(points:column(k)) then
            lengths[k] = 1e150 -- as a model ignores such an input
        elseif not (type(lengths[k]) == "number" and lengths[k] >= 1e-150 and lengths[k] <= 1e150) then
            arguments.fail("input '%s' needs a positive length scale, not %s", name, tostring(lengths[k] or nil))
        end
    end
    return lengths
end

---The correlations of the points a with the points b, or with themselves if b is nil: a row for each of a.
---`lengths` is one length scale for all inputs, or one for each by position or by name; 1 by default.
---@usage surro.kernel("gaussian"):matrix(X:head(3), X:head(2), { width = 0.5, load = 2 })
---@param a surro.Rows
---@param b surro.Rows?
---@param lengths number|table<surro.Column, number>|surro.Matrix|nil
---@return surro.Matrix
function Kernel:matrix(a, b, lengths)
    arguments.self(self, "kernel", "matrix")
    a = matrix.new(a)
    b = b == nil and a or matrix.new(b)
    b = a.names and b.names and b:select(a.names) or b
    if select(2, a:size()) ~= select(2, b:size()) or select(2, a:size()) == 0 then
        arguments.fail("the first points have %s, and the second %d", format.count(select(2, a:size()), "input"),
            select(2, b:size()))
    end
    return core.correlate(self.spec, a, b, core.matrix(lengths_for(lengths or 1, a)))
end

---A column of outputs for some rows.
---@param y surro.Rows
---@param count integer
---@return surro.Matrix
local function outputs_for(y, count)
    y = matrix.new(y)
    local rows, columns = y:size()
    local missing = core.first_not_finite(y)
    if rows ~= count or columns ~= 1 then
        arguments.fail("y must be a column of %s, not a matrix of %d x %d", format.count(count, "row"), rows, columns)
    elseif missing then
        arguments.fail("y: a value is missing or not finite in row %d", missing)
    elseif count < 3 then
        arguments.fail_as("too_few_runs", "too few runs: there are %d, and 3 are needed", count)
    elseif y:min() == y:max() then
        arguments.fail_as("constant_output", "y never varies")
    end
    return y
end

---The regressors that a Kriging would have on these runs. Without inputs, each is uniform over its range in x.
---@usage trend = surro.trend("quadratic", X, y)
---@param spec string|table
---@param x surro.Rows
---@param y surro.Rows
---@param laws surro.Inputs|table|nil
---@return surro.Trend
function parts.trend(spec, x, y, laws)
    local points = matrix.new(x)
    spec, y = core.resolve("trend", spec), outputs_for(y, #points)
    laws = laws and inputs.of_runs(laws, x) or inputs.observed(points)
    local trend, count = core.trend(spec, laws, points, y)
    return new_part("trend", spec, { spec, points, y, laws, trend = trend,
        remark = ", with " .. format.count(count, "regressor") })
end

---The regressors at the points x: a row a point.
---@usage surro.trend("linear", X, y):matrix(X:head(3))
---@param x surro.Rows
---@return surro.Matrix
function Trend:matrix(x)
    arguments.self(self, "trend", "matrix")
    return core.trend_matrix(parts.private[self].trend, matrix.new(x))
end

---The positions of the columns that a selector keeps for a least-squares fit to y, best first. The fit always has a
---constant: a first column that is one comes first. `terms` says that the columns are those terms, which a selector
---may favour if they are simple. Without it the columns are standardised, so that their units do not matter.
---@usage terms = surro.terms(inputs, { degree = 4 })
---@usage surro.select("lars", terms:matrix(X), y, terms)
---@param spec string|table
---@param columns surro.Rows
---@param y surro.Rows
---@param terms surro.Terms?
---@return integer[]
function parts.select(spec, columns, y, terms)
    columns = matrix.new(columns)
    y = outputs_for(y, #columns)
    local width, missing, at = select(2, columns:size()), core.first_not_finite(columns)
    if missing or width == 0 then
        arguments.fail(missing and "the columns: row %d of column %d is not finite" or "there are no columns",
            missing, at)
    elseif terms ~= nil and #arguments.expect(terms, "terms", "the fourth argument") ~= width then
        arguments.fail("there are %s for %s", format.count(#terms, "term"), format.count(width, "column"))
    end
    local first, degrees = columns:select(1), terms and terms:degrees()
    local has_constant, ones = first:min() == first:max() and first:min() ~= 0, matrix.new(y * 0 + 1, "one")
    local others = has_constant and columns:drop(1) or columns
    if not terms and width > (has_constant and 1 or 0) then -- the selectors take their columns to be of one size
        local spread = core.matrix { { others:sd() } }:map(function(sd) return sd > 0 and sd or 1 end)
        others = (others - { { others:mean() } }) / spread
    end
    local varying = degrees and has_constant and degrees:transpose():drop(1):transpose() or degrees
    local kept = core.select(spec, core.concatenate(ones, others, false),
        (y - y:mean()) / (y:sd() * math.sqrt(1 - 1 / #y)),
        degrees and core.concatenate(degrees:rows { 1 } * 0, varying, true))
    for i = 1, has_constant and 0 or #kept do
        kept[i] = kept[i + 1] and kept[i + 1] - 1
    end
    return kept
end

return parts
