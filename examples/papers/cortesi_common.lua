-- What the studies of Cortesi et al. (2019) share: their argument, their models, and medians.
local format = require "surro.format"

local common = {}

---The setting that the script's argument names; the quick one by default.
---@generic T
---@param settings { quick: T, paper: T }
---@return T
function common.setting(settings)
    if #arg > 1 or not settings[arg[1] or "quick"] then
        io.stderr:write(("usage: surro %s [quick|paper]\n"):format(arg[0]))
        os.exit(2)
    end
    return settings[arg[1] or "quick"]
end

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
---@param designs integer an odd number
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
        table.sort(values)
        figures[i] = values[(designs + 1) // 2]
    end
    return figures
end

---@param title string
---@param columns string[][] each with its heading first
function common.print(title, columns)
    local rows = {}
    for j, column in ipairs(columns) do
        for i, cell in ipairs(column) do
            rows[i] = rows[i] or {}
            rows[i][j] = cell
        end
    end
    print(("%s\n%s\n"):format(title, format.table(rows, "l")))
end

return common
