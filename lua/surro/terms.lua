-- Sets of terms: products of one basis function for each input.
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local core = require "surro.core"
local format = require "surro.format"
local inputs = require "surro.inputs"
local matrix = require "surro.matrix"
local parts = require "surro.parts"
local spelling = require "surro.spelling"

---@class surro.Terms
---@field names string[] of the inputs
---@field [integer] integer[] the degree in each input
local Terms = {}
local terms = { methods = Terms, FIELDS = { "names" } }

local HIGHEST_DEGREE, SHOWN_TERMS = 50, 20

---@param set surro.Terms
---@param laws surro.Inputs
---@param options table? that make its bases, unless they are a model's
---@return surro.Terms
local function known(set, laws, options)
    parts.private[set] = { inputs = laws, options = options }
    return set
end

---The terms of a polynomial chaos, the constant first: those whose degrees have a q-norm of at most `degree`. `q` is 1
---by default, and math.huge limits each input's degree alone. `interactions` is the most inputs in a term, and `basis`
---is for the inputs that name none. In place of a degree, `degrees` lists the terms, a row each.
---@usage terms = surro.terms(inputs, { degree = 3, q = 0.75 })
---@param laws surro.Inputs|table
---@param options { degree: integer?, q: number?, interactions: integer?, basis: table?, degrees: surro.Rows? }
---@return surro.Terms
function terms.new(laws, options)
    laws, options = inputs.new(laws), arguments.options(options, { "degree", "q", "interactions", "basis", "degrees" })
    local basis, q = options.basis ~= nil and core.resolve("basis", options.basis) or nil, options.q or 1
    if options.degrees ~= nil then
        if options.degree or options.q or options.interactions then
            arguments.fail("'degrees' lists the terms, so it takes no 'degree', 'q' or 'interactions'")
        end
        local degrees = matrix.new(options.degrees)
        return known(core.terms(laws, basis, degrees.names and degrees:select(laws.names) or degrees), laws,
            { basis = basis })
    elseif arguments.whole(options.degree, 0, "degree") > HIGHEST_DEGREE then
        arguments.fail("'degree' can be up to %d, not %d", HIGHEST_DEGREE, options.degree)
    elseif not (arguments.expect(q, "number", "'q'") > 0 and q <= 1 or q == math.huge) then
        arguments.fail("'q' must be in (0, 1], or math.huge, not %s", format.number(q))
    end
    return known(core.terms(laws, basis, options.degree, q, arguments.whole(options.interactions or #laws, 1,
        "interactions")), laws, { basis = basis })
end

---The terms of one output of a model, and their coefficients.
---@param model surro.Model
---@param output surro.Column
---@return surro.Terms
---@return surro.Matrix coefficients
---@return boolean is_trend whether the model adds more to their sum
function terms.of_model(model, output)
    local done, set, coefficients, is_trend = pcall(core.regression, model, output)
    if not done and codes.of(set) == "unsupported" then
        arguments.fail_as("unsupported", "%s; %s", arguments.without_place(set), model.spec.method == "transformed"
            and "for a polynomial in logarithms, take those first with M:map(math.log)"
            or "'pce' and 'pdd' are, and so is the trend of 'pck'")
    elseif not done then
        error(set, 0)
    end
    return known(set, model.inputs), coefficients, is_trend
end

---The value of each term at the points x: a row a point.
---@usage surro.terms(inputs, { degree = 2 }):matrix(X:head(3))
---@param x surro.Rows
---@return surro.Matrix
function Terms:matrix(x)
    arguments.self(self, "terms", "matrix")
    return core.term_matrix(self, matrix.new(x))
end

---The terms at these positions, as a new set.
---@usage surro.terms(inputs, { degree = 2 }):select { 1, 2, 4 }
---@param positions integer|integer[]
---@return surro.Terms
function Terms:select(positions)
    arguments.self(self, "terms", "select")
    local own = parts.private[self]
    return known(core.pick_terms(self, arguments.list(positions)), own.inputs, own.options)
end

---The degrees as a matrix: a row a term, and a column an input.
---@usage surro.terms(inputs, { degree = 2 }):degrees()
---@return surro.Matrix
function Terms:degrees()
    arguments.self(self, "terms", "degrees")
    local rows = {}
    for j = 1, #self do
        rows[j] = self[j]
    end
    return matrix.new(rows, self.names)
end

local meta = core.metatables["surro.terms"]
meta.__len = core.term_count

---@param set surro.Terms
---@param key any
---@return any
function meta.__index(set, key)
    if type(key) == "number" then
        return key >= 1 and key <= #set and core.term_degrees(set, key) or nil
    end
    return Terms[key] or key == "names" and parts.private[set].inputs.names or spelling.missed(set, key)
end

---@param set surro.Terms
---@return string
function meta.__tostring(set)
    local rows = { { "", table.unpack(set.names) } }
    for j = 1, math.min(#set, SHOWN_TERMS) do
        rows[j + 1] = { tostring(j) }
        for k, degree in ipairs(set[j]) do
            rows[j + 1][k + 1] = tostring(degree)
        end
    end
    rows[#rows + 1] = #set > SHOWN_TERMS and { "..." } or nil
    return format.count(#set, "term") .. ", by the degree in each input\n" .. format.table(rows, "r")
end

return terms
