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
local KERNEL = { "periodic", period = { heading = 360, speed = 0 } }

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

do -- An input that never varies is left out together with its period.
    local inputs = { { "fixed", value = 30, name = "height" }, HEADING, SPEED }
    local model = fit({ "kriging", kernel = { "periodic", period = { 7, 360, 0 } } }, inputs)
    local y = model:predict { { 30, 0, 12 }, { 30, 360, 12 } }
    assert_near(y:get(2, 1), y:get(1, 1), 1e-9, "the prediction at 360 degrees")
end

-- Where a kernel is given one input at a time, it cannot tell which of unequal periods is meant.
assert_refused("needs all 2 inputs at once", fit, { "kriging", kernel = { "additive", kernel = KERNEL } },
    { HEADING, SPEED })
print("periodic: ok")
