-- The papers' estimates of a model's error, which need no second fit.
local arguments = require "surro.arguments"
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
    local set, _, is_trend = terms.of_model(model, output)
    local n, p = #model.x, #set
    if is_trend or model.spec.method == "blm" then
        arguments.fail_as("unsupported", "the correction is for least squares alone, as in 'pce' and 'pdd'")
    elseif kind == "adjusted" then
        return (n - 1) / math.max(n - p - 1, 0)
    end
    local _, singular = set:matrix(model.x):svd()
    return n / math.max(n - p, 0) * (1 + (singular ^ -2):sum())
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
        local factor = kind and correction(self, output, kind) or 1
        return factor < math.huge and factor * core.loo(self, output) or factor
    end)
end

---The integrated mean squared error: the mean of the predicted variance under the inputs' laws, without noise and over
---the variance of y, for each output or the one named. It takes `n` Sobol' points, 4,096 by default.
---@usage model:imse()
---@param self surro.Model
---@param options { output: surro.Column?, n: integer? }?
---@return number ...
function estimates.imse(self, options)
    arguments.self(self, "model", "imse")
    options = arguments.options(options, { "output", "n" })
    local x = designs.design(self.inputs, { "sobol", n = arguments.whole(options.n or IMSE_POINTS, 1, "n") })
    return by_output(self, options.output, function(output)
        local _, variances = core.predict(self, output, x, true, false)
        local y = self.y:select(output)
        local spread = y:sd() ^ 2 * (#y - 1) / #y
        return spread > 0 and variances:mean() / spread or 0
    end)
end

return estimates
