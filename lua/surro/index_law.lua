-- The posterior or prior law of one Sobol' index of a Bayesian linear model.
local arguments = require "surro.arguments"
local core = require "surro.core"
local interval = require "surro.interval"
local matrix = require "surro.matrix"
local spelling = require "surro.spelling"

---@class surro.IndexLaw
local Law = {}
local index_law = { methods = Law, FIELDS = {} }
local meta = { __index = spelling.index(Law), __metatable = "surro.index_law" }

---@type table<surro.IndexLaw, { model: surro.Model, index: string, options: table }>
local insides = setmetatable({}, { __mode = "k" })

---@param law surro.IndexLaw
---@param query string
---@param at number|number[]
---@param draws integer?
---@return number[]
local function ask(law, query, at, draws)
    local inside = insides[law]
    local options = inside.options
    local spec = { "posterior", draws = draws or options.draws, seed = options.seed }
    return core.index_law(inside.model, options.output or 1, spec, inside.index, options.prior, query,
        matrix.new(type(at) == "number" and { at } or at))
end

---A number for a number, and an array for an array.
---@param law surro.IndexLaw
---@param method string
---@param at number|number[]
---@return number|number[]
local function map(law, method, at)
    arguments.self(law, "index_law", method)
    local answers = ask(law, method, at)
    return type(at) == "number" and answers[1] or answers
end

---The probability that the index is under r, or under each of an array.
---@usage surro.fit(X, y, "blm"):index_law("first(load)"):cdf(0.2)
---@param r number|number[]
---@return number|number[]
function Law:cdf(r)
    return map(self, "cdf", r)
end

---The density of the index at r, or at each of an array.
---@usage surro.fit(X, y, "blm"):index_law("first(load)"):pdf(0.2)
---@param r number|number[]
---@return number|number[]
function Law:pdf(r)
    return map(self, "pdf", r)
end

---The value that the index is under with the probability p, or with each of an array.
---@usage surro.fit(X, y, "blm"):index_law("first(load)"):quantile(0.5)
---@param p number|number[]
---@return number|number[]
function Law:quantile(p)
    return map(self, "quantile", p)
end

---The shortest interval that holds the index with this probability, 0.95 by default.
---@usage surro.fit(X, y, "blm"):index_law("first(load)"):interval(0.9)
---@param level number?
---@return surro.Interval
function Law:interval(level)
    arguments.self(self, "index_law", "interval")
    local low, high = table.unpack(ask(self, "shortest", arguments.expect(level or 0.95, "number", "the level")))
    return interval.new(low, high)
end

---@param self surro.IndexLaw
---@return string
function meta.__tostring(self)
    return ("the %s law of %s"):format(insides[self].options.prior and "prior" or "posterior", insides[self].index)
end

---The law of one index, such as "first(a)", "total(a, b)", "closed(a, b)" or "interaction(a, b)":
---an object with the methods cdf, pdf, quantile and interval. `prior` gives the law before the runs.
---@usage law = surro.fit(X, y, "blm"):index_law("total(width)")
---@param self surro.Model
---@param index string
---@param options { prior: boolean?, output: surro.Column?, draws: (integer|string)?, seed: integer? }?
---@return surro.IndexLaw
function index_law.new(self, index, options)
    arguments.self(self, "model", "index_law")
    options = arguments.spec(arguments.options(options, { "prior", "output", "draws", "seed" }))
    arguments.expect(options.prior or false, "boolean", "'prior'")
    local law = setmetatable({}, meta)
    insides[law] = { model = self, index = arguments.expect(index, "string", "the index"), options = options }
    ask(law, "cdf", {}, 100) -- shows now whether the index has a law
    return law
end

return index_law
