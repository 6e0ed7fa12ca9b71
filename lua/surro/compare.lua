-- Models side by side, by cross-validation on the same folds.
local accuracy = require "surro.accuracy"
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local model = require "surro.model"
local notes = require "surro.notes"
local planning = require "surro.study.planning"
local validation = require "surro.validation"

---@class surro.Compared : surro.Validation
---@field name string
---@field model surro.Model? fitted to all the runs
---@field seconds number? that the fit took
---@field failure string? why it has no error

local Comparison = {}

---@param entry surro.Compared
---@param metrics string[]
---@return string[]
local function row_of(entry, metrics)
    if entry.failure then
        return { entry.name, "failed" }
    end
    local row, warned = { entry.name, (accuracy.q2(entry):gsub("^Q² =? ?", "")), format.number(entry.rel_mse, 2),
        format.number(entry.rmse, 3) }, {}
    for _, name in ipairs(metrics) do
        row[#row + 1] = format.number(entry.metrics[name], 3)
    end
    for _, warning in ipairs(entry.warnings) do
        warned[warning.code] = true
    end
    row[#row + 1], row[#row + 2] = format.number(entry.seconds, 2), table.concat(format.sorted_keys(warned), ", ")
    return row
end

---@param entries surro.Compared[]
---@return string
function Comparison.__tostring(entries)
    local best, failures = entries[1], {}
    local metrics = {}
    for _, name in ipairs(format.sorted_keys(best.metrics or {})) do
        metrics[#metrics + 1] = name ~= "rel_mse" and name ~= "rmse" and name ~= "q2" and name or nil
    end
    local rows = { { "model", "Q² [95% interval]", "rel_mse", "rmse", table.unpack(metrics) } }
    table.move({ "seconds", "warnings" }, 1, 2, #rows[1] + 1, rows[1])
    for i, entry in ipairs(entries) do
        rows[i + 1] = row_of(entry, metrics)
        failures[#failures + 1] = entry.failure and ("\n%s failed: %s"):format(entry.name, entry.failure)
    end
    return ("%s, by cross-validation on the same folds%s\n%s%s"):format(format.count(best.runs, "run"),
        best.groups and (", which keep %d groups whole"):format(best.groups) or "",
        format.table(rows, "ll" .. ("r"):rep(3 + #metrics) .. "l"), table.concat(failures))
end

---Does a step for each entry that has not failed yet.
---@param entries surro.Compared[]
---@param step fun(entry: surro.Compared)
local function for_each(entries, step)
    for _, entry in ipairs(entries) do
        if not entry.failure then
            local done, problem = pcall(step, entry)
            arguments.pass_on_interrupt(problem)
            entry.failure = not done and arguments.without_place(problem) or nil
            entry.problem = problem
        end
    end
end

---The model whose folds all get: one that has cross-validated in its fit already, if there is one.
---@param entries surro.Compared[]
---@return surro.Model?
local function leader(entries)
    local found
    for _, entry in ipairs(entries) do
        found = entry.model and (not found or entry.model:describe().ranking) and entry.model or found
    end
    return found
end

---@param entries surro.Compared[]
---@param fit fun(name: string): surro.Model
---@param options table
---@return string[] notes each once, however many fits gave it
local function measure(entries, fit, options)
    local given = {}
    local _ <close> = notes.gather(given, true)
    for_each(entries, function(entry)
        local started = core.clock()
        entry.model, entry.seconds = fit(entry.name), core.clock() - started
    end)
    local first = leader(entries)
    for_each(entries, function(entry)
        for key, value in pairs(validation.beside(entry.model, first, options)) do
            entry[key] = value
        end
    end)
    return given
end

---Fits each model to the runs, and cross-validates all on the same folds. `specs` is a list, in which each may have a
---`name`, or a table by name. The result prints as a table. It has an entry for each by rank, the best first, and by
---name: what model:validate gives, with `name`, `model` and `seconds`; or a `failure`.
---@usage best = surro.compare({ "pce", "kriging", { "pck", kernel = "gaussian", name = "smooth" } }, X, y)[1].model
---@param specs string|table
---@param x surro.Rows
---@param y surro.Rows one output
---@param laws surro.Inputs|table|nil
---@param options { folds: integer?, seed: integer?, repeats: any, groups: any, metrics: any, log: any, failed: any }?
---@return table<integer|string, surro.Compared>
local function compare(specs, x, y, laws, options)
    options = arguments.options(options, { "folds", "seed", "repeats", "groups", "metrics", "log", "failed" })
    local names, named = planning.named_specs(specs, "the models", "model")
    local entries, width = {}, select(2, matrix.new(y):size())
    if width ~= 1 then
        arguments.fail("models are compared on one output, and y has %d", width)
    end
    for i, name in ipairs(names) do
        entries[i] = { name = name, place = i }
    end
    for _, note in ipairs(measure(entries, function(name)
        return model.fit(x, y, named[name], laws, { groups = options.groups, log = options.log,
            failed = options.failed })
    end, options)) do
        notes.give(codes.of(note) or "note", note)
    end
    table.sort(entries, function(a, b)
        local left, right = a.rel_mse or math.huge, b.rel_mse or math.huge
        return left < right or left == right and a.place < b.place
    end)
    if entries[1].failure then
        error(entries[1].problem, 0)
    end
    for _, entry in ipairs(entries) do
        entries[entry.name], entry.place, entry.problem = entry, nil, nil
        if entry.failure then
            notes.give("candidate_failed", ("%s failed: %s"):format(entry.name, entry.failure))
        end
    end
    return setmetatable(entries, Comparison)
end

return compare
