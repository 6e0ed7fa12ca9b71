-- The inputs of a simulator: a name and a law each.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local spelling = require "surro.spelling"

---@class surro.Law
---@field name string
---@field spec table
---@field lower number
---@field upper number
---@field mean number
---@field sd number

---@class surro.Inputs
---@field names string[]
---@field [integer|string] surro.Law
local Inputs = {}
local inputs = { methods = Inputs, FIELDS = { "names" } }

local LARGEST = 0x1.fffffffffffffp1023

---The laws as users see them. The core holds an infinite bound as the largest finite number.
---@param given surro.Inputs
---@return surro.Law[]
local function laws_of(given)
    local laws = core.laws(given)
    for _, law in ipairs(laws) do
        for i, bound in ipairs(law.spec.bounds or {}) do
            law.spec.bounds[i] = math.abs(bound) == LARGEST and bound * math.huge or bound
        end
    end
    return laws
end

---Declares the inputs, from an array of laws such as { "uniform", min = 0, max = 1, name = "width" }.
---@usage surro.inputs { { "uniform", min = 1, max = 2, name = "width" }, "normal" }
---@param specs surro.Inputs|(string|table)[]
---@return surro.Inputs
function inputs.new(specs)
    if arguments.type(specs) == "inputs" then
        return specs
    end
    return core.inputs(arguments.expect(specs, "table", "the list of inputs"))
end

---Inputs that are uniform over the range that each column has in the runs.
---@param x surro.Matrix
---@return surro.Inputs
function inputs.observed(x)
    local specs = {}
    for k, name in ipairs(matrix.names_of(x)) do
        local low, high = math.huge, -math.huge
        for _, value in ipairs(x:column(k)) do
            if math.abs(value) < math.huge then -- the fit names the others
                low, high = math.min(low, value), math.max(high, value)
            end
        end
        specs[k] = low < high and { "uniform", min = low, max = high } or { "fixed", value = low == high and low or 0 }
        specs[k].name, specs[k].assumed = name, true
    end
    return core.inputs(specs)
end

---The inputs of some runs. Those that were given no names take those of the columns, in order; but rows of
---named fields have no order.
---@param laws surro.Inputs|table
---@param x surro.Rows?
---@return surro.Inputs
function inputs.of_runs(laws, x)
    local given, names = inputs.new(laws), x and matrix.ordered_names(x)
    local specs, present, all_present = {}, {}, true
    for _, name in ipairs(names or {}) do
        present[name] = true
    end
    for k, law in ipairs(core.laws(given)) do
        if not names or #names ~= #given or law.spec.name then
            return given
        end
        all_present = all_present and present[law.name]
        specs[k], law.spec.name = law.spec, names[k]
    end
    return all_present and given or core.inputs(specs)
end

---The probability below each value: points in the inputs' units, as points of the unit cube.
---@usage inputs:cdf { { 1.5, 6 } }
---@param x surro.Rows
---@return surro.Matrix
function Inputs:cdf(x)
    arguments.self(self, "inputs", "cdf")
    return matrix.new(core.map_points(self, matrix.new(x), "cdf"), self.names)
end

---The inverse of cdf: points of the unit cube, in the inputs' units.
---@usage inputs:quantile { { 0.5, 0.975 } }
---@param u surro.Rows
---@return surro.Matrix
function Inputs:quantile(u)
    arguments.self(self, "inputs", "quantile")
    return matrix.new(core.map_points(self, matrix.new(u), "quantile"), self.names)
end

---The density of each input at its value.
---@usage inputs:pdf { { 1.5, 6 } }
---@param x surro.Rows
---@return surro.Matrix
function Inputs:pdf(x)
    arguments.self(self, "inputs", "pdf")
    return matrix.new(core.map_points(self, matrix.new(x), "pdf"), self.names)
end

local meta = core.metatables["surro.inputs"]

---@param self surro.Inputs
---@param key any
---@return any
function meta.__index(self, key)
    if Inputs[key] then
        return Inputs[key]
    end
    local names = {}
    for k, law in ipairs(laws_of(self)) do
        if key == k or (key == law.name and key ~= "names") then
            return law
        end
        names[k] = law.name
    end
    return key == "names" and names or spelling.missed(self, key)
end

---@param self surro.Inputs
---@return integer
function meta.__len(self)
    return #core.laws(self)
end

---A row of headings, and one for each input.
---@param self surro.Inputs
---@return string[][]
function inputs.rows(self)
    local rows = { { "input", "mean", "sd", "law" } }
    for k, law in ipairs(laws_of(self)) do
        law.spec.name = nil
        for key, value in pairs(law.spec) do
            law.spec[key] = type(value) == "table" and #value > 8 and format.count(#value, "value") or value
        end
        rows[k + 1] = { law.name, format.number(law.mean), format.number(law.sd), format.literal(law.spec) }
    end
    return rows
end

---@param self surro.Inputs
---@return string
function meta.__tostring(self)
    return format.table(inputs.rows(self), "lrrl")
end

return inputs
