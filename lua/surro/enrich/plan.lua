-- The options of surro.enrich, checked in full before the first run is paid for.
local Ledger = require "surro.enrich.ledger"
local arguments = require "surro.arguments"
local core = require "surro.core"
local designs = require "surro.designs"
local evaluate = require "surro.evaluate"
local inputs = require "surro.inputs"
local matrix = require "surro.matrix"
local models = require "surro.model"
local notes = require "surro.notes"
local simulator = require "surro.simulator"
local width = require "surro.enrich.width"

---@class surro.EnrichOptions
---@field inputs surro.Inputs|table
---@field f (fun(x: table): any)|surro.Simulator
---@field budget integer
---@field target number?
---@field width (number|surro.Widths)?
---@field design table?
---@field x surro.Rows?
---@field y surro.Rows?
---@field extend string|table|nil
---@field model string|table|nil
---@field outputs string|string[]|nil
---@field file string?
---@field stop (fun(model: surro.Model, step: surro.Step): any)?
---@field on_step fun(model: surro.Model?, step: surro.Step)?

---@class surro.Plan: surro.EnrichOptions
---@field ledger surro.Ledger
---@field pending surro.Matrix the points of the first design that are still to be run
---@field first_size integer the runs of the first design, or those given
---@field is_sharp boolean? whether the intervals of the last model are as narrow as `width` asks
local Plan = {}
Plan.__index = Plan

local OPTIONS = { "inputs", "f", "budget", "target", "design", "x", "y", "extend", "model", "outputs", "file", "stop",
    "on_step", "width" }
Plan.OPTIONS = OPTIONS
local TYPES = { target = "number", file = "string", stop = "function", on_step = "function" }

---@param options table
---@return table copy
local function checked(options)
    options = arguments.spec(arguments.options(options, OPTIONS))
    for _, name in ipairs { "inputs", "f", "budget" } do
        if options[name] == nil then
            arguments.fail("'%s' is required", name)
        end
    end
    arguments.types(options, OPTIONS, TYPES)
    if not arguments.is_callable(options.f) then
        arguments.fail("'f' must be a function or a simulator, not %s", arguments.type(options.f))
    end
    options.outputs = arguments.names(options.outputs, "'outputs'")
    options.budget = arguments.whole(options.budget, 1, "budget")
    options.width = options.width ~= nil and width.target(options.width) or nil
    options.model = options.model or options.width and "blm"
    local possible = not options.target or options.target > 0 and options.target <= 1
    if not possible then
        arguments.fail("'target' is a Q², above 0 and at most 1, not %s", options.target)
    elseif (options.x == nil) ~= (options.y == nil) or options.x and options.design then
        arguments.fail("give either 'design', or the runs so far as both 'x' and 'y'")
    end
    return options
end

---@param x surro.Matrix?
---@param y surro.Matrix?
function Plan:open_ledger(x, y)
    local names = self.inputs.names
    local outputs = self.outputs and matrix.new({}, self.outputs).names
    self.ledger = Ledger.new(names, outputs)
    if x and #x ~= #y then
        arguments.fail("there are %d rows in 'x' but %d in 'y'", #x, #y)
    elseif x then
        self.ledger:add(x.names and x:select(names) or matrix.new(x, names),
            outputs and y.names and y:select(outputs) or y)
    end
    if self.file then
        self.ledger:keep_in(self.file)
    end
end

---The next of the fixed series of seeds.
---@return integer
local function draw_seed()
    return math.floor(designs.design({ "uniform" }, { "random", n = 1 }):get(1, 1) * 2 ^ 32)
end

---The first design and its extensions share a seed, so that a sequence goes on where it was.
function Plan:choose_points()
    local made, rest = #self.ledger.runs, {}
    self.first_size = self.x and made or 0
    self.extend, self.pending = arguments.spec(self.extend or "lhs"), matrix.new({}, self.inputs.names)
    if self.design then
        local design = arguments.spec(self.design)
        design.seed = design.seed or self.extend.seed or draw_seed()
        self.extend.seed = self.extend.seed or design.seed
        local points = designs.design(self.inputs, design)
        self.first_size = #points
        for i = made + 1, #points do
            rest[#rest + 1] = i
        end
        self.pending = #rest > 0 and points:rows(rest) or self.pending
    end
    self.extend.seed = self.extend.seed or draw_seed()
    if made + #rest == 0 then
        arguments.fail([[there is nothing to start from: give 'design', such as { "lhs", n = 20 }, or 'x' and 'y']])
    elseif made + #rest > self.budget then
        arguments.fail("'budget' is %d, but it counts all runs, and there are %d to start from",
            self.budget, made + #rest)
    end
end

---@return integer count of the runs that worked since the first design
function Plan:count_added()
    local count = 0
    for i = self.first_size + 1, #self.ledger.runs do
        count = count + (self.ledger.runs[i].y and 1 or 0)
    end
    return count
end

---The next points: the extension's n, or a quarter as many as there are, cut to fit the budget.
---@param x surro.Matrix all points so far
---@param model surro.Model?
---@return surro.Matrix
function Plan:next_points(x, model)
    local spec = arguments.spec(self.extend)
    spec.n = math.min(spec.n or math.ceil(#x / 4), self.budget - #x)
    return designs.extend(self.inputs, x, spec, model)
end

---One step on a made-up output. Only that shows whether the model suits the inputs, and the
---extension the model.
function Plan:rehearse()
    local x = self.ledger:all():append(self.pending)
    local y = evaluate(function(u)
        local sum = 0
        for k, value in ipairs(u) do
            sum = sum + math.exp(value) / k
        end
        return math.log(sum)
    end, self.inputs:cdf(x))
    local model = models.fit(x, y, self.model, self.inputs)
    if self.width then
        width.measure(model, self.width)
    end
    if #x < self.budget then
        self:next_points(x, model)
    end
end

---@param options surro.EnrichOptions
---@return surro.Plan
function Plan.new(options)
    local self = setmetatable(checked(options), Plan)
    self.inputs = inputs.of_runs(self.inputs, self.x)
    if type(self.f) ~= "function" then
        simulator.check(self.f, self.inputs.names)
    end
    self:open_ledger(self.x and matrix.new(self.x), self.y and matrix.new(self.y))
    self:choose_points()
    local extension = arguments.spec(self.extend)
    extension.n = extension.n or 1
    core.resolve("design", extension)
    local _ <close> = notes.silence()
    self:rehearse()
    return self
end

return Plan
