-- The optimal measure of runs for some Sobol' indices, under a Bayesian linear model.
local arguments = require "surro.arguments"
local core = require "surro.core"
local designs = require "surro.designs"
local inputs = require "surro.inputs"
local matrix = require "surro.matrix"

---A model that stands for the prior of n runs. Its outputs are made up, and play no part.
---@param laws surro.Inputs
---@param spec string|table|nil
---@param n integer
---@return surro.Model
local function prior_model(laws, spec, n)
    spec = arguments.spec(spec or "blm")
    spec.theta = spec.theta or 2
    spec.terms = spec.terms or math.min(math.max(n, #laws + 1) * (spec.preset and 1 or 4), 8192)
    local x, y = designs.design(laws, { "lhs", n = (spec.degree or 0) ~= 0 and 2 * spec.terms or 4, seed = 0 }), {}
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
---  prior       for inputs alone, a "blm" spec
---  output      for a model, the one to serve
---  tolerance   on the gap over the criterion, 1e-6 by default
---It returns the `points` that have a share, their `weights`, the `criterion` and its `gap` from the optimum.
---@usage surro.design_measure(inputs, { n = 10, candidates = 64 }).points
---@param source surro.Model|surro.Inputs|table
---@param options { n: integer, indices: any, candidates: any, seed: any, tolerance: any, prior: any, output: any }
---@return { points: surro.Matrix, weights: number[], criterion: number, gap: number }
local function design_measure(source, options)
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

return design_measure
