-- Seeded random calls of every public function, with what earlier calls returned and with nonsense.
-- Each must return or raise a message; the sanitizers see the rest. SURRO_SEEDS=N tries more sequences.
local format = require "surro.format"
local objects = require "surro.help.objects"
local runs = require "support.runs"
local signatures = require "surro.help.signatures"
local tap = require "support.tap"

local CALLS = 1500
-- These reach outside the test's folder, or change what the test relies on.
local SKIPPED = { on_note = true, simulator = true, load_plugin = true }

local calls, option_names, methods = {}, { "method" }, surro.plugins()
local owners = { surro, surro.plot, surro.json, {
    add = function(a, b) return a + b end, subtract = function(a, b) return a - b end,
    multiply = function(a, b) return a * b end, divide = function(a, b) return a / b end,
    raise = function(a, b) return (-a) ^ b end } }
for _, name in ipairs { "inputs", "matrix", "model", "triangulation", "random", "terms", "basis", "kernel", "trend" } do
    owners[#owners + 1] = objects.classes()[name]
end
pairs(surro) -- which loads its functions
for _, owner in ipairs(owners) do
    for _, name in ipairs(format.sorted_keys(owner)) do
        local is_called = type(owner[name]) == "function" and not SKIPPED[name]
        calls[#calls + 1] = is_called and { name, owner[name], owner } or nil
        for _, option in ipairs(signatures.option_names(owner[name])) do
            option_names[#option_names + 1] = option
        end
    end
end

local function pick(list)
    return list[math.random(#list)]
end

local ATOMS = { 0, 1, 2, 3, 5, -1, 0.5, 0.9, 1e-300, 1e300, 0 / 0, math.huge, math.maxinteger, math.mininteger, 2 ^ 53,
    true, false, "", "x1", "y", "first", "total(x1)", "kernel", "a\0b", "\255", ("long"):rep(500),
    function() error("refused") end, function() return 1 end, function(...) collectgarbage() return ... end,
    coroutine.create(print) }

local live, KEPT = {}, 24

local function random_spec(depth, kind)
    local method = pick(kind and surro.plugins(kind) or methods)
    if kind == "model" and math.random(8) == 1 then
        return { "kriging", [pick { "kernel", "trend" }] = "x1", starts = 1 }
    end
    local spec = { method.name, n = method.kind == "design" and math.random(6) or nil }
    for _ = 1, #method.options > 0 and math.random(0, 2) or 0 do
        local option = pick(method.options)
        spec[option.name] = option.type == "a spec" and depth < 2 and random_spec(depth + 1, option.range)
            or pick(ATOMS)
    end
    return spec
end

local function random_value(depth)
    local choice, value = math.random(depth < 2 and 10 or 6), {}
    if choice <= 3 then
        return pick(live)
    elseif choice <= 6 then
        return ATOMS[math.random(#ATOMS + 1)]
    elseif choice == 7 then
        return random_spec(0)
    end
    for i = 1, math.random(0, 3) do
        value[choice == 8 and i or pick(option_names)] = random_value(depth + 1)
    end
    return value
end

-- An object that was finalised, and then brought back.
local function zombie(make)
    local risen
    setmetatable({ make() }, { __gc = function(holder) risen = holder[1] end })
    collectgarbage()
    return risen
end

-- As a method, it asks a model in the middle of another call, and drops an object.
local is_calling_back = false
local function calling_back(a, b)
    if not is_calling_back and math.random(300) == 1 then
        is_calling_back = true
        pcall(function() return pick(live):predict(live[1]) end)
        live[math.max(#live, KEPT + 1)], is_calling_back = nil, false
        collectgarbage()
    end
    return type(a) == "table" and type(b) == "table" and (a[1] == b[1] and 1 or 0) or { 1 }
end

local function fresh_objects()
    local x, y = runs.of({ inputs = { "uniform", "normal" }, f = function(p) return p[1] * p[2] + p[1] end }, 12, 1)
    local inputs, paths = surro.inputs { "uniform", "normal" }, surro.evaluate(function(p, s) return p[1] * s end, x,
        { seeds = 3 })
    live = { x, y, inputs, paths, surro.matrix {}, surro.triangulate(x), surro.fit(x, paths, "kl"),
        zombie(function() return x:select(1) end), zombie(function() return surro.fit(x, y, "pce") end),
        zombie(function() return surro.inputs { "uniform" } end) }
    for _, name in ipairs { "pce", "pck", "blm", "rbf" } do
        live[#live + 1] = surro.fit(x, y, name, inputs)
    end
    local terms, square = surro.terms(inputs, { degree = 2 }), x:correlation()
    for _, object in ipairs { terms, square, surro.random(1), surro.basis("hermite"), surro.kernel("matern"),
        surro.trend("chaos", x, y), surro.fit(x, y, "pck"):expansion().terms, x:head(0), x:with("x1", 0 / 0),
        zombie(function() return surro.terms(inputs, { degree = 1 }) end) } do
        live[#live + 1] = object
    end
    local function with(...)
        local given = { ... }
        return function() return { nil, table.unpack(given) } end
    end
    local function of_two() return { pick { x, y, square, 2 }, pick { x, y, square, 0.5 } } end
    -- Calls that work, of which one argument is then replaced.
    return {
        fit = function() return { x, y, random_spec(0, "model"), inputs } end,
        design = function() return { inputs, random_spec(0, "design") } end,
        extend = function() return { inputs, x, random_spec(0, "design"), pick(live) } end,
        inputs = function() return { { random_spec(0, "distribution"), "uniform" } } end,
        metric = function() return { random_spec(0, "metric"), y, x:select(1) } end,
        register = function() return { pick { "kernel", "trend", "basis", "selector", "model", "distribution" }, "x1",
            pick { pick(ATOMS), calling_back, { matrix = pick(ATOMS) }, function(p) return p end,
                { fit = calling_back, predict = function(_, at) return at:select(1) end } } } end,
        add = of_two, subtract = of_two, multiply = of_two, divide = of_two, raise = of_two, dot = of_two,
        solve = of_two, map = with(math.exp), with = with("z", y), sort = with(1), split = with(0.5), head = with(3),
        filter = with(function(row) return row[1] > 0.5 end), quantile = with(0.3), drop = with(1),
        uniform = with(3, 2), normal = with(3), permutation = with(5), evaluate = with(y, 3),
        basis = function() return { random_spec(0, "basis"), random_spec(0, "distribution") } end,
        kernel = function() return { random_spec(0, "kernel") } end,
        trend = function() return { random_spec(0, "trend"), x, y, inputs } end,
        terms = function() return { inputs, { degree = math.random(0, 4), q = pick { 0.5, 1, math.huge } } } end,
        select = function() return math.random(2) == 1 and { nil, 1 }
            or { random_spec(0, "selector"), terms:matrix(x), y, terms } end,
        compare = function() return { { "pce", random_spec(0, "model") }, x, y } end,
        study = function() return { { case = { x = x, y = y }, methods = { "pce", random_spec(0, "model") }, sizes = 8,
            replications = 2, jobs = math.random(2) } } end,
        scatter = function() return { x } end, histogram = function() return { x } end,
        pairs = function() return { x } end, residuals = function() return { pick(live) } end,
        encode = function() return { random_value(0) } end, decode = function() return { '[1, {"a": null}]' } end,
        update = function() return { nil, x:rows { 1 }, { 1 } } end,
        other = function() return { nil, math.random(2) == 1 and x or nil } end,
    }
end

local function owner_for(class)
    for _ = 1, 30 do
        local object = pick(live)
        if objects.classes()[(tostring(getmetatable(object)):match("^surro%.(.*)"))] == class then
            return object
        end
    end
end

for seed = 1, tonumber(os.getenv("SURRO_SEEDS") or 3) do
    tap.test(("%d random calls from seed %d"):format(CALLS, seed), function()
        math.randomseed(seed)
        local usual, worked = fresh_objects(), 0
        for _ = 1, CALLS do
            local name, f, owner = table.unpack(pick(calls))
            local given = (usual[name] or usual.other)()
            given[1] = given[1] or owner_for(owner)
            for _ = 1, math.random(0, 2) do
                given[math.random(4)] = random_value(0)
            end
            local done, result = pcall(f, table.unpack(given, 1, 4))
            assert(done or type(result) == "string", name .. " raised a " .. type(result))
            worked = worked + (done and 1 or 0)
            if done and type(getmetatable(result)) == "string" and getmetatable(result) ~= "surro.plot" then
                live[math.random(KEPT + 1, 2 * KEPT) > #live and #live + 1 or math.random(KEPT + 1, #live)] = result
            end
            local object = pick(live)
            pcall(function() return object[random_value(1)], #object end)
            if math.random(40) == 1 then
                pcall(tostring, object)
                collectgarbage()
            end
        end
        tap.between(worked, CALLS / 10, CALLS * 0.9, "calls that worked")
    end)
end

tap.test("an object that a finaliser brings back is refused, even before its own finaliser has run", function()
    local problem
    setmetatable({ surro.matrix { 1 } }, {
        __gc = function(holder) problem = select(2, pcall(tostring, holder[1])) end })
    collectgarbage()
    tap.contains(problem, "a matrix was used after it was collected")
end)

tap.done()
