-- Fitting, asking and storing models.
local advice = require "surro.advice"
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local core = require "surro.core"
local estimates = require "surro.estimates"
local format = require "surro.format"
local groups = require "surro.groups"
local index_law = require "surro.index_law"
local indices = require "surro.indices"
local inputs = require "surro.inputs"
local matrix = require "surro.matrix"
local notes = require "surro.notes"
local random = require "surro.random"
local register = require "surro.register"
local screening = require "surro.screening"
local spelling = require "surro.spelling"
local stochastic = require "surro.stochastic"
local summary = require "surro.summary"
local tails = require "surro.tails"
local terms = require "surro.terms"
local validation = require "surro.validation"
local warnings = require "surro.warnings"

---@class surro.Model
---@field inputs surro.Inputs
---@field outputs string[]
---@field x surro.Matrix the runs' inputs
---@field y surro.Matrix the runs' outputs
---@field spec table with every default filled in
---@field failed surro.Matrix the points of runs that gave no result
---@field units table<string, string> by name, from the row of units in a table file
---@field notes string[]
---@field warnings surro.Warning[] they may take a cross-validation to find
---@field stochastic boolean whether its outputs are trajectories of one process, such as one a seed
local Model = {}
local model = { methods = Model, DEFAULT = "auto" }

---@param x surro.Matrix
---@param laws surro.Inputs
local function note_unused_columns(x, laws)
    local used, unused = {}, {}
    for _, name in ipairs(laws.names) do
        used[name] = true
    end
    for _, name in ipairs(x.names or {}) do
        unused[#unused + 1] = not used[name] and "'" .. name .. "'" or nil
    end
    if #unused > 0 then
        notes.give("unused_columns", "columns that are not among the inputs were left out: " .. format.list(unused))
    end
end

---As from surro.fit(runs, runs.y), which would give a perfect model.
---@param fitted surro.Model
local function note_outputs_among_inputs(fitted)
    local names = fitted.inputs.names
    for j, output in ipairs(#names > 1 and fitted.outputs or {}) do
        for k, name in ipairs(names) do
            if name == output and (fitted.x:select(k) - fitted.y:select(j)):map(math.abs):max() == 0 then
                local note = ("the output '%s' is also among the inputs; M:drop leaves it out"):format(name)
                core.add_note(fitted, "output_among_inputs", note)
                notes.give("output_among_inputs", note)
            end
        end
    end
end

---@param x surro.Matrix
---@param y surro.Matrix
---@return integer[] worked
---@return integer[] failed
local function split_runs(x, y)
    local worked, failed = {}, {}
    for i = 1, #x == #y and #y or arguments.fail("there are %d rows of inputs but %d of outputs", #x, #y) do
        table.insert(matrix.all_finite(y:row(i)) and worked or failed, i)
    end
    return worked, failed
end

---As model.fit, with what is known of the runs as matrices.
---@param x surro.Matrix
---@param y surro.Matrix
---@param spec string|table|nil
---@param laws surro.Inputs?
---@param record { failed: surro.Matrix?, lines: surro.Matrix?, groups: surro.Matrix? }
---@return surro.Model
function model.fit_recorded(x, y, spec, laws, record)
    if #x == 0 or select(2, x:size()) == 0 then
        arguments.fail_as("too_few_runs", #x == 0 and "too few runs: there are none" or "the runs have no inputs")
    end
    laws = laws or inputs.observed(x)
    local units = arguments.spec(matrix.units_of(y))
    for _, name in ipairs(laws.names) do
        units[name] = matrix.units_of(x)[name] or units[name]
    end
    local fitted = core.fit(x, y, spec or model.DEFAULT, laws, record.failed, record.lines, record.groups, units)
    note_unused_columns(x, laws)
    note_outputs_among_inputs(fitted)
    return register.stamp(fitted)
end

---The spec of the same model in the logarithms of some columns.
---@param spec string|table|nil
---@param names string|string[]
---@return table
function model.in_logs(spec, names)
    local powers = {}
    for _, name in ipairs(type(names) == "table" and names or { names }) do
        powers[arguments.expect(name, "string", "each name in 'log'")] = "log"
    end
    return { "transformed", model = spec or model.DEFAULT, powers = powers }
end

---Fits a model to each column of y. Without inputs, each is uniform over its range in x.
---`failed` gives the points of runs that had no result; true takes the rows whose output is NaN or infinite as those.
---`groups` is as in model:validate. `log` names inputs or outputs that the model is to see by their logarithms.
---@usage surro.fit(X, y, { "pck", kernel = "gaussian" }, inputs, { log = "stress" })
---@param x surro.Rows
---@param y surro.Rows
---@param spec string|table|nil
---@param laws surro.Inputs|table|nil
---@param options { failed: surro.Rows|boolean|nil, groups: surro.Groups?, log: string|string[]|nil }?
---@return surro.Model
function model.fit(x, y, spec, laws, options)
    local rows = x
    x, y, options = matrix.new(x), matrix.new(y), arguments.options(options, { "failed", "groups", "log" })
    if arguments.type(spec) == "inputs" then
        arguments.fail("the inputs come after the spec: surro.fit(X, y, nil, inputs)")
    end
    local record = { groups = options.groups ~= nil and groups.labels(options.groups, x) or nil }
    if options.failed == true then
        local worked, failed = split_runs(x, y)
        x, y, record.failed = x:rows(worked), y:rows(worked), x:rows(failed)
        record.groups = record.groups and record.groups:rows(worked)
    elseif options.failed then
        record.failed = matrix.new(options.failed)
    end
    spec = options.log and model.in_logs(spec, options.log) or spec
    return model.fit_recorded(x, y, spec, laws and #x > 0 and inputs.of_runs(laws, rows) or nil, record)
end

---Reads a model that was saved. It runs no code and fits nothing.
---@usage model:save("model.json")
---@usage surro.load("model.json")
---@param path string
---@return surro.Model
function model.load(path)
    return register.stamp(core.load(arguments.expect(path, "string", "the path")))
end

---A new model with more runs and the same prior, at a small part of the cost of a fit. One run may be
---given as a point and its output.
---@usage surro.fit(X, y, "blm"):update({ 1.5, 4 }, 1.78)
---@param x surro.Rows|number|table<surro.Column, number>
---@param y surro.Rows|number|table<surro.Column, number>
---@return surro.Model
function Model:update(x, y)
    arguments.self(self, "model", "update")
    x, y = type(x) == "number" and { x } or x, type(y) == "number" and { y } or y
    local is_flat = type(x) == "table" and next(x) and type(x[1]) ~= "table"
    if is_flat and (#x <= 1 or #self.inputs > 1) then
        x, y = { x }, type(y) == "table" and type(y[1]) ~= "table" and { y } or y
    end
    y = matrix.new(y)
    y = y.names and #self.outputs > 1 and y:select(self.outputs) or y
    return register.stamp(core.update(self, matrix.new(x), y), self)
end

---Writes the model, with its runs, as JSON. An old file is replaced only once the new one is whole.
---@usage model:save("model.json")
---@param path string
function Model:save(path)
    arguments.self(self, "model", "save")
    core.save(self, arguments.expect(path, "string", "the path"))
end

---Writes the means as one file of C99, with `void surro_predict(const double *x, double *y)`.
---`prefix` takes the place of "surro". y has all outputs, or those that `output` lists.
---With `format = "formula"`, which a polynomial's file gets if it ends in .txt, it writes a line for each output.
---@usage model:export("stress.c", { prefix = "stress" })
---@param path string
---@param options { prefix: string?, output: surro.Column|surro.Column[]|nil, format: "c"|"formula"|nil }?
function Model:export(path, options)
    arguments.self(self, "model", "export")
    require("surro.export")(self, path, options)
end

---The `terms` and the column of `coefficients` of a polynomial chaos, or of a Kriging's trend. Their sum at the points
---X is terms:matrix(X):dot(coefficients). Those of a "blm" have `prior_variances` too.
---@usage surro.fit(X, y, "pce"):expansion().coefficients
---@param options { output: surro.Column? }?
---@return { terms: surro.Terms, coefficients: surro.Matrix, prior_variances: surro.Matrix? }
function Model:expansion(options)
    arguments.self(self, "model", "expansion")
    local output = arguments.options(options, { "output" }).output or 1
    local set, coefficients = terms.of_model(self, output)
    local has_prior, variances = pcall(core.prior_variances, self, output)
    return { terms = set, coefficients = coefficients, prior_variances = has_prior and variances or nil }
end

---A polynomial model as text in the inputs' own units, such as "1 + 2*a - 3*a*b^2"; of a Kriging, its trend. It has as
---many `digits` as it needs to give the model's values, or fewer if asked.
---@usage surro.fit(X, y, { "pce", degree = 2 }):formula { digits = 4 }
---@param options { output: surro.Column?, digits: integer? }?
---@return string
function Model:formula(options)
    arguments.self(self, "model", "formula")
    options = arguments.options(options, { "output", "digits" })
    local digits = options.digits ~= nil and math.min(arguments.whole(options.digits, 1, "digits"), 17) or nil
    local text, is_trend = require("surro.formula").of(self, options.output or 1, digits)
    if is_trend then
        notes.give("trend_only", "this formula is the trend alone; the model adds a Gaussian process to it")
    end
    return text
end

---The means at the points x, a column an output. With `variance = true`, also their variances; or with
---`interval = 0.95`, lower and upper bounds that hold a new run that often. `noise` puts the runs' noise in either, or
---leaves it out.
---@usage means, low, high = model:predict({ { 1.5, 4 } }, { interval = 0.95 })
---@param x surro.Rows
---@param options { variance: boolean?, interval: number?, noise: boolean?, output: surro.Column? }?
---@return surro.Matrix means
---@return surro.Matrix? variances or lower bounds
---@return surro.Matrix? upper bounds
function Model:predict(x, options)
    arguments.self(self, "model", "predict")
    local known = { "variance", "interval", "noise", "output" }
    options = arguments.options(options, known)
    arguments.types(options, known, { variance = "boolean", interval = "number", noise = "boolean" })
    if options.variance and options.interval then
        arguments.fail("ask for either 'variance' or 'interval'")
    end
    local noise = options.noise
    if noise == nil and options.interval then
        noise = true
    end
    return core.predict(self, options.output, matrix.new(x), options.interval or options.variance, noise)
end

---The derivatives of one output at the points x: a row a point and a column an input.
---@usage model:gradient { { 1.5, 4 } }
---@param x surro.Rows
---@param options { output: surro.Column? }?
---@return surro.Matrix
function Model:gradient(x, options)
    arguments.self(self, "model", "gradient")
    return core.gradient(self, arguments.options(options, { "output" }).output or 1, matrix.new(x))
end

---The covariance of the errors of one output: a row for each point of a, and a column for each of b,
---which is a again if it is left out. For a stochastic model, it is that of the trajectories.
---@usage model:covariance { { 1.5, 4 }, { 1.6, 4 } }
---@param a surro.Rows
---@param b surro.Rows?
---@param options { output: surro.Column? }?
---@return surro.Matrix
---@overload fun(self: surro.Model, a: surro.Rows, options: { output: surro.Column? }): surro.Matrix
function Model:covariance(a, b, options)
    arguments.self(self, "model", "covariance")
    if options == nil and type(b) == "table" and b[1] == nil then
        b, options = nil, b
    end
    options = arguments.options(options, { "output" })
    return core.covariance(self, options.output or 1, matrix.new(a), b ~= nil and matrix.new(b) or nil)
end

---Random paths of one output at the points x, a column each: `n` of them, 1 by default.
---For a stochastic model, they are trajectories of new seeds. With `prior = true`, those of a "blm" before any run.
---@usage model:sample({ { 1.5, 4 }, { 1.6, 4 } }, { n = 3 })
---@param x surro.Rows
---@param options { n: integer?, seed: integer?, output: surro.Column?, prior: boolean? }?
---@return surro.Matrix
function Model:sample(x, options)
    arguments.self(self, "model", "sample")
    options = arguments.options(options, { "n", "seed", "output", "prior" })
    arguments.types(options, { "prior" }, { prior = "boolean" })
    local output, n = options.output or 1, arguments.whole(options.n or 1, 1, "n")
    local seed = arguments.whole(options.seed or 0, 0, "seed")
    if not options.prior then
        return core.sample(self, output, matrix.new(x), n, seed)
    end
    local deviations = core.prior_variances(self, output) ^ 0.5
    local draws = random.new(seed):normal(n, #deviations):transpose()
    return terms.of_model(self, output):matrix(x):dot(deviations * draws)
end

---What the fit chose for one output: its `summary`, and facts such as `lengths` or `terms`.
---@usage surro.fit(X, y, "kriging"):describe().lengths
---@param options { output: surro.Column? }?
---@return table
function Model:describe(options)
    arguments.self(self, "model", "describe")
    return core.describe(self, arguments.options(options, { "output" }).output or 1)
end

---The Sobol' indices of one output: `first`, `total` and `second`, by position and by name.
---The options are a sensitivity spec, whose name may be left out, with `output` and `groups`; `order` adds the
---`interactions` of up to that many inputs.
---Their 95% intervals include the model's own error, unless `model_error` is false.
---For a stochastic model they are those of its mean, unless an output is named.
---@usage model:sobol().total.width
---@param options string|table|nil
---@return surro.Indices
function Model:sobol(options)
    arguments.self(self, "model", "sobol")
    return indices.sobol(stochastic.subject(self, options), options)
end

---The `mean`, `variance` and `sd` of one output under the inputs' laws, with `mean_interval` and `sd_interval`.
---Options are those of sobol.
---@usage model:moments().sd
---@param options string|table|nil
---@return surro.Moments
function Model:moments(options)
    arguments.self(self, "model", "moments")
    return indices.moments(stochastic.subject(self, options), options)
end

---Writes one self-contained page of HTML: a plain verdict, the plots, the ranking of models, the notes, and how
---to reproduce it. `source` is what the page calls the model's file.
---@usage model:report("report.html", { title = "Stress in the beam" })
---@param self surro.Model
---@param path string
---@param options { output: surro.Column|surro.Column[]|nil, title: string?, source: string? }?
function Model:report(path, options)
    require("surro.report")(self, path, options)
end

Model.loo = estimates.loo
Model.imse = estimates.imse
Model.derivative_bounds = screening.derivative_bounds
Model.advice = advice.of
Model.validate = validation.validate
Model.distribution = stochastic.distribution
Model.index_law = index_law.new
Model.quantiles = tails.quantiles
Model.probability = tails.probability

local meta = core.metatables["surro.model"]
model.FIELDS = { "inputs", "outputs", "x", "y", "failed", "spec", "notes", "warnings", "stochastic", "units" }
local FIELDS = {}
for _, name in ipairs(model.FIELDS) do
    FIELDS[name] = true
end

---@param self surro.Model
---@param key any
---@return any
function meta.__index(self, key)
    if not FIELDS[key] then
        return Model[key] or spelling.missed(self, key)
    elseif key == "warnings" then
        return warnings.of(self)
    elseif key == "units" then
        return core.about(self, key) or {}
    end
    local value = core.about(self, key)
    for i, code in ipairs(key == "notes" and core.about(self, "note_codes") or {}) do
        codes.tag(value[i], code)
    end
    return key == "inputs" and core.inputs(value) or value
end

meta.__tostring = summary.of_model

return model
