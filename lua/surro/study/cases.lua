-- Where a study gets its runs: from designs and a function, or from the rows of a table.
local arguments = require "surro.arguments"
local core = require "surro.core"
local designs = require "surro.designs"
local evaluate = require "surro.evaluate"
local format = require "surro.format"
local functions = require "surro.functions"
local inputs = require "surro.inputs"
local matrix = require "surro.matrix"
local random = require "surro.random"

---@alias study.Runs { x: surro.Matrix, y: surro.Matrix }

---@class study.Case
---@field inputs surro.Inputs
---@field test_size integer
---@field runs fun(design: string, size: integer, replication: integer): study.Runs
---@field test fun(replication: integer): study.Runs

local cases = {}

local TEST_SIZE, FEWEST_TESTS = 10000, 2

---@param plan study.Plan
---@param laws surro.Inputs
---@param design string
---@param size integer
---@param replication integer
---@return surro.Matrix
local function make_design(plan, laws, design, size, replication)
    local spec, before = arguments.spec(plan.designs[design]), plan.extends[size]
    if spec.n or spec.seed then
        arguments.fail("a study sets each design's 'n' and 'seed'; give it 'sizes' and 'seed' instead")
    end
    spec.n, spec.seed = size - (before or 0), plan.seed + replication
    if not before then
        return designs.design(laws, spec)
    end
    local x = make_design(plan, laws, design, before, replication)
    return x:append(designs.extend(laws, x, spec))
end

---@param y surro.Matrix
---@param source string
local function require_one_output(y, source)
    if select(2, y:size()) ~= 1 then
        arguments.fail("a study takes a %s with one output, not %d", source, select(2, y:size()))
    end
end

---All fits share one random test set. Each design is tried first, as a slip must not cost hours.
---@param given surro.TestFunction
---@param plan study.Plan
---@param study surro.Study
---@return study.Case
local function of_function(given, plan, study)
    local laws = inputs.new(given.inputs)
    for _, name in ipairs(study.designs) do
        for _, size in ipairs(study.sizes) do
            make_design(plan, laws, name, size, 1)
        end
    end
    local test = { x = designs.design(laws, { "random", n = study.test_size or TEST_SIZE, seed = plan.seed }) }
    test.y = evaluate(given.f, test.x)
    require_one_output(test.y, "function")
    local lost = core.first_not_finite(test.y)
    if lost then
        arguments.fail("the function is %s at the test point %s", format.number(test.y:get(lost, 1)),
            format.literal(test.x:row(lost)))
    end
    return { inputs = laws, test_size = #test.x, test = function() return test end,
        runs = function(...)
            local x = make_design(plan, laws, ...)
            return { x = x, y = evaluate(given.f, x) }
        end }
end

---Each replication shuffles the rows. It fits to the first of them, and tests on the last, which no size reaches.
---@param given { x: surro.Rows, y: surro.Rows, inputs: table? }
---@param plan study.Plan
---@param study surro.Study
---@return study.Case
local function of_table(given, plan, study)
    local x, y = matrix.new(given.x), matrix.new(given.y)
    local spare = #x - math.max(table.unpack(study.sizes))
    local count = study.test_size or math.min(spare, TEST_SIZE)
    require_one_output(y, "table")
    local lost = #x == #y and (core.first_not_finite(x) or core.first_not_finite(y))
    if #x ~= #y then
        arguments.fail("there are %d rows of inputs but %d of outputs", #x, #y)
    elseif lost then
        arguments.fail("row %d of the table has a value that is missing or not finite; filter it out", lost)
    elseif count > spare or count < FEWEST_TESTS then
        arguments.fail("a table of %s cannot give %d to fit and %d to test", format.count(#x, "row"), #x - spare,
            math.max(count, FEWEST_TESTS))
    end
    ---@param replication integer
    ---@param first integer
    ---@param last integer
    ---@return study.Runs
    local function part(replication, first, last)
        local rows = table.move(random.new(plan.seed + replication):permutation(#x), first, last, 1, {})
        return { x = x:rows(rows), y = y:rows(rows) }
    end
    return { inputs = given.inputs and inputs.of_runs(given.inputs, given.x) or inputs.observed(x), test_size = count,
        runs = function(_, size, replication) return part(replication, 1, size) end,
        test = function(replication) return part(replication, #x - count + 1, #x) end }
end

---@param given any
---@return boolean
function cases.is_table(given)
    return type(given) == "table" and given.f == nil and given.x ~= nil and given.y ~= nil
end

---@param given string|table
---@param plan study.Plan
---@param study surro.Study its `test_size` is nil unless the user gave one
---@return study.Case
function cases.new(given, plan, study)
    if cases.is_table(given) then
        return of_table(given, plan, study)
    elseif type(given) == "string" and not functions[given] then
        core.find_name("test function", given, format.sorted_keys(functions))
    end
    given = type(given) == "string" and functions[given] or given
    if type(given) ~= "table" or not given.inputs or not arguments.is_callable(given.f) then
        arguments.fail("'case' must be the name of a test function, a table { inputs = ..., f = ... }, "
            .. "or runs as { x = ..., y = ... }")
    end
    return of_function(given, plan, study)
end

return cases
