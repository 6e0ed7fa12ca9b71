-- From the options of a study to its settings.
local arguments = require "surro.arguments"
local cases = require "surro.study.cases"
local core = require "surro.core"
local format = require "surro.format"
local metric = require "surro.metric"
local model = require "surro.model"

---@class study.Plan
---@field case study.Case
---@field is_table boolean
---@field methods table<string, table>
---@field designs table<string, table>
---@field metrics table<string, table>
---@field metric_names string[]
---@field jobs integer
---@field has_groups boolean? whether a fit found groups in the rows of a table
---@field extends table<integer, integer> for each size of a nested study but the first, the size before it
---@field seed integer of the test set; those of the replications follow it

local planning = {}

local OPTIONS = { "case", "methods", "designs", "sizes", "nested", "replications", "test_size", "metric", "metrics",
    "seed", "jobs" }
planning.OPTIONS = OPTIONS
local SEEDS_A_STUDY, MOST_SEED, MOST_JOBS = 1000000, 1000000000, 512

---A list of specs, each with an optional `name`, or a map from names to specs.
---@param given string|table
---@param what string
---@param kind string? of the methods, which are then checked
---@return string[] names
---@return table<string, table> specs
function planning.named_specs(given, what, kind)
    given = arguments.names(given, what) or {}
    local keys, names, specs = format.sorted_keys(given), {}, {}
    if (#given > 0) == (#keys > 0) then
        arguments.fail("%s must be a list of specs, or specs by name; one spec with options is { { ... } }", what)
    end
    for i = 1, #given + #keys do
        local spec = arguments.spec(given[keys[i] or i])
        local name = keys[i] or spec.name
        spec.name = nil
        name = tostring(name or not next(spec, (next(spec))) and spec[1] or format.literal(spec))
        if specs[name] then
            arguments.fail("%s has '%s' twice", what, name)
        elseif kind then
            core.resolve(kind, spec)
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

---@param self surro.Study
---@param plan study.Plan
---@param options table
local function set_metrics(self, plan, options)
    if options.metric ~= nil and options.metrics ~= nil then
        arguments.fail("give either 'metric' or 'metrics'")
    end
    self.metrics, plan.metrics = planning.named_specs(options.metrics or { options.metric or "rel_mse" }, "'metrics'",
        "metric")
    self.metric, plan.metric_names = options.metric or self.metrics[1], self.metrics
end

---Checks the options, and all that can be tried without a fit: a slip must not cost hours.
---@param options table
---@return surro.Study
---@return study.Plan
function planning.prepare(options)
    options = arguments.options(options, OPTIONS)
    local self, plan = { results = {} }, { is_table = cases.is_table(options.case) }
    if plan.is_table and options.designs ~= nil then
        arguments.fail("a study of a table draws its rows at random, and takes no 'designs'")
    end
    set_metrics(self, plan, options)
    self.methods, plan.methods = planning.named_specs(options.methods or model.DEFAULT, "'methods'", "model")
    self.designs, plan.designs = planning.named_specs(options.designs or plan.is_table and "rows" or "lhs", "'designs'")
    self.sizes = checked_sizes(options.sizes)
    plan.extends = sizes_extended(options.nested, self.sizes)
    self.replications = whole_between(options.replications or 10, 1, SEEDS_A_STUDY - 1, "replications")
    self.test_size = options.test_size ~= nil and arguments.whole(options.test_size, 2, "test_size") or nil
    plan.jobs = whole_between(options.jobs or 1, 1, MOST_JOBS, "jobs")
    plan.seed = whole_between(options.seed or 0, 0, MOST_SEED, "seed") * SEEDS_A_STUDY
    for _, name in ipairs(self.methods) do
        if name == "size" or name == "replication" then
            arguments.fail("a method cannot be named '%s': the study's matrix has that column", name)
        end
    end
    plan.case = cases.new(options.case, plan, self)
    self.test_size = plan.case.test_size
    local truth = plan.case.test(1).y
    for _, spec in pairs(plan.metrics) do
        metric(spec, truth, truth)
    end
    return self, plan
end

return planning
