-- The papers' estimates of a model's error, which need no second fit.
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local core = require "surro.core"
local designs = require "surro.designs"
local terms = require "surro.terms"

local estimates = {}

local IMSE_POINTS = 4096

---Schöbi's factor T(P, N) for least squares on P terms: his (22) for "adjusted", and (23) otherwise.
---@param model surro.Model
---@param output surro.Column
---@param kind true|"adjusted"
---@return number
local function correction(model, output, kind)
    local is_sum, set, _, is_trend = pcall(terms.of_model, model, output)
    if not is_sum and codes.of(set) ~= "unsupported" then
        error(set, 0)
    elseif not is_sum or is_trend or pcall(core.prior_variances, model, output) then
        arguments.fail_as("unsupported", "the correction is for least squares alone, as in 'pce' and 'pdd'")
    end
    local n, p = #model.x, #set
    if n - p <= (kind == "adjusted" and 1 or 0) then
        arguments.fail_as("too_few_runs", "too few runs: %d leave none to correct for %d terms", n, p)
    end
    return kind == "adjusted" and (n - 1) / (n - p - 1)
        or n / (n - p) * (1 + (select(2, set:matrix(model.x):svd()) ^ -2):sum())
end

---One figure for each output, or for the one named.
---@param model surro.Model
---@param chosen surro.Column?
---@param figure fun(output: surro.Column): number
---@return number ...
local function by_output(model, chosen, figure)
    local figures = {}
    for j = 1, chosen and 1 or #model.outputs do
        figures[j] = figure(chosen or j)
    end
    return table.unpack(figures)
end

---The closed-form leave-one-out error over the variance of y, for each output or the one named. It takes
---the terms as given, so it is too hopeful after a selection: trust validate. `corrected` multiplies that of a
---polynomial by a factor that grows with its terms: true is Chapelle's, and "adjusted" is (N - 1) / (N - P - 1).
---@usage model:loo()
---@usage surro.fit(X, y, "pce"):loo { corrected = true }
---@param self surro.Model
---@param options { output: surro.Column?, corrected: boolean|"adjusted"|nil }?
---@return number ...
function estimates.loo(self, options)
    arguments.self(self, "model", "loo")
    options = arguments.options(options, { "output", "corrected" })
    local kind = options.corrected
    if kind and kind ~= true and kind ~= "adjusted" then
        arguments.fail("'corrected' must be true, false or \"adjusted\"")
    end
    return by_output(self, options.output, function(output)
        return (kind and correction(self, output, kind) or 1) * core.loo(self, output)
    end)
end

---The integrated mean squared error: the mean under the inputs' laws of the variance that predict gives, over
---the variance of y, for each output or the one named. It takes `n` Sobol' points, 4,096 by default.
---@usage model:imse()
---@param self surro.Model
---@param options { output: surro.Column?, n: integer? }?
---@return number ...
function estimates.imse(self, options)
    arguments.self(self, "model", "imse")
    options = arguments.options(options, { "output", "n" })
    local n = arguments.whole(options.n or IMSE_POINTS, 1, "n")
    local x = designs.design(self.inputs, { "sobol", n = n, seed = 0 })
    return by_output(self, options.output, function(output)
        local _, variances = core.predict(self, output, x, true)
        local y = self.y:select(output)
        local spread = y:sd() ^ 2 * (#y - 1) / #y
        return spread > 0 and variances:mean() / spread or 0
    end)
end

return estimates
