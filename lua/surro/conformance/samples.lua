-- Data for the suites, and finite differences to hold derivatives against.
local matrix = require "surro.matrix"
local surro = require "surro"

local samples = {}

---@generic T
---@param count integer
---@param item fun(i: integer): T
---@return T[]
function samples.array(count, item)
    local items = {}
    for i = 1, count do
        items[i] = item(i)
    end
    return items
end

---@param rows integer
---@param columns integer
---@param cell fun(i: integer, j: integer): number
---@return surro.Matrix
function samples.matrix(rows, columns, cell)
    return matrix.new(samples.array(rows, function(i)
        return samples.array(columns, function(j) return cell(i, j) end)
    end))
end

---Seeded points of the unit cube, without names.
---@param rows integer
---@param columns integer
---@param seed integer
---@return surro.Matrix
function samples.unit(rows, columns, seed)
    local x = surro.design(samples.array(columns, function() return "uniform" end), { "lhs", n = rows, seed = seed })
    return samples.matrix(rows, columns, function(i, j) return x:get(i, j) end)
end

---Three inputs on different scales.
samples.inputs = surro.inputs {
    { "uniform", min = -1, max = 2, name = "a" },
    { "uniform", min = 100, max = 300, name = "b" },
    { "normal", mean = 0.5, sd = 0.01, name = "c" },
}

---A smooth function of those inputs, with an interaction.
---@param x number[]
---@return number
function samples.simulator(x)
    local a, b, c = x[1], (x[2] - 200) / 100, (x[3] - 0.5) / 0.01
    return 5 + math.sin(a) + b ^ 2 + 0.5 * a * b + 0.3 * c
end

---@param n integer
---@param seed integer
---@return surro.Matrix x
---@return surro.Matrix y
function samples.runs(n, seed)
    local x = surro.design(samples.inputs, { "lhs", n = n, seed = seed })
    return x, surro.evaluate(samples.simulator, x)
end

---The model after saving and loading.
---@param model surro.Model
---@return surro.Model
function samples.reloaded(model)
    local path = os.tmpname()
    local _ <close> = setmetatable({}, { __close = function() os.remove(path) end })
    model:save(path)
    return surro.load(path)
end

---Central differences of f, which gives a number for each row of x, times each column's scale.
---@param f fun(x: surro.Matrix): number[]
---@param x surro.Matrix
---@param scales number[]
---@return surro.Matrix
function samples.differences(f, x, scales)
    local step, rows, columns = 1e-4, x:size()
    local sides = samples.array(2 * columns, function(side)
        local k, sign = (side + 1) // 2, side % 2 == 1 and 1 or -1
        return f(samples.matrix(rows, columns, function(i, j)
            return x:get(i, j) + (j == k and sign * step * scales[k] or 0)
        end))
    end)
    return samples.matrix(rows, columns, function(i, k) return (sides[2 * k - 1][i] - sides[2 * k][i]) / (2 * step) end)
end

---A gradient with each column times its scale, to compare with `differences`.
---@param gradient surro.Matrix
---@param scales number[]
---@return surro.Matrix
function samples.scaled(gradient, scales)
    return samples.matrix(#gradient, #scales, function(i, k) return gradient:get(i, k) * scales[k] end)
end

samples.scales = samples.array(#samples.inputs, function(k) return samples.inputs[k].sd end)

return samples
