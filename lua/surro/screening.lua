-- Screening: which of many inputs can be fixed, by Morris's elementary effects or by a model's derivatives.
local arguments = require "surro.arguments"
local designs = require "surro.designs"
local format = require "surro.format"
local inputs = require "surro.inputs"
local listing = require "surro.indices.listing"
local matrix = require "surro.matrix"
local notes = require "surro.notes"

local screening = {}

---@class surro.Effects each but `names` goes by position and by name; an input that never moves alone has false
---@field names string[]
---@field count table<surro.Column, integer>
---@field mean table<surro.Column, number|false>
---@field mean_abs table<surro.Column, number|false> Campolongo's mu*
---@field standard_error table<surro.Column, number|false> of `mean_abs`; false for one effect, as is `sd`
---@field sd table<surro.Column, number|false>
local Effects = {}

local FEWEST_EFFECTS, DERIVATIVE_POINTS = 4, 4096

---@param a number[]
---@param b number[]
---@return integer? k if they differ in that alone
local function sole_change(a, b)
    local changed
    for k = 1, #a do
        if a[k] ~= b[k] and changed then
            return nil
        end
        changed = a[k] ~= b[k] and k or changed
    end
    return changed
end

---The slopes by probability between neighbouring rows. A run that failed gives none.
---@param u surro.Matrix
---@param y number[]
---@return number[][] by input
local function slopes_of(u, y)
    local slopes = {}
    for k = 1, select(2, u:size()) do
        slopes[k] = {}
    end
    for i = 2, #u do
        local k = sole_change(u:row(i - 1), u:row(i))
        local slope = k and (y[i] - y[i - 1]) / (u:get(i, k) - u:get(i - 1, k))
        if slope and math.abs(slope) < math.huge then
            table.insert(slopes[k], slope)
        end
    end
    return slopes
end

---@param slopes number[]
---@return table<string, number|false>
local function summarise(slopes)
    local all = #slopes > 0 and matrix.new(slopes)
    local sizes = all and all:map(math.abs)
    return { count = #slopes, mean = all and all:mean(), mean_abs = all and sizes:mean(), sd = #slopes > 1 and all:sd(),
        standard_error = #slopes > 1 and sizes:sd() / math.sqrt(#slopes) }
end

---Morris's elementary effects, from runs in the order of the design "morris": the change of y over the change of an
---input's probability, wherever a row differs from the one before in that input alone. Without `laws`, each input is
---uniform over its observed range.
---@usage paths = surro.design(inputs, { "morris", n = 30 })
---@usage surro.elementary_effects(paths, paths.load / paths.width, inputs).mean_abs.load
---@param x surro.Rows
---@param y surro.Rows one output
---@param laws surro.Inputs|table|nil
---@return surro.Effects
function screening.elementary_effects(x, y, laws)
    x, y = matrix.new(x), matrix.new(y)
    if #x ~= #y or select(2, y:size()) ~= 1 then
        arguments.fail("y must be one column with a row for each of the %d points, not %d x %d", #x, y:size())
    end
    laws = laws and inputs.of_runs(laws, x) or inputs.observed(x)
    local result, few, found = { names = laws.names }, {}, 0
    for k, slopes in ipairs(slopes_of(laws:cdf(x), y:column(1))) do
        for key, value in pairs(summarise(slopes)) do
            result[key] = result[key] or {}
            result[key][k], result[key][laws.names[k]] = value, value
        end
        few[#few + 1], found = #slopes < FEWEST_EFFECTS and laws[k].sd > 0 and laws.names[k] or nil, found + #slopes
    end
    if found == 0 then
        arguments.fail("no row differs from the one before in one input alone: "
            .. "run the design 'morris', and keep its order")
    elseif #few > 0 then
        notes.give("few_effects", ("fewer than %d effects are too few to call an input idle: %s"):format(FEWEST_EFFECTS,
            format.list(few, 5)))
    end
    return setmetatable(result, Effects)
end

---@param self surro.Effects
---@return string
function Effects.__tostring(self)
    local rows = { { "input", "mean |effect|", "standard error", "mean", "sd", "effects" } }
    for i, k in ipairs(listing.by_size(self.mean_abs)) do
        rows[i + 1] = { self.names[k] }
        for _, key in ipairs { "mean_abs", "standard_error", "mean", "sd" } do
            table.insert(rows[i + 1], self[key][k] and format.number(self[key][k], 3) or "none")
        end
        table.insert(rows[i + 1], tostring(self.count[k]))
    end
    return "Elementary effects: the output's change over an input's whole range; a large sd shows a bend or an "
        .. "interaction\n" .. format.table(rows, "lr", "  ")
end

---Upper bounds on the total Sobol' indices of a model, by position and by name, from its mean squared derivatives. They
---leave out the model's own error. One that does not hold, as across a jump or for a discrete input, is false.
---@usage model:derivative_bounds().width
---@param self surro.Model
---@param options { output: surro.Column? }?
---@return table<surro.Column, number|false>
function screening.derivative_bounds(self, options)
    arguments.self(self, "model", "derivative_bounds")
    local output, laws, normals = arguments.options(options, { "output" }).output or 1, self.inputs, {}
    for k = 1, #laws do
        normals[k] = "normal"
    end
    normals = inputs.new(normals)
    local z = designs.design(normals, { "sobol", n = DERIVATIVE_POINTS, seed = 0 })
    local x = laws:quantile(matrix.new(normals:cdf(z), laws.names))
    local gradient, density, normal_density = self:gradient(x, { output = output }), laws:pdf(x), normals:pdf(z)
    local indices, bounds, void = self:sobol { output = output }, {}, {}
    for k, name in ipairs(laws.names) do
        -- Poincaré's inequality, whose constant is 1 / pi^2 in the probability and 1 in the normal score.
        local by_probability, by_score = 0, 0
        for i = 1, laws[k].sd > 0 and #x or 0 do
            local slope = gradient:get(i, k) / density:get(i, k)
            by_probability, by_score = by_probability + slope ^ 2, by_score + (slope * normal_density:get(i, k)) ^ 2
        end
        local bound = math.min(by_probability / math.pi ^ 2, by_score) / #x / indices.variance
        local holds = bound < math.huge and bound >= 0.9 * (indices.total[k] or 0) - 1e-6
        bounds[k], bounds[name], void[#void + 1] = holds and bound, holds and bound, not holds and name or nil
    end
    for _, warning in ipairs(indices.warnings) do
        notes.give(warning.code, warning.message)
    end
    if #void > 0 then
        notes.give("no_bound", "derivatives bound nothing across jumps or between discrete values: "
            .. format.list(void, 5))
    end
    return bounds
end

return screening
