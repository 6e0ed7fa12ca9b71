-- From the options of a study to its settings, designs and test set.
local arguments = require "surro.arguments"
local core = require "surro.core"
local designs = require "surro.designs"
local evaluate = require "surro.evaluate"
local format = require "surro.format"
local functions = require "surro.functions"
local inputs = require "surro.inputs"
local metric = require "surro.metric"
local model = require "surro.model"

---@class study.Plan
---@field case surro.TestFunction
---@field methods table<string, table>
---@field designs table<string, table>
---@field test { x: surro.Matrix, y: surro.Matrix }
---@field extends table<integer, integer> for each size of a nested study but the first, the size before it
---@field seed integer of the test set; those of the replications follow it

local planning = {}

local OPTIONS = { "case", "methods", "designs", "sizes", "nested", "replications", "test_size", "metric", "seed" }
planning.OPTIONS = OPTIONS
local SEEDS_A_STUDY, MOST_SEED = 1000000, 1000000000

---@param case string|surro.TestFunction
---@return surro.TestFunction
local function checked_case(case)
    if type(case) == "string" and not functions[case] then
        core.find_name("test function", case, format.sorted_keys(functions))
    end
    case = type(case) == "string" and functions[case] or case
    if type(case) ~= "table" or not case.inputs or not arguments.is_callable(case.f) then
        arguments.fail("'case' must be the name of a test function, or a table { inputs = ..., f = ... }")
    end
    return { inputs = inputs.new(case.inputs), f = case.f }
end

---A list of specs, each with an optional `name`, or a map from names to specs.
---@param given string|table
---@param what string
---@return string[] names
---@return table<string, table> specs
local function named_specs(given, what)
    given = arguments.names(given, ("'%s'"):format(what))
    local keys, names, specs = format.sorted_keys(given), {}, {}
    if (#given > 0) == (#keys > 0) then
        arguments.fail("'%s' must be a list of specs, or specs by name; one spec with options is { { ... } }", what)
    end
    for i = 1, #given + #keys do
        local spec = arguments.spec(given[keys[i] or i])
        local name = keys[i] or spec.name
        spec.name = nil
        name = tostring(name or not next(spec, (next(spec))) and spec[1] or format.literal(spec))
        if specs[name] then
            arguments.fail("'%s' has '%s' twice", what, name)
        end
        names[i], specs[name] = name, spec
    end
    return names, specs
end

---@param given integer|integer[]
---@return integer[]
local function checked_sizes(given)
    local sizes, seen = {}, {}
    for i, size in ipairs(arguments.list(given)) do
        sizes[i] = arguments.whole(size, 1, "sizes")
        if seen[size] then
            arguments.fail("'sizes' has %d twice", size)
        end
        seen[size] = true
    end
    return #sizes > 0 and sizes or arguments.fail("'sizes' must give the numbers of runs, such as { 32, 64 }")
end

---@param nested boolean?
---@param sizes integer[]
---@return table<integer, integer>
local function sizes_extended(nested, sizes)
    local extends = {}
    if nested ~= nil and type(nested) ~= "boolean" then
        arguments.fail("'nested' must be true or false, not %s", format.literal(nested))
    end
    for i = 2, nested and #sizes or 0 do
        if sizes[i] < sizes[i - 1] then
            arguments.fail("the sizes of a nested study must rise, but %d follows %d", sizes[i], sizes[i - 1])
        end
        extends[sizes[i]] = sizes[i - 1]
    end
    return extends
end

---@param value any
---@param least integer
---@param most integer
---@param what string
---@return integer
local function whole_between(value, least, most, what)
    local whole = arguments.whole(value, least, what)
    return whole <= most and whole or arguments.fail("'%s' must be at most %d, not %d", what, most, whole)
end

---@param plan study.Plan
---@param design string
---@param size integer
---@param replication integer
---@return surro.Matrix
function planning.design(plan, design, size, replication)
    local spec, before = arguments.spec(plan.designs[design]), plan.extends[size]
    if spec.n or spec.seed then
        arguments.fail("a study sets each design's 'n' and 'seed'; give it 'sizes' and 'seed' instead")
    end
    spec.n, spec.seed = size - (before or 0), plan.seed + replication
    if not before then
        return designs.design(plan.case.inputs, spec)
    end
    local x = planning.design(plan, design, before, replication)
    return x:append(designs.extend(plan.case.inputs, x, spec))
end

---@param case surro.TestFunction
---@param size integer
---@param seed integer
---@return { x: surro.Matrix, y: surro.Matrix }
local function make_test_set(case, size, seed)
    local x = designs.design(case.inputs, { "random", n = size, seed = seed })
    local y = evaluate(case.f, x)
    if select(2, y:size()) ~= 1 then
        arguments.fail("a study takes a function with one output, not %d", select(2, y:size()))
    end
    for i, value in ipairs(y:column(1)) do
        if value * 0 ~= 0 then
            arguments.fail("the function is %s at the test point %s", format.number(value), format.literal(x:row(i)))
        end
    end
    return { x = x, y = y }
end

---Checks the options, and all that can be tried without a fit: a slip must not cost hours.
---@param options table
---@return surro.Study
---@return study.Plan
function planning.prepare(options)
    options = arguments.options(options, OPTIONS)
    local plan = { case = checked_case(options.case) }
    local self = { results = {}, metric = options.metric or "rel_mse" }
    self.methods, plan.methods = named_specs(options.methods or model.DEFAULT, "methods")
    self.designs, plan.designs = named_specs(options.designs or "lhs", "designs")
    self.sizes = checked_sizes(options.sizes)
    plan.extends = sizes_extended(options.nested, self.sizes)
    self.replications = whole_between(options.replications or 10, 1, SEEDS_A_STUDY - 1, "replications")
    self.test_size = arguments.whole(options.test_size or 10000, 2, "test_size")
    plan.seed = whole_between(options.seed or 0, 0, MOST_SEED, "seed") * SEEDS_A_STUDY
    for _, name in ipairs(self.methods) do
        core.resolve("model", plan.methods[name])
        if name == "size" or name == "replication" then
            arguments.fail("a method cannot be named '%s': the study's matrix has that column", name)
        end
    end
    for _, name in ipairs(self.designs) do
        for _, size in ipairs(self.sizes) do
            planning.design(plan, name, size, 1)
        end
    end
    plan.test = make_test_set(plan.case, self.test_size, plan.seed)
    metric(self.metric, plan.test.y, plan.test.y)
    return self, plan
end

return planning
