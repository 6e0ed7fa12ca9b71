-- What the studies of Cortesi et al. (2019) share: their models, medians and tables.
local figures = require "figures"
local median = require "median"

local common = {}

-- These studies measure the very errors that this note warns of.
surro.on_note(function(note)
    io.stderr:write(surro.code(note) == "extrapolation" and "" or "note: " .. note .. "\n")
end)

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

---@alias cortesi.Case { inputs: table, f: function, points: surro.Matrix, truth: surro.Matrix }

---A function with test points.
---@param func { inputs: table, f: function }
---@param test_size integer
---@return cortesi.Case
function common.case(func, test_size)
    local points = surro.design(func.inputs, { "lhs", n = test_size, seed = 0 })
    return { inputs = func.inputs, f = func.f, points = points, truth = surro.evaluate(func.f, points) }
end

---@param case cortesi.Case
---@param model surro.Model
---@return number
function common.rmse(case, model)
    return surro.metric("rmse", case.truth, model:predict(case.points))
end

---A Latin hypercube; or without a seed, the start of Halton's sequence. As in the paper, corners count among the n.
---@param case cortesi.Case|surro.TestFunction
---@param n integer
---@param seed integer?
---@param with_corners boolean?
---@return surro.Matrix
function common.design(case, n, seed, with_corners)
    local corners = with_corners and 1 << #case.inputs or 0
    local x = surro.design(case.inputs,
        seed and { "lhs", n = n - corners, seed = seed } or { "halton", n = n - corners, scramble = false, skip = 1 })
    return corners > 0 and x:append(surro.design(case.inputs, { "grid", n = corners })) or x
end

---@param case cortesi.Case|surro.TestFunction
---@param x surro.Matrix
---@param spec string|table
---@return surro.Model
function common.fit(case, x, spec)
    return surro.fit(x, surro.evaluate(case.f, x), spec, case.inputs)
end

---The median, over the seeds 1 to `count`, of each number in a list. A count of 0 is one call without a seed.
---@param count integer
---@param measure fun(seed: integer?): number[]
---@return number[]
function common.over_seeds(count, measure)
    local rows, medians = {}, {}
    for seed = 1, math.max(count, 1) do
        rows[seed] = measure(count > 0 and seed or nil)
    end
    local all = surro.matrix(rows)
    for i = 1, #rows[1] do
        medians[i] = median(all:column(i))
    end
    return medians
end

---The RMSE at each size, on a new design each.
---@param case cortesi.Case
---@param sizes integer[]
---@param seed integer?
---@param spec string|table
---@return number[]
function common.plain(case, sizes, seed, spec)
    local errors = {}
    for i, n in ipairs(sizes) do
        errors[i] = common.rmse(case, common.fit(case, common.design(case, n, seed), spec))
    end
    return errors
end

---The RMSE at each size, as the design x grows by steps of `extend.n`.
---@param case cortesi.Case
---@param sizes integer[]
---@param x surro.Matrix
---@param spec string|table
---@param extend table
---@return number[]
function common.grown(case, sizes, x, spec, extend)
    local errors, model = {}, common.fit(case, x, spec)
    for i, n in ipairs(sizes) do
        while #model.x < n do
            model = common.fit(case, model.x:append(surro.extend(case.inputs, model.x, extend, model)), spec)
        end
        errors[i] = common.rmse(case, model)
    end
    return errors
end

---Prints and draws a table of errors against its first column.
---@param name string
---@param title string
---@param curves surro.Matrix
---@param label string?
function common.show(name, title, curves, label)
    local columns = {}
    for j, heading in ipairs(curves.names) do
        columns[j] = { heading }
        for i, value in ipairs(curves:column(j)) do
            columns[j][i + 1] = (j == 1 and "%g" or "%.3g"):format(value)
        end
    end
    common.print(title, columns)
    figures.save("cortesi_" .. name, surro.plot.lines(curves, { title = title, label = label or "RMSE", log = "y" }))
end

---Fits a model to each of several designs, and gives the median of each figure that `measure` returns.
---@param case surro.TestFunction
---@param n integer
---@param designs integer
---@param spec string|table
---@param measure fun(model: surro.Model): number[]
---@return number[]
function common.medians(case, n, designs, spec, measure)
    return common.over_seeds(designs, function(seed)
        return measure(common.fit(case, common.design(case, n, seed), spec))
    end)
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
