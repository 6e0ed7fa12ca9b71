local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local SQUARE = surro.inputs { "uniform", "uniform" }
local FIXED = { "kriging", trend = "linear", lengths = { 0.3, 0.9 }, variance = 1 }

local function wave(p)
    return math.sin(5 * p[1]) + p[2] ^ 2
end

local function fit(f, n, spec, inputs)
    return runs.fit({ inputs = inputs or SQUARE, f = f }, n, 1, spec)
end

local function extend(model, spec, x)
    spec.seed = spec.seed or 1
    return surro.extend(model.inputs, x or model.x, spec, model)
end

-- The least distance of a new point from any other, in the unit square.
local function least_gap(x, added)
    local all, least = x:append(added), math.huge
    for i = #x + 1, #all do
        for j = 1, i - 1 do
            local a, b = all:row(i), all:row(j)
            least = math.min(least, math.sqrt((a[1] - b[1]) ^ 2 + (a[2] - b[2]) ^ 2))
        end
    end
    return least
end

local function least_gap_within(x)
    return least_gap(x:rows { #x }, x:rows(runs.array(#x - 1, function(i) return i end)))
end

-- The variances at the points after a real fit to x.
local function refit_variances(x, inputs, points)
    local model = surro.fit(x, surro.evaluate(wave, x), FIXED, inputs)
    return select(2, model:predict(points, { variance = true })):column(1)
end

local worth = {}

function worth.variance(x, inputs, candidates, i)
    return refit_variances(x, inputs, candidates:rows { i })[1]
end

function worth.imse(x, inputs, candidates, i)
    local sum = 0
    for _, variance in ipairs(refit_variances(x:append(candidates:rows { i }), inputs, candidates)) do
        sum = sum + variance
    end
    return -sum
end

for _, name in ipairs { "variance", "imse" } do
    tap.test(name .. " chooses as refits do, with points not yet run and an unbounded law", function()
        local inputs = surro.inputs { "uniform", "normal" }
        local model = fit(wave, 8, FIXED, inputs)
        local x = model.x:append { { 0.05, 1.5 }, { 0.9, -1 } }
        local candidates = extend(model, { name, n = 48, candidates = 48 }, x)
        local chosen = extend(model, { name, n = 6, candidates = 48 }, x)
        for step = 1, #chosen do
            local best, most = nil, -math.huge
            for i = 1, #candidates do
                local value = worth[name](x, inputs, candidates, i)
                if value > most then
                    best, most = i, value
                end
            end
            tap.near(chosen:row(step), candidates:row(best), 1e-12)
            x = x:append(candidates:rows { best })
        end
    end)

    tap.test(name .. " spreads out when the model is exact, nearly singular, noisy or constant", function()
        for _, model in ipairs {
            fit(function(p) return p[1] + 2 * p[2] end, 20, "pck"),
            fit(wave, 20, { "kriging", kernel = "gaussian", lengths = 30 }),
            fit(function() return 3 end, 20, "kriging"),
        } do
            tap.between(least_gap(model.x, extend(model, { name, n = 20, candidates = 512 })), 0.03, 1)
        end
        local noisy = fit(wave, 20, { "kriging", noise = 0.1, lengths = 0.3 }) -- its runs are worth repeating
        tap.between(least_gap_within(extend(noisy, { name, n = 20, candidates = 512 })), 0.03, 1)
    end)

    tap.test(name .. " spreads out with variances alone, and leans to where they are large", function()
        system.write("extend.lua", ([[local inputs = { "uniform", "uniform" }
            local x = surro.design(inputs, { "lhs", n = 10, seed = 1 })
            local model = surro.fit(x, x:column(2), "variance_only", inputs)
            surro.extend(inputs, x, { %q, n = 12, candidates = 512, seed = 1 }, model):write("new.csv")]]):format(name))
        system.output("SURRO_PLUGIN_PATH=" .. system.quote(system.plugin("variance_only")) .. " surro extend.lua")
        local added = surro.read("new.csv")
        tap.between(least_gap_within(added), 0.1, 1)
        tap.between(runs.median(added:column(1)), 0.6, 1)
    end)
end

tap.test("outputs count by their relative variances, or one is named", function()
    local function other(p) return math.sin(9 * p[2]) + p[1] end
    local function points(f, output)
        return extend(fit(f, 12, "kriging"), { "imse", n = 5, candidates = 256, output = output })
    end
    local function both(p) return wave(p), other(p), 1 end
    tap.near(points(both, "y1"), points(wave), 0)
    tap.near(points(both, "y2"), points(other), 0)
    tap.near(points(both, 2), points(other), 0)
    tap.near(points(function(p) return 2 ^ 40 * wave(p), other(p) end), points(both), 0)
    assert(points(both):get(1, 1) ~= points(wave):get(1, 1), "the second output does not count")
end)

tap.test("the model's own runs are avoided even if the design lacks them", function()
    local model = fit(function() return 3 end, 20, "kriging")
    tap.between(least_gap(model.x, extend(model, { "variance", n = 10 }, model.x:rows { 1 })), 0.1, 1)
end)

tap.test("what cannot be done is refused in a sentence", function()
    local model = fit(wave, 8, FIXED)
    tap.fails("from a fitted model, and was given none", surro.design, SQUARE, { "imse", n = 2 })
    system.write("ramp.lua", [[local model = surro.fit({ 1, 2, 3 }, { 1, 0, 2 }, "ramp")
        surro.extend(model.inputs, model.x, { "variance", n = 2 }, model)]])
    tap.contains(system.run("SURRO_PLUGIN_PATH=" .. system.quote(system.plugin("outside")) .. " surro ramp.lua").err,
        "model 'ramp' gives no variances; fit one that does")
    tap.fails("unknown output 'z'", extend, model, { "imse", n = 2, output = "z" })
    tap.fails("there is no output 2; the model has 1", extend, model, { "imse", n = 2, output = 2 })
    for _, output in ipairs { 0, 1.5, true } do
        tap.fails("'output' must be a name or a position", extend, model, { "imse", n = 2, output = output })
    end
    tap.fails("4 candidates are too few for 5 points", extend, model, { "imse", n = 5, candidates = 4 })
    tap.fails("more than the limit of 8192", extend, model, { "imse", n = 1e6 })
    local point = { { "fixed", value = 0.5 }, { "fixed", value = 0.5 } }
    tap.fails("the candidates hold only", surro.extend, point, model.x, { "imse", n = 2, candidates = 8 }, model)
end)

tap.done()
