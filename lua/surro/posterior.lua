-- What a Bayesian linear model adds to the others: updates, the law of an index, design measures.
local arguments = require "surro.arguments"
local core = require "surro.core"
local designs = require "surro.designs"
local indices = require "surro.indices"
local inputs = require "surro.inputs"
local matrix = require "surro.matrix"

local posterior = {}

---A new model with more runs and the same prior, at a small part of the cost of a fit. One run may be
---given as a point and its output.
---@param self surro.Model
---@param x surro.Rows|number|table<surro.Column, number>
---@param y surro.Rows|number|table<surro.Column, number>
---@return surro.Model
function posterior.update(self, x, y)
    arguments.self(self, "model", "update")
    x, y = type(x) == "number" and { x } or x, type(y) == "number" and { y } or y
    local is_flat = type(x) == "table" and next(x) and type(x[1]) ~= "table"
    if is_flat and (#x <= 1 or #self.inputs > 1) then
        x, y = { x }, type(y) == "table" and type(y[1]) ~= "table" and { y } or y
    end
    y = matrix.new(y)
    return core.update(self, matrix.new(x), y.names and #self.outputs > 1 and y:select(self.outputs) or y)
end

---@class surro.IndexLaw
---@field model surro.Model
---@field index string
---@field options table
local Law = {}
Law.__index = Law

---@param law surro.IndexLaw
---@param query string
---@param at number|number[]
---@param draws (integer|string)?
---@return number[]
local function ask(law, query, at, draws)
    if getmetatable(law) ~= Law then
        arguments.fail("call it with a colon, as in law:cdf(0.5)")
    end
    local options = law.options
    return core.index_law(law.model, options.output or 1, { "posterior", draws = draws or options.draws,
        seed = options.seed }, law.index, options.prior, query, matrix.new(type(at) == "number" and { at } or at))
end

-- law:cdf(r), law:pdf(r) and law:quantile(p) give a number for a number, and an array for an array.
for _, query in ipairs { "cdf", "pdf", "quantile" } do
    ---@param law surro.IndexLaw
    ---@param at number|number[]
    ---@return number|number[]
    Law[query] = function(law, at)
        local answers = ask(law, query, at)
        return type(at) == "number" and answers[1] or answers
    end
end

---The shortest interval that holds the index with this probability, 0.95 by default.
---@param level number?
---@return surro.Interval
function Law:interval(level)
    local low, high = table.unpack(ask(self, "shortest", arguments.expect(level or 0.95, "number", "the level")))
    return indices.interval(low, high)
end

---@return string
function Law:__tostring()
    return ("the %s law of %s"):format(self.options.prior and "prior" or "posterior", self.index)
end

---The law of one index, such as "first(a)", "total(a, b)", "closed(a, b)" or "interaction(a, b)":
---an object with the methods cdf, pdf, quantile and interval. `prior` gives the law before the runs.
---@param self surro.Model
---@param index string
---@param options { prior: boolean?, output: surro.Column?, draws: (integer|string)?, seed: integer? }?
---@return surro.IndexLaw
function posterior.index_law(self, index, options)
    arguments.self(self, "model", "index_law")
    options = arguments.spec(arguments.options(options, { "prior", "output", "draws", "seed" }))
    arguments.expect(options.prior or false, "boolean", "'prior'")
    local law = setmetatable({ model = self, index = arguments.expect(index, "string", "the index"),
        options = options }, Law)
    ask(law, "cdf", {}, 100) -- shows now whether the index has a law
    return law
end

---A model that stands for the prior of n runs. Its outputs are made up, and play no part.
---@param laws surro.Inputs
---@param spec string|table|nil
---@param n integer
---@return surro.Model
local function prior_model(laws, spec, n)
    spec = arguments.spec(spec or "blm")
    spec.theta = spec.theta or 2
    spec.terms = spec.terms or math.min(math.max(n, #laws + 1) * (spec.preset and 1 or 4), 8192)
    local x, y = designs.design(laws, { "lhs", n = (spec.degree or 0) > 0 and 2 * spec.terms or 4, seed = 0 }), {}
    for i = 1, #x do
        y[i] = i
    end
    return core.fit(x, matrix.new(y), spec, laws)
end

---The shares of n runs, among candidate points, that leave some Sobol' indices least uncertain: as a
---second stage after a "blm" model, or for inputs alone before any run. The options:
---  n           how many runs the shares stand for
---  indices     as the design "sobol_optimal" takes them; "first" by default
---  candidates  the points, or how many Sobol' points: 1024 by default, drawn by `seed`
---  prior       for inputs alone, a "blm" spec; output, for a model
---  tolerance   on the gap over the criterion, 1e-6 by default
---It returns the `points` that have a share, their `weights`, the `criterion` and its `gap` from the optimum.
---@param source surro.Model|surro.Inputs|table
---@param options { n: integer, indices: any, candidates: any, seed: integer?, tolerance: number?, prior: table? }
---@return { points: surro.Matrix, weights: number[], criterion: number, gap: number }
function posterior.design_measure(source, options)
    local is_prior = arguments.type(source) ~= "model"
    options = arguments.options(options,
        { "n", "indices", "candidates", "seed", "tolerance", is_prior and "prior" or "output" })
    local n = arguments.whole(options.n, 1, "n")
    local model = is_prior and prior_model(inputs.new(source), options.prior, n) or source
    local candidates = options.candidates or 1024
    candidates = type(candidates) == "number"
        and designs.design(model.inputs, { "sobol", n = candidates, seed = options.seed or 0 })
        or matrix.new(candidates)
    local shares, criterion, gap = core.design_measure(model, options.output or 1, "posterior",
        arguments.expect(options.indices or "first", "string", "'indices'"), is_prior, n,
        arguments.expect(options.tolerance or 1e-6, "number", "'tolerance'"), candidates)
    local support, weights = {}, {}
    for i, share in ipairs(shares) do
        if share > 0 then
            support[#support + 1], weights[#weights + 1] = i, share
        end
    end
    return { points = candidates:rows(support), weights = weights, criterion = criterion, gap = gap }
end

return posterior
