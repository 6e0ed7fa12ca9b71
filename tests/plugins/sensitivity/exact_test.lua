local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local ishigami = surro.functions.ishigami
local GROUPS = { { 1, 3 }, { 2 } }

local function figures(result)
    local a, b = table.unpack(result.groups)
    return { result.first, result.total, result.second[1][2], result.second[1][3], result.second[2][3],
        a.closed, a.total, b.closed, b.total }
end

-- The moments and the figures of three inputs, from predictions on the tensor grid of their rules.
local function brute_force(model, rules)
    local points, cells = {}, {}
    for _, a in ipairs(rules[1]) do
        for _, b in ipairs(rules[2]) do
            for _, c in ipairs(rules[3]) do
                points[#points + 1] = { a.x, b.x, c.x }
                cells[#points] = { a, b, c, weight = a.weight * b.weight * c.weight }
            end
        end
    end
    local y = model:predict(points):column(1)
    local function squared_means(...) -- given these inputs
        local kept, sums, weights, total = { ... }, {}, {}, 0
        for i, cell in ipairs(cells) do
            local key = 0
            for _, k in ipairs(kept) do
                key = key * 1000 + cell[k].number
            end
            sums[key], weights[key] = (sums[key] or 0) + cell.weight * y[i], (weights[key] or 0) + cell.weight
        end
        for key, sum in pairs(sums) do
            total = total + sum ^ 2 / weights[key]
        end
        return total
    end
    local square = squared_means()
    local variance = squared_means(1, 2, 3) - square
    local function closed(...) return (squared_means(...) - square) / variance end
    local s1, s2, s3, s12, s13, s23 = closed(1), closed(2), closed(3), closed(1, 2), closed(1, 3), closed(2, 3)
    return { math.sqrt(square), variance },
        { s1, s2, s3, 1 - s23, 1 - s13, 1 - s12, s12 - s1 - s2, s13 - s1 - s3, s23 - s2 - s3, s13, 1 - s2, s2, 1 - s13 }
end

-- Three-point Gauss rules on even panels of [0, 1].
local function unit_rule(panels)
    return runs.array(3 * panels, function(i)
        local place = (i - 1) % 3 - 1
        return { number = i, x = ((i - 1) // 3 + 0.5 + place * math.sqrt(0.15)) / panels,
            weight = (place == 0 and 8 or 5) / 18 / panels }
    end)
end

local normal_rule = runs.array(33, function(i)
    local z = (i - 17) / 2
    return { number = i, x = z, weight = math.exp(-z ^ 2 / 2) / math.sqrt(8 * math.pi) }
end)

local function simulator(p)
    return 9 + math.sin(4 * p[1]) * (1 + p[3]) + p[2] ^ 2 + p[1] * p[2] * math.cos(p[3])
end

local function expect_brute_force(model, rules)
    local exact, moments, shares = model:sobol { "exact", groups = GROUPS }, brute_force(model, rules)
    tap.near({ exact.mean, exact.variance }, moments, 2e-6)
    tap.near(figures(exact), shares, 2e-6)
    tap.near(model:moments("exact").variance, exact.variance, 1e-12)
end

local TRENDS = { { "known", mean = 8 }, { "constant" }, { "linear" }, { "quadratic" }, { "chaos", degree = 3 } }
for _, trend in ipairs(TRENDS) do
    tap.test("it is tensor quadrature of the predictions, with a normal input and the trend " .. trend[1], function()
        local model = runs.fit({ inputs = { "uniform", "uniform", "normal" }, f = simulator }, 30, 1,
            { "kriging", trend = trend, kernel = "gaussian", lengths = { 0.4, 0.6, 1.2 } })
        expect_brute_force(model, { unit_rule(7), unit_rule(5), normal_rule })
    end)
end

tap.test("the same with kinks, which the grid follows, and more products than one tile", function()
    local x = runs.matrix(140, 3, function(i, k) return (i * 37 % 729 // 9 ^ (k - 1) % 9) / 8 end)
    local spec = { "kriging", trend = "linear", kernel = "exponential", lengths = 0.7 }
    expect_brute_force(surro.fit(x, surro.evaluate(simulator, x), spec), { unit_rule(8), unit_rule(8), unit_rule(8) })
end)

tap.test("peaks far narrower than the gaps between runs have their closed form", function()
    local x, y, length = { { 0.2, 0.7 }, { 0.5, 0.1 }, { 0.9, 0.4 } }, { 1, -2, 4 }, 1e-6
    local spec = { "kriging", trend = "known", kernel = "exponential", lengths = length }
    local exact = surro.fit(x, y, spec, { "uniform", "uniform" }):sobol("exact")
    -- A peak has the integral 2 length in each input, and its square has half that.
    tap.near({ exact.mean / (3 * 4 * length ^ 2), exact.variance / (21 * length ^ 2) }, { 1, 1 }, 1e-6)
    tap.near({ exact.first[1] / (4 * length), exact.second[1][2] }, { 1, 1 - 8 * length }, 1e-5)
end)

tap.test("a term of degree 20 in a normal or lognormal input keeps its weight beyond 8 deviations", function()
    local x = runs.array(60, function(i) return (i - 30.5) / 3.5 end)
    local y = runs.array(60, function(i)
        local previous, hermite = 0, 1
        for k = 1, 20 do
            previous, hermite = hermite, (x[i] * hermite - math.sqrt(k - 1) * previous) / math.sqrt(k)
        end
        return 2 + 3 * hermite
    end)
    local spec = { "kriging", lengths = 1e-3, trend = { "chaos", degree = 20, selector = "all" } }
    for law, points in pairs {
        [{ "normal" }] = x,
        [{ "normal", bounds = { -20, 20 } }] = x,
        [{ "lognormal", log_mean = 0, log_sd = 0.5 }] = runs.array(60, function(i) return math.exp(x[i] / 2) end),
    } do
        local moments = surro.fit(points, y, spec, { law }):moments("exact")
        tap.near({ moments.mean / 2, moments.variance / 9 }, { 1, 1 }, 1e-6, law[1])
    end
end)

tap.test("it is the default on Ishigami's function, and agrees with sampling and the true indices", function()
    local model = runs.fit(ishigami, 128, 1, "kriging")
    local exact, sampled = model:sobol { groups = GROUPS }, model:sobol { n = 32768, groups = GROUPS }
    tap.equal(exact.method, "exact")
    tap.near(figures(exact), figures(sampled), 3e-3)
    local of_pck = runs.fit(ishigami, 128, 1, "pck"):sobol("exact")
    tap.near({ of_pck.first, of_pck.total }, { ishigami.first, ishigami.total }, 1e-4)
end)

local yacht = system.data("yacht.csv")
if yacht then
    tap.test("it agrees with sampling on the Delft yacht series", function()
        local data = surro.read(yacht)
        local model = surro.fit(data:select { 1, 2, 3, 4, 5, 6 }, data:select { 7 }, "kriging")
        local exact, sampled = model:sobol("exact"), model:sobol { n = 8192 }
        tap.near({ exact.first, exact.total }, { sampled.first, sampled.total }, 5e-3)
    end)
else
    tap.skip("the Delft yacht series", "yacht.csv is not here")
end

tap.test("an input that was constant in the runs has no share, whatever its law", function()
    local x = runs.unit(20, 2, 1)
    local y = surro.evaluate(function(p) return 1e100 * math.exp(p[1] * p[2]) end, x)
    local wide = runs.matrix(20, 3, function(i, k) return k == 1 and 7 or x:get(i, k - 1) end)
    local spec = { "kriging", lengths = 0.5 }
    local plain = surro.fit(x, y, spec, { "uniform", "uniform" }):sobol("exact")
    for _, law in ipairs { { "fixed", value = 7 }, { "normal", mean = 7 } } do
        local exact = surro.fit(wide, y, spec, { law, "uniform", "uniform" }):sobol("exact")
        tap.near({ exact.first[1], exact.total[1], exact.second[1][2] }, { 0, 0, 0 }, 0)
        tap.near({ exact.total[2], exact.total[3] }, plain.total, 1e-9)
    end
end)

tap.test("as the weights grow it is right or it declines", function()
    local x, y = runs.of(ishigami, 150, 1)
    local answered = {}
    for i, length in ipairs { 2, 3, 4, 5, 8 } do
        local model = surro.fit(x, y, { "kriging", kernel = "gaussian", lengths = length }, ishigami.inputs)
        local done, exact = pcall(model.sobol, model, "exact")
        if done then -- the same runs in another order round differently
            local order = runs.array(#x, function(row) return #x + 1 - row end)
            tap.near(surro.fit(x:rows(order), y:rows(order), model.spec, ishigami.inputs):sobol().total,
                exact.total, 1e-4)
        else
            tap.contains(exact, "cancel to round-off; use 'monte_carlo'")
        end
        answered[i] = done
    end
    assert(answered[1] and not answered[5])
end)

tap.test("the default samples where it declines", function()
    local model = runs.fit({ inputs = { "uniform", "uniform" }, f = function(p) return math.sin(9 * p[1] * p[2]) end },
        30, 1, { "kriging", kernel = "gaussian", lengths = 3 })
    tap.fails("cancel to round-off", model.moments, model, "exact")
    tap.equal(model:moments().variance, model:moments("monte_carlo").variance)
end)

tap.test("it declines what would cost more than sampling", function()
    local x = runs.unit(300, 200, 1)
    local model = surro.fit(x, x:column(1), { "kriging", lengths = 5 })
    tap.fails("would cost more than sampling", model.sobol, model, "exact")
end)

tap.test("it declines a kernel or a trend that is no product", function()
    for option, name in pairs { kernel = "cauchy", trend = "sine" } do
        system.write("fit.lua", ([[local x = { { 0, 1 }, { 1, 3 }, { 2, 0 }, { 3, 2 } }
            surro.fit(x, { 1, 0, 4, 2 }, { "kriging", %s = %q }):sobol("exact")]]):format(option, name))
        local result = system.run("SURRO_PLUGIN_PATH=" .. system.quote(system.plugin("outside")) .. " surro fit.lua")
        tap.contains(result.err, ("%s '%s' is not a product over the inputs"):format(option, name))
    end
end)

tap.done()
