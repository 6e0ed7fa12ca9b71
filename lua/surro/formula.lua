-- A sum of terms as a polynomial in the user's units. Each basis function is written in powers by interpolation, so any
-- basis of polynomials serves; the result is then tried on the runs.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"
local terms = require "surro.terms"

---@class formula.Variable an input, or its logarithm, less an origin
---@field name string
---@field is_log boolean
---@field origin number
---@field values surro.Matrix at the runs
---@field reach number the largest size of those
---@field powers number[][] for each degree, the coefficient of each power from 0 on

---@class formula.Monomial
---@field exponents integer[]
---@field coefficient number

local formula = {}

-- Beside the size of a function or the spread of the sum: what is exact, and what is round-off.
local TOLERANCE, NEGLIGIBLE = 1e-9, 1e-12
local MOST_MONOMIALS, MOST_CHECKED = 100000, 200

---@param count integer
---@return surro.Matrix
local function chebyshev_nodes(count)
    local nodes = {}
    for i = 1, count do
        nodes[i] = math.cos(math.pi * (i - 0.5) / count)
    end
    return core.matrix(nodes)
end

---@param z surro.Matrix
---@param degree integer
---@return surro.Matrix
local function vandermonde(z, degree)
    local exponents = {}
    for power = 0, degree do
        exponents[power + 1] = power
    end
    return z ^ { exponents }
end

---The coefficients of a function in the powers of z on [-1, 1], or nil if it is no polynomial of that degree.
---@param f fun(z: surro.Matrix): surro.Matrix
---@param degree integer
---@return number[]?
local function interpolate(f, degree)
    local z = chebyshev_nodes(2 * degree + 8)
    local values, powers = f(z), vandermonde(z, degree)
    local solved, coefficients = pcall(powers.solve, powers, values)
    arguments.pass_on_interrupt(coefficients)
    local error = solved and (powers:dot(coefficients) - values):map(math.abs):max()
    return solved and error <= 100 * TOLERANCE * values:map(math.abs):max() and coefficients:column(1) or nil
end

---From powers of (v - centre) / half to those of v, by Horner's rule.
---@param coefficients number[]
---@param centre number
---@param half number
---@return number[]
local function shifted(coefficients, centre, half)
    local result = {}
    for j = #coefficients, 1, -1 do
        for i = #result + 1, 1, -1 do
            result[i] = ((result[i - 1] or 0) - centre * (result[i] or 0)) / half
        end
        result[1] = result[1] + coefficients[j]
    end
    return result
end

---A round number near the middle of a range, if 0 is not.
---@param centre number
---@param half number
---@return number
local function round_origin(centre, half)
    local step = 10 ^ math.floor(math.log(half / 2, 10))
    return math.abs(centre) > half / 4 and tonumber(("%.14g"):format(step * math.floor(centre / step + 0.5))) + 0.0 or 0
end

---Input k's basis in powers of the input, or else of its logarithm.
---@param set surro.Terms
---@param k integer
---@param x surro.Matrix its values at the runs
---@param degree integer
---@param is_centred boolean
---@return formula.Variable
local function variable(set, k, x, degree, is_centred)
    for _, is_log in ipairs { false, x:min() > 0 or nil } do
        local values = is_log and x:map(math.log) or x
        local centre, half = (values:max() + values:min()) / 2, (values:max() - values:min()) / 2
        local origin, powers = is_centred and round_origin(centre, half) or 0, { [0] = { 1 } }
        for j = 1, degree do
            local own = powers[j - 1] and interpolate(function(z)
                local at = centre + half * z
                return core.term_factors(set, k, is_log and at:map(math.exp) or at, j):select(j + 1)
            end, j)
            powers[j] = own and shifted(own, centre - origin, half)
        end
        if powers[degree] then
            return { name = set.names[k], is_log = is_log, origin = origin, values = values - origin, powers = powers,
                reach = math.abs(centre - origin) + half }
        end
    end
    arguments.fail_as("unsupported", "the model has no formula: its basis for '%s' is not of polynomials in that input "
        .. "or its logarithm, or its degree of %d is too high to write in powers", set.names[k], degree)
end

---Multiplies out one term, from input k on, and adds its monomials to the sums.
---@param sums table<string, formula.Monomial>|formula.Monomial[]
---@param variables formula.Variable[]
---@param degrees integer[] which serve as the exponents so far
---@param k integer
---@param coefficient number
local function expand(sums, variables, degrees, k, coefficient)
    while degrees[k] == 0 do
        k = k + 1
    end
    local degree = degrees[k]
    if not degree then
        local key = table.concat(degrees, ",")
        if not sums[key] then
            sums[key] = { exponents = table.move(degrees, 1, #degrees, 1, {}), coefficient = 0 }
            sums[#sums + 1] = #sums < MOST_MONOMIALS and sums[key]
                or arguments.fail_as("unsupported", "the formula would have over %d monomials", MOST_MONOMIALS)
        end
        sums[key].coefficient = sums[key].coefficient + coefficient
        return
    end
    for power = 0, degree do -- which ends where it began
        degrees[k] = power
        expand(sums, variables, degrees, k + 1, coefficient * variables[k].powers[degree][power + 1])
    end
end

---By total degree, and then with the earlier inputs first.
---@param a formula.Monomial
---@param b formula.Monomial
---@return boolean
local function is_simpler(a, b)
    local excess, first = 0, nil
    for k, power in ipairs(a.exponents) do
        excess, first = excess + power - b.exponents[k], first or power ~= b.exponents[k] and k
    end
    return excess < 0 or excess == 0 and first and a.exponents[first] > b.exponents[first] or false
end

---The monomials that are more than round-off, in their order.
---@param set surro.Terms
---@param coefficients number[]
---@param variables formula.Variable[]
---@param spread number
---@return formula.Monomial[]
local function monomials_of(set, coefficients, variables, spread)
    local sums, kept = {}, {}
    for j, coefficient in ipairs(coefficients) do
        expand(sums, variables, set[j], 1, coefficient)
    end
    for _, monomial in ipairs(sums) do
        local size = math.abs(monomial.coefficient)
        for k, power in ipairs(monomial.exponents) do
            size = power > 0 and size * variables[k].reach ^ power or size
        end
        kept[#kept + 1] = size > NEGLIGIBLE * spread and monomial or nil
    end
    table.sort(kept, is_simpler)
    return kept
end

---The largest error at the runs of the monomials, as they are written with so many digits.
---@param monomials formula.Monomial[]
---@param variables formula.Variable[]
---@param digits integer
---@param truth surro.Matrix
---@return number
local function largest_error(monomials, variables, digits, truth)
    local rest = truth:head(MOST_CHECKED)
    for _, monomial in ipairs(monomials) do
        local value = tonumber(format.number(monomial.coefficient, digits)) or math.huge
        for k, power in ipairs(monomial.exponents) do
            value = power > 0 and value * variables[k].values:head(MOST_CHECKED) ^ power or value
        end
        rest = rest - value
    end
    return core.first_not_finite(rest) and math.huge or rest:map(math.abs):max()
end

---A name that is no identifier is in backticks, as in R.
---@param name string
---@return string
function formula.name(name)
    return name:find("^[%a_\128-\255][%w_\128-\255]*$") and name or "`" .. format.printable(name):gsub("`", "'") .. "`"
end

---@param own formula.Variable
---@return string
local function variable_text(own)
    local text = (own.is_log and "log(%s)" or "%s"):format(formula.name(own.name))
    return own.origin == 0 and text
        or ("(%s %s %s)"):format(text, own.origin > 0 and "-" or "+", format.exact(math.abs(own.origin)))
end

---@param monomials formula.Monomial[]
---@param variables formula.Variable[]
---@param digits integer
---@return string
local function text_of(monomials, variables, digits)
    local words = {}
    for i, monomial in ipairs(monomials) do
        local factors = { (format.number(math.abs(monomial.coefficient), digits):gsub(",", ".")) }
        for k, power in ipairs(monomial.exponents) do
            factors[#factors + 1] = power > 0 and variable_text(variables[k]) .. (power > 1 and "^" .. power or "")
                or nil
        end
        local sign = monomial.coefficient < 0 and (i > 1 and " - " or "-") or i > 1 and " + " or ""
        words[i] = sign .. table.concat(factors, "*", factors[1] == "1" and #factors > 1 and 2 or 1)
    end
    return #words > 0 and table.concat(words) or "0"
end

---Plain powers are tried first. They cancel badly for an input whose range is far from 0, which then gets an origin.
---@param model surro.Model
---@param output surro.Column
---@param wanted integer? digits
---@return string text
---@return number error the largest at the runs, over the output's standard deviation
---@return boolean is_trend
local function write(model, output, wanted)
    local _ <close> = notes.silence()
    local set, coefficients, is_trend = terms.of_model(model, output)
    local x, y, highest = model.x, model.y:select(output), { set:degrees():max() }
    local truth, spread = set:matrix(x:head(MOST_CHECKED)):dot(coefficients), y:sd() > 0 and y:sd() or 1
    local round_off, text, error = 1e-14 * y:map(math.abs):max(), nil, nil
    for _, is_centred in ipairs { false, true } do
        local variables = {}
        for k, degree in ipairs(highest) do
            variables[k] = degree > 0 and variable(set, k, x:select(k), math.tointeger(degree), is_centred)
        end
        local monomials = monomials_of(set, coefficients:column(1), variables, y:sd())
        for _, digits in ipairs(wanted and { wanted } or is_centred and { 12, 17 } or { 12 }) do
            error = math.max(largest_error(monomials, variables, digits, truth) - round_off, 0) / spread
            text = text_of(monomials, variables, digits)
            if error <= math.max(TOLERANCE, wanted and 10 ^ (2 - wanted) or 0) then
                return text, 0, is_trend
            end
        end
    end
    return text, error, is_trend
end

---@param model surro.Model
---@param output surro.Column
---@param digits integer?
---@return string text
---@return boolean is_trend
function formula.of(model, output, digits)
    local text, error, is_trend = write(model, output, digits)
    if error > 0 then
        notes.give("approximated", ("by round-off, the formula is off by up to %.1g of the output's standard deviation "
            .. "at the runs"):format(error))
    end
    return text, is_trend
end

---A line for each output, for a file.
---@param model surro.Model
---@param outputs integer[]
---@return string
function formula.lines(model, outputs)
    local lines, names = {}, matrix.names_beside(model.inputs.names, model.outputs)
    for i, output in ipairs(outputs) do
        local text, is_trend = formula.of(model, output)
        lines[i] = is_trend and arguments.fail_as("unsupported", "only the trend of a Kriging has a formula")
            or ("%s = %s\n"):format(formula.name(names[output]), text)
    end
    return table.concat(lines)
end

return formula
