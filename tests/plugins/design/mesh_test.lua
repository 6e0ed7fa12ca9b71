local cube = require "support.cube"
local runs = require "support.runs"
local tap = require "support.tap"

local LINE, SQUARE = cube.inputs(1), cube.inputs(2)

local function wave(x)
    return math.sin(5 * x[1]) * x[#x] + (x[#x] - 0.4) ^ 2
end

local function fit(inputs, x, f, spec)
    return surro.fit(x, surro.evaluate(f or wave, x), spec or "kriging", inputs)
end

local function extend(model, spec)
    spec[1], spec.seed = "mesh", 1
    return surro.extend(model.inputs, model.x, spec, model)
end

local function lhs(inputs, n, seed)
    return surro.design(inputs, { "lhs", n = n, seed = seed or 1 })
end

local function with_corners(inputs, n)
    return lhs(inputs, n):append(surro.design(inputs, { "grid", n = 1 << #inputs }))
end

-- Equation (21) on each edge, in deviations of the output.
local function bends(model, edges)
    local x, y, g = model.x, model.y:column(1), model:gradient(model.x)
    local mean, square = 0, 0
    for _, value in ipairs(y) do
        mean, square = mean + value / #y, square + value ^ 2 / #y
    end
    return runs.array(#edges, function(e)
        local a, b, sum = edges[e][1], edges[e][2], 0
        for k = 1, #model.inputs do
            sum = sum + ((g:get(b, k) - g:get(a, k)) * (x:get(b, k) - x:get(a, k))) ^ 2
        end
        return math.sqrt(sum / (square - mean ^ 2))
    end)
end

-- Equation (24).
local function blend(model, edges, alpha)
    local x, e = model.x, bends(model, edges)
    local middles = runs.matrix(#edges, #model.inputs, function(i, k)
        return (x:get(edges[i][1], k) + x:get(edges[i][2], k)) / 2
    end)
    local variances = select(2, model:predict(middles, { variance = true })):column(1)
    local top_e, top_variance = math.max(table.unpack(e)), math.max(table.unpack(variances))
    return runs.array(#e, function(i)
        return alpha * e[i] + (1 - alpha) * top_e * (variances[i] / top_variance) ^ 0.5
    end)
end

local function edges_of(model)
    return cube.rows(surro.triangulate(model.x).edges)
end

-- How many of the points lie on each edge.
local function counts_on(model, edges, points)
    return runs.array(#edges, function(e)
        local a, b, count = model.x:row(edges[e][1]), model.x:row(edges[e][2]), 0
        for _, p in ipairs(cube.rows(points)) do
            count = count + (cube.distance(a, p) + cube.distance(p, b) - cube.distance(a, b) < 1e-12 and 1 or 0)
        end
        return count
    end)
end

-- The least value of (25) with n points on the edges from `first` on, by trying every allocation.
local function least_objective(errors, n, first)
    if first == #errors then
        return errors[first] / (n + 1) ^ 2
    end
    local least = math.huge
    for count = 0, n do
        least = math.min(least, errors[first] / (count + 1) ^ 2 + least_objective(errors, n - count, first + 1))
    end
    return least
end

tap.test("the optimal allocation equals enumeration", function()
    for _, case in ipairs { { LINE, 3, 12 }, { LINE, 5, 7 }, { SQUARE, 2, 6 }, { SQUARE, 3, 5 } } do
        local model = fit(case[1], with_corners(case[1], case[2]), nil, { "kriging", lengths = 0.4 })
        local edges = edges_of(model)
        for _, alpha in ipairs { 0, 0.3, 1 } do
            local errors, objective = blend(model, edges, alpha), 0
            local points = extend(model, { n = case[3], alpha = alpha, spacing = 0 })
            for e, count in ipairs(counts_on(model, edges, points)) do
                objective = objective + errors[e] / (count + 1) ^ 2
            end
            tap.near(objective, least_objective(errors, case[3], 1), 1e-9)
        end
    end
end)

tap.test("the fast allocation gives the whole parts of the quotas, largest first", function()
    -- For x^2 the errors are in proportion to squared lengths: here their cube roots are as 1 : 4 : 9.
    local x = surro.matrix { 0, 1 / 36, 9 / 36, 1 }
    local model = fit(LINE, x, function(u) return u[1] ^ 2 end, { "kriging", trend = "quadratic" })
    for n, expected in pairs { [4] = { 0, 0, 4 }, [7] = { 0, 0, 7 }, [20] = { 0, 5, 15 } } do
        local points = extend(model, { n = n, alpha = 1, allocation = "fast" })
        tap.near(counts_on(model, edges_of(model), points), expected, 0)
    end
end)

tap.test("the threshold rule cuts each edge by the root of its error, up to n points", function()
    local model = fit(SQUARE, with_corners(SQUARE, 8), nil, "rbf") -- which has no variances
    local edges = edges_of(model)
    local errors = bends(model, edges)
    local points = extend(model, { n = 1000, threshold = 0.3, spacing = 0 })
    local expected = runs.array(#edges, function(e) return (errors[e] / 0.3) ^ 0.5 // 1 end)
    tap.near(counts_on(model, edges, points), expected, 0)
    tap.between(#points, 10, 999)
    tap.equal(#extend(model, { n = 6, threshold = 0.3 }), 6)
    tap.equal(#extend(model, { n = 6, threshold = 1e6 }), 0)
end)

tap.test("the test of single pairs finds the edges of qhull", function()
    for d = 1, 5 do
        local inputs = cube.inputs(d)
        local model = fit(inputs, lhs(inputs, 25), function() return 1 end, "rbf")
        -- A constant has no error, so edges are cut by length, and so many points reach nearly all.
        local function points(edges)
            return extend(model, { n = 600, edges = edges, corners = "none", spacing = 0 })
        end
        local tested, edges = points("test"), edges_of(model)
        tap.near(tested, points("triangulate"), 0)
        local cut = 0
        for _, count in ipairs(counts_on(model, edges, tested)) do
            cut = cut + math.min(count, 1)
        end
        tap.between(cut / #edges, 0.9, 1, "the share of edges compared")
    end
end)

tap.test("and so the same points, with corners and variances", function()
    local inputs = cube.inputs(4)
    local model = fit(inputs, lhs(inputs, 40))
    for _, allocation in ipairs { "optimal", "fast" } do
        tap.near(extend(model, { n = 20, edges = "test", allocation = allocation }),
            extend(model, { n = 20, edges = "triangulate", allocation = allocation }), 0)
    end
end)

local function expect_new_points(model, spec, x)
    spec[1], x = "mesh", x or model.x
    local inputs = model.inputs
    local added = surro.extend(inputs, x, spec, model)
    tap.equal(#added, spec.n)
    for k = 1, #inputs do
        tap.between(added:column(k), inputs[k].lower, inputs[k].upper)
    end
    tap.between(cube.least_distance(inputs:cdf(x:append(added)), #x + 1), 1e-6, math.huge, "the least distance")
    return added
end

tap.test("there are exactly n new, distinct points, whatever the design so far", function()
    local box = cube.inputs(3)
    local grid, repeated = surro.design(box, { "grid", n = 27 }), lhs(box, 10):append(lhs(box, 10))
    local flat = surro.matrix(runs.matrix(9, 3, function(i) return i / 10 end), box.names)
    for _, x in ipairs { grid, repeated, flat } do
        for _, spec in ipairs {
            { n = 1 }, { n = 150 }, { n = 60, spacing = 0, edges = "test" }, { n = 60, spacing = 0.99 },
            { n = 30, corners = "none", allocation = "fast" },
        } do
            expect_new_points(fit(box, x), spec)
        end
    end
    tap.fails("span 1 of 3 dimensions", extend, fit(box, flat), { n = 5, corners = "none", edges = "triangulate" })
end)

tap.test("and whatever the model, the laws and the number of inputs", function()
    for _, method in ipairs { "pce", "pck", "linear", "rbf" } do
        expect_new_points(fit(SQUARE, lhs(SQUARE, 15), nil, method), { n = 10 })
    end
    local laws = surro.inputs { "normal", { "fixed", value = 3 }, { "lognormal", log_mean = 0, log_sd = 0.5 } }
    local added = expect_new_points(fit(laws, lhs(laws, 20), nil, "pck"), { n = 20, corners = "evaluate" })
    tap.between(laws:cdf(added):select { 1, 3 }, 0.001 - 1e-12, 0.999 + 1e-12)
    for _, d in ipairs { 1, 8, 27 } do
        expect_new_points(fit(cube.inputs(d), lhs(cube.inputs(d), 40), nil, "rbf"), { n = 10 })
    end
end)

tap.test("a law of few values gives new points until there are none", function()
    local few = { "empirical", sample = { 1, 2, 3, 5 }, interpolate = false }
    local inputs = surro.inputs { few, few }
    local model = fit(inputs, surro.matrix { { 1, 1 }, { 2, 3 }, { 5, 2 }, { 3, 5 } })
    expect_new_points(model, { n = 12 }, model.x)
    tap.fails("only 12 new points, not 13", extend, model, { n = 13 })
end)

tap.test("it avoids points that the model has not seen", function()
    local model = fit(SQUARE, lhs(SQUARE, 15))
    expect_new_points(model, { n = 10 }, model.x:append(extend(model, { n = 10 })))
end)

tap.test("the guard keeps points half a step from the others", function()
    local x = surro.matrix { { 0, 0 }, { 1, 0 }, { 0, 1 }, { 1, 1 }, { 0.5, 0.02 } }
    local model = fit(SQUARE, x, function(u) return (u[1] - 0.5) ^ 2 end, "rbf")
    tap.near(cube.least_distance(model.x:append(extend(model, { n = 4, spacing = 0 })), 6), 0.02, 1e-12)
    tap.between(cube.least_distance(model.x:append(extend(model, { n = 4 })), 6), 0.1, 1)
end)

tap.test("inputs far from the origin get the same points", function()
    local far = surro.inputs { { "uniform", min = 2e11, max = 2.1e11 }, { "uniform", min = 0, max = 1e-7 } }
    local model = fit(SQUARE, lhs(SQUARE, 20), nil, "rbf")
    local moved = surro.fit(far:quantile(model.x), model.y, "rbf", far)
    tap.near(far:cdf(extend(moved, { n = 15 })), extend(model, { n = 15 }), 1e-9)
end)

tap.test("corners come first if they are to be run, and otherwise never", function()
    local model = fit(SQUARE, lhs(SQUARE, 10):append { { 0, 1 } })
    tap.near(extend(model, { n = 8, corners = "evaluate" }):rows { 1, 2, 3 }, { 0, 0, 1, 0, 1, 1 }, 0)
    tap.near(extend(model, { n = 2, corners = "evaluate" }), { 0, 0, 1, 0 }, 0)
    tap.noted("1 more")
    local corners = surro.design(SQUARE, { "grid", n = 4 })
    tap.between(cube.least_distance(corners:append(extend(model, { n = 40 })), 5), 0.01, 1)
    local hull = surro.triangulate(model.x)
    for _, spec in ipairs { { n = 8, corners = "none" }, { n = 8, alpha = 1, corner_weight = 0 } } do
        tap.between(select(3, hull:locate(extend(model, spec))), 0, 0)
    end
end)

tap.test("corners that were run and then rounded are not asked for again", function()
    local inputs = { { "uniform", min = -math.pi, max = math.pi }, "normal" }
    local spec, x = { "mesh", n = 4, corners = "evaluate" }, surro.design(inputs, { "lhs", n = 10, seed = 1 })
    local function model()
        return surro.fit(x, surro.evaluate(function(p) return math.sin(p[1]) * p[2] end, x), "kriging", inputs)
    end
    local corners = surro.extend(inputs, x, spec, model())
    x = x:append(runs.matrix(4, 2, function(i, k) return tonumber(("%.5g"):format(corners:get(i, k))) end))
    local more = surro.extend(inputs, x, spec, model())
    for i = 1, 4 do
        tap.between(math.abs(more:get(i, 1) * more:get(i, 2)), 0, 0.99 * math.pi * 3.09)
    end
end)

tap.test("several outputs count alike whatever their units, or one is named", function()
    local x = surro.design(LINE, { "grid", n = 21 })
    local model = fit(LINE, x, function(u)
        return { left = math.exp(-200 * (u[1] - 0.2) ^ 2), right = 1e9 * math.exp(-200 * (u[1] - 0.8) ^ 2), flat = 1 }
    end, "rbf")
    local both = extend(model, { n = 4 }):column(1)
    table.sort(both)
    tap.near(both, { 0.175, 0.225, 0.775, 0.825 }, 1e-12)
    tap.between(extend(model, { n = 4, output = "left" }), 0, 0.4)
    tap.between(extend(model, { n = 4, output = 3 }), 0.6, 1) -- after flat and left
    tap.fails("did you mean 'left'", extend, model, { n = 4, output = "lefts" })
end)

tap.test("what it cannot do gets one sentence", function()
    tap.fails("from a fitted model, and was given none", surro.design, SQUARE, { "mesh", n = 5 })
    local inputs = cube.inputs(12)
    tap.fails("too many corners", extend, fit(inputs, lhs(inputs, 20), nil, "rbf"), { n = 5, corners = "evaluate" })
    tap.fails("too many pairs to test", surro.extend, inputs, lhs(inputs, 3500), { "mesh", n = 5 },
        fit(inputs, lhs(inputs, 20), nil, "rbf"))
end)

tap.test("on the paper's TEST 1, 24 points and six steps of 10 beat a Latin hypercube of 84", function()
    local case = surro.functions.front
    local points, truth = runs.of(case, 2000, 999, "random")
    local function median_rmse(model_of)
        return runs.median(runs.array(15, function(seed)
            return surro.metric("rmse", truth, model_of(seed):predict(points))
        end))
    end
    local adaptive = median_rmse(function(seed)
        local model = runs.fit(case, 24, seed, "kriging")
        for _ = 1, 6 do
            model = fit(case.inputs, model.x:append(extend(model, { n = 10 })), case.f)
        end
        return model
    end)
    tap.between(adaptive / median_rmse(function(seed) return runs.fit(case, 84, seed, "kriging") end), 0, 0.9)
end)

tap.done()
