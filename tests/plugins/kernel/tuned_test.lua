local runs = require "support.runs"
local surro = require "surro"
local tap = require "support.tap"

local INPUTS = surro.inputs { { "uniform", name = "a" }, { "uniform", name = "b" }, { "uniform", name = "c" } }
local X = surro.design(INPUTS, { "lhs", n = 30, seed = 1 })
local POINTS = surro.design(INPUTS, { "lhs", n = 300, seed = 2 })

local function f(p) return math.sin(6 * p[1]) + math.abs(p[2] - 0.4) * p[3] end
local Y = surro.evaluate(f, X)

local function fit(kernel, lengths)
    return surro.fit(X, Y, { "kriging", kernel = kernel, lengths = lengths }, INPUTS)
end

-- With a known mean of 0 and the other runs far away, Kriging from y(0, 0) = 1 gives the correlation itself.
local function correlation(kernel, point)
    local spec = { "kriging", kernel = kernel, trend = "known", lengths = { 1, 2 } }
    return surro.fit({ { 0, 0 }, { 1e6, 2e6 }, { 2e6, 1e6 } }, { 1, 0, 0 }, spec):predict({ point }):get(1, 1)
end

tap.test("the kernels have their closed forms", function()
    local pair, at = { "gaussian", "exponential" }, { 0.5, 3 }
    local one, other = math.exp(-0.5 ^ 2 / 2), math.exp(-1.5)
    tap.near(correlation({ "rational_quadratic", alpha = 3, form = "radial" }, at), (1 + 2.5 / 6) ^ -3, 1e-9)
    tap.near(correlation({ "rational_quadratic" }, at), ((1 + 0.25 / 4) * (1 + 2.25 / 4)) ^ -2, 1e-9)
    tap.near(correlation({ "product", kernels = pair, inputs = { 1, 2 } }, at), one * other, 1e-9)
    tap.near(correlation({ "sum", kernels = pair, inputs = { 1, 2 }, weights = { 1, 3 }, scales = { 1, 2 } }, at),
        (one + 3 * math.sqrt(other)) / 4, 1e-9)
end)

-- n log(y' R^-1 y) + log det R, by elimination.
local function misfit(k)
    local n, rows, squares, log_det = #X, {}, 0, 0
    for i = 1, n do
        rows[i] = runs.array(n + 1, function(j) return j > n and Y:get(i, 1) or k(X:row(i), X:row(j)) end)
    end
    for p = 1, n do
        squares, log_det = squares + rows[p][n + 1] ^ 2 / rows[p][p], log_det + math.log(rows[p][p])
        for i = p + 1, n do
            local factor = rows[i][p] / rows[p][p]
            for j = p, n + 1 do
                rows[i][j] = rows[i][j] - factor * rows[p][j]
            end
        end
    end
    return n * math.log(squares) + log_det
end

local function rational(a, b, _, options)
    local r = 1
    for k = 1, #a do
        r = r * (1 + (a[k] - b[k]) ^ 2 / 0.25 / (2 * options.alpha)) ^ -options.alpha
    end
    return r
end

surro.register("kernel", "in_lua",
    { correlate = rational, options = { alpha = { type = "tunable", default = 2, range = "[0.001, 1000]" } } })

for _, name in ipairs { "rational_quadratic", "in_lua" } do
    tap.test(name .. ": the estimate is as likely as the best on a grid", function()
        local function at(alpha) return misfit(function(a, b) return rational(a, b, nil, { alpha = alpha }) end) end
        local least = math.huge
        for step = -30, 30 do
            least = math.min(least, at(math.exp(step / 5)))
        end
        local spec = { "kriging", kernel = { name, alpha = "estimate" }, trend = "known", lengths = 0.5 }
        local alpha = surro.fit(X, Y, spec, INPUTS):describe().hyperparameters.alpha
        tap.between(at(alpha), least - 1, least + 0.2)
        tap.between(at(2), least + 1, math.huge)
    end)
end

tap.test("nu is found from a rough path, stays within its bounds, and is saved", function()
    local x, sum = runs.array(120, function(i) return i end), 0
    math.randomseed(1)
    local walk = runs.array(120, function() sum = sum + math.random() - 0.5 return sum end)
    local model = surro.fit(x, walk, { "kriging", kernel = { "matern", nu = "estimate" } })
    tap.between(model:describe().hyperparameters.nu, 0.3, 0.8) -- a random walk has 1/2
    model:save("nu.json")
    tap.equal(surro.load("nu.json"):predict({ 7.5 }):get(1, 1), model:predict({ 7.5 }):get(1, 1))
    model = surro.fit(x, walk, { "kriging", kernel = { "matern", nu = { "estimate", min = 1.2, max = 3 } } })
    tap.near(model:describe().hyperparameters.nu, 1.2, 1e-9)
end)

tap.test("a sum over the right inputs beats one kernel over all", function()
    local function error_of(model) return surro.metric("rel_mse", surro.evaluate(f, POINTS), model:predict(POINTS)) end
    local sum = fit { "sum", kernels = { "gaussian", "matern" }, inputs = { "a", { "b", "c" } } }
    tap.between(error_of(sum), 0, error_of(fit "matern") / 2)
end)

tap.test("chosen inputs keep their meaning when one before them never varies", function()
    local inputs = surro.inputs { { "fixed", value = 1, name = "z" }, INPUTS[1].spec, INPUTS[2].spec, INPUTS[3].spec }
    local x = runs.matrix(#X, 4, function(i, k) return k == 1 and 1 or X:get(i, k - 1) end)
    local wide = surro.fit(x, Y, { "kriging", kernel = { "product", inputs = { { 1, 2 }, { 3, 4 } } } }, inputs)
    tap.near(wide:predict({ { 1, 0.2, 0.5, 0.7 } }):get(1, 1),
        fit({ "product", inputs = { 1, { 2, 3 } } }):predict({ { 0.2, 0.5, 0.7 } }):get(1, 1), 1e-9)
end)

tap.test("an input that no kernel gets has a note, and tuned values are printed", function()
    local notes = {}
    surro.on_note(function(text) notes[#notes + 1] = text end)
    tap.contains(tostring(fit { "sum", inputs = { "a", "b" } }), "weights[2] ")
    tap.contains(table.concat(notes), "the kernel does not depend on 'c'")
    surro.on_note(function() end)
end)

tap.test("what cannot be tuned is refused", function()
    for message, kernel in pairs {
        ["between 3 and 2"] = { "matern", nu = { "estimate", min = 3, max = 2 } },
        ["did you mean 'min'"] = { "matern", nu = { "estimate", mn = 3 } },
        ["unknown input 'z'"] = { "sum", inputs = { "a", "z" } },
        ["start of 5"] = { "matern", nu = { "estimate", min = 1, max = 2, start = 5 } },
        ["no input 7"] = { "sum", inputs = { 1, 7 } },
        ["3 items for 2 kernels"] = { "sum", weights = { 1, 2, 3 } },
    } do
        tap.contains(select(2, pcall(fit, kernel)), message)
    end
    local spec = { "blm", kernel = { "matern", nu = "estimate" } }
    tap.contains(select(2, pcall(surro.fit, X, Y, spec, INPUTS)), "'nu' needs a number here")
end)

tap.test("auto takes further candidates, and its ranking names their parts", function()
    local also = { "pck", kernel = "rational_quadratic", selector = "lasso", basis = "legendre" }
    local ranking, found = surro.fit(X, Y, { "auto", also = { also } }, INPUTS):describe().ranking, nil
    for _, line in ipairs(ranking) do
        found = line.kernel == "rational_quadratic" and line or found
    end
    tap.equal(#ranking, #surro.fit(X, Y, "auto", INPUTS):describe().ranking + 1)
    tap.equal(found.selector .. " " .. found.basis, "lasso legendre")
    tap.contains(tostring(surro.fit(X, Y, { "auto", candidates = { also } }, INPUTS)), "legendre basis, lasso selector")
end)

tap.done()
