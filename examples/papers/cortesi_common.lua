-- What the studies of Cortesi et al. (2019) share: their models, medians and tables.
local median = require "median"

local common = {}

---@alias cortesi.Method { name: string, spec: string|table }

---Ordinary Kriging, then sparse PDD and PDD-Kriging by Algorithm 3 (e), by Algorithm 2 (v) if it has a
---threshold, and by surro's default selector.
---@param degree integer
---@param interactions integer
---@param variance_threshold number?
---@return cortesi.Method[]
function common.methods(degree, interactions, variance_threshold)
    local methods = { { name = "OK", spec = "kriging" } }
    local selectors = {
        e = "stepwise_error",
        v = variance_threshold and { "stepwise_variance", threshold = variance_threshold },
        [""] = "forward",
    }
    for _, suffix in ipairs(variance_threshold and { "e", "v", "" } or { "e", "" }) do
        for _, model in ipairs { { "PDD", "pdd" }, { "PDD-UK", "pdd_kriging" } } do
            local spec = { model[2], degree = degree, interactions = interactions, selector = selectors[suffix] }
            table.insert(methods, { name = model[1] .. suffix, spec = spec })
        end
    end
    return methods
end

---@param case surro.TestFunction
---@param n integer
---@param seed integer
---@return surro.Matrix x a Latin hypercube
---@return surro.Matrix y
function common.runs(case, n, seed)
    local x = surro.design(case.inputs, { "lhs", n = n, seed = seed })
    return x, surro.evaluate(case.f, x)
end

---Fits a model to each of several designs, and gives the median of each figure that `measure` returns.
---@param case surro.TestFunction
---@param n integer
---@param designs integer
---@param spec string|table
---@param measure fun(model: surro.Model): number[]
---@return number[]
function common.medians(case, n, designs, spec, measure)
    local figures = {}
    for seed = 1, designs do
        local x, y = common.runs(case, n, seed)
        for i, value in ipairs(measure(surro.fit(x, y, spec, case.inputs))) do
            figures[i] = figures[i] or {}
            figures[i][seed] = value
        end
    end
    for i, values in ipairs(figures) do
        figures[i] = median(values)
    end
    return figures
end

---@param title string
---@param columns string[][] each with its heading first
function common.print(title, columns)
    local lines = {}
    for _, column in ipairs(columns) do
        local width = 0
        for _, cell in ipairs(column) do
            width = math.max(width, #cell)
        end
        for i, cell in ipairs(column) do
            lines[i] = (lines[i] or "") .. cell .. (" "):rep(width + 2 - #cell)
        end
    end
    print((("%s\n%s\n"):format(title, table.concat(lines, "\n")):gsub(" +\n", "\n")))
end

return common
