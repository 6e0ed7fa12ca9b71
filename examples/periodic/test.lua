-- Run as: surro test.lua build/periodic.so
surro.on_note(function() end)
surro.load_plugin(assert(arg[1], "name the plugin file"))

local function assert_near(actual, expected, tolerance, what)
    assert(math.abs(actual - expected) <= tolerance, ("%s: %.12g, expected %.12g"):format(what, actual, expected))
end

local function assert_refused(message, f, ...)
    local done, problem = pcall(f, ...)
    assert(not done and problem:find(message, 1, true), "expected a refusal: " .. message)
end

-- The load on a mast, by the wind's heading in degrees and its speed.
local function load_on_mast(x)
    local heading = math.rad(x.heading)
    return x.speed ^ 2 / 100 * math.exp(math.cos(heading - 0.3)) + math.sin(2 * heading)
end

local HEADING = { "uniform", min = 0, max = 360, name = "heading" }
local SPEED = { "uniform", min = 5, max = 15, name = "speed" }
local KERNEL = { "periodic", period = { heading = 360 } }

local function fit(spec, inputs, seed)
    local x = surro.design(inputs, { "lhs", n = 20, seed = seed or 1 })
    return surro.fit(x, surro.evaluate(load_on_mast, x), spec, inputs)
end

local function error_of(model)
    local points = surro.design(model.inputs, { "sobol", n = 1024, seed = 1 })
    return surro.metric("rel_mse", surro.evaluate(load_on_mast, points), model:predict(points))
end

local function jump_at_north(model)
    local y = model:predict { { heading = 0, speed = 12 }, { heading = 360, speed = 12 } }
    return y:get(2, 1) - y:get(1, 1)
end

do -- With a known mean of 0 and the other runs far away, Kriging from y(0, 0) = 1 gives the correlation itself.
    local spec = { "kriging", kernel = { "periodic", period = { 360, 0 } }, trend = "known", lengths = { 100, 2 } }
    local model = surro.fit({ { 0, 0 }, { 120, 500 }, { 300, 1000 } }, { 1, 0, 0 }, spec)
    local function matern(h)
        return (1 + math.sqrt(5) * h + 5 * h ^ 2 / 3) * math.exp(-math.sqrt(5) * h)
    end
    local radius = 360 / (2 * math.pi) -- which is also the chord of 60 degrees
    assert_near(model:predict({ { 300, 1 } }):get(1, 1), matern(radius / 100) * matern(1 / 2), 1e-9, "correlation")
end

-- The trend of pck is an expansion, so the heading needs a periodic basis too. `eigen` makes one from this
-- kernel: sines and cosines. It works on the input's probability, where a whole turn is 1.
local CIRCULAR = { "uniform", min = 0, max = 360, name = "heading",
    basis = { "eigen", kernel = { "periodic", period = 1 } } }

for _, case in ipairs { { "kriging", HEADING }, { "pck", CIRCULAR } } do
    local method, inputs = case[1], { case[2], SPEED }
    local periodic, default = 0, 0
    for seed = 1, 5 do
        periodic = periodic + error_of(fit({ method, kernel = KERNEL }, inputs, seed)) / 5
        default = default + error_of(fit(method, { HEADING, SPEED }, seed)) / 5
    end
    print(("%s on 20 runs: mean relative error %.2g, against %.2g by default"):format(method, periodic, default))
    assert(periodic < default / 2, "it should beat the default kernel")

    local model, path = fit({ method, kernel = KERNEL }, inputs), os.tmpname()
    assert_near(jump_at_north(model), 0, 1e-9, "the jump from 360 to 0 degrees")
    assert(math.abs(jump_at_north(fit(method, { HEADING, SPEED }))) > 1e-3, "the default kernel should jump")
    model:save(path)
    local loaded = surro.load(path)
    os.remove(path)
    assert_near(error_of(loaded), error_of(model), 0, "the error after loading")
    assert(model:validate().q2 > 0.9, "cross-validation should agree")
end

-- An unknown period is found from the runs, and carries the model far beyond them.
for seed, period in ipairs { 0.7, 1.9, 4.3 } do
    local inputs = { { "uniform", name = "time", min = 0, max = 10 }, SPEED }
    local function f(x) return math.exp(math.sin(2 * math.pi * x.time / period)) + x.speed / 5 end
    local x = surro.design(inputs, { "lhs", n = 50, seed = seed })
    local kernel = { "periodic", period = { time = "estimate" } }
    local model = surro.fit(x, surro.evaluate(f, x), { "kriging", kernel = kernel, isotropic = seed == 2 }, inputs)
    assert_near(model:describe().hyperparameters["period[time]"], period, 1e-3 * period, "the period")
    assert_near(model:predict({ { 30, 10 } }):get(1, 1), f { time = 30, speed = 10 }, 0.05, "the prediction")
end

do -- An input that never varies is left out together with its period.
    local inputs = { { "fixed", value = 30, name = "height" }, HEADING, SPEED }
    local model = fit({ "kriging", kernel = { "periodic", period = { 7, 360, 0 } } }, inputs)
    local y = model:predict { { 30, 0, 12 }, { 30, 360, 12 } }
    assert_near(y:get(2, 1), y:get(1, 1), 1e-9, "the prediction at 360 degrees")
end

-- In the rest, the kernel is given only some of the inputs. The heading is not the first, and is periodic alone.
local function assert_wraps(model, what)
    assert_near(jump_at_north(model), 0, 1e-7, what .. ": the jump from 360 to 0 degrees")
    local y = model:predict { { heading = 20, speed = 5 }, { heading = 20, speed = 15 } }
    assert(y:get(2, 1) > y:get(1, 1) + 1, what .. ": the speed should not wrap around")
end

assert_wraps(fit({ "kriging", kernel = { "additive", kernel = KERNEL } }, { SPEED, HEADING }), "additive")
for _, theta in ipairs { 2, "estimate" } do
    local kernel = { "periodic", period = { heading = 1 } }
    assert_wraps(fit({ "blm", kernel = kernel, theta = theta }, { SPEED, HEADING }), "blm")
end

do -- The exact indices integrate one input at a time.
    local model = fit({ "kriging", kernel = KERNEL }, { SPEED, HEADING })
    local exact, sampled = model:sobol "exact", model:sobol { "monte_carlo", n = 2 ^ 15 }
    assert_near(exact.first.heading, sampled.first.heading, 2e-3, "the index of the heading")
    assert_near(exact.total.speed, sampled.total.speed, 2e-3, "the total index of the speed")
end

do -- Once the first input is dropped, the heading is the first column.
    local inputs = { { "uniform", name = "unused" }, CIRCULAR, SPEED }
    local x = surro.design(inputs, { "lhs", n = 80, seed = 1 })
    local spec = { "pdd_kriging", kernel = KERNEL, drop_inputs = true, degree = 4, interactions = 2, noise = 0 }
    local model = surro.fit(x, surro.evaluate(load_on_mast, x), spec, inputs)
    assert(model:describe().dropped[1] == "unused", "the unused input should be dropped")
    local y = model:predict { { 0.5, 0, 12 }, { 0.5, 360, 12 } }
    assert_near(y:get(2, 1), y:get(1, 1), 1e-7, "drop_inputs: the prediction at 360 degrees")
    assert_near(model:sobol("exact").first.heading, model:sobol("monte_carlo").first.heading, 5e-3, "its index")
end

do -- A design counts the fixed inputs too.
    local function design(inputs, period)
        local kernel = { "periodic", period = period }
        return surro.design(inputs, { "sobol_optimal", n = 6, kernel = kernel, seed = 1 })
    end
    local inputs = { { "fixed", value = 30, name = "height" }, SPEED, HEADING }
    local wrapped = tostring(design(inputs, { 0, 0, 1 }))
    assert(wrapped == tostring(design(inputs, { 1, 0, 1 })), "the period of the height should not matter")
    assert(wrapped ~= tostring(design(inputs, 0)), "the period of the heading should matter")
    assert_refused("'period' has no value for input 3", design, inputs, { 0, 1 })
    assert_refused("only in a model can 'period' go by input name", design, inputs, { heading = 1 })
end

assert_refused("a basis is of one input", fit, { "pce", basis = { "eigen", kernel = KERNEL } }, { SPEED, HEADING })
print("periodic: ok")
