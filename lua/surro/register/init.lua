-- Methods written in Lua.
local adapters = require "surro.register.adapters"
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"

local CALLS_A_CHECK = 8
local TYPES = { "boolean", "integer", "number", "numbers", "choice", "text", "tunable" }

---@param given table
---@return string
local function type_of(given)
    local default = given.default
    return type(default) == "boolean" and "boolean" or type(default) == "table" and "numbers"
        or type(default) == "string" and (given.range and "choice" or "text") or "number"
end

---An option as the core declares them.
---@param name string
---@param given any a default, or { default, type, range, help, required }
---@return table
local function declaration(name, given)
    local fields = { "default", "type", "range", "help", "required" }
    if type(given) == "table" and type(given[2]) == "string" then
        arguments.fail("the fields of option '%s' go by name, as in { default = 1, help = \"...\" }", name)
    end
    given = arguments.options(type(given) == "table" and given[1] == nil and given or { default = given }, fields)
    arguments.types(given, fields, { type = "string", range = "string", help = "string", required = "boolean" })
    local default = given.default
    if default ~= nil and type(default) ~= "string" then
        default = core.to_json(default)
    end
    return { name = name, type = TYPES[core.find_name("option type", given.type or type_of(given), TYPES)],
        default = given.required and "(required)" or default, range = given.range, help = given.help or "" }
end

---@param f function
---@return string
local function origin_of(f)
    local info = debug.getinfo(f, "S")
    return info.source:find("^@") and core.absolute_path(info.source:sub(2)) or "Lua code"
end

---The definition as a table that has all that it must, and no more.
---@param adapter register.Adapter
---@param given function|table
---@return table
local function checked_definition(adapter, given)
    local fields = { adapter.slot, "summary", "options", "examples" }
    local types = { summary = "string", options = "table", examples = "table", matrix = "function" }
    for _, name in ipairs(adapter.whole and { "matrix" } or format.sorted_keys(adapter.others or {})) do
        fields[#fields + 1] = name
    end
    fields[#fields + 1] = adapter.trait
    local definition = arguments.spec(type(given) == "function" and { [adapter.slot] = given }
        or arguments.options(arguments.expect(given, "table", "a definition that is not a function"), fields))
    arguments.types(definition, fields, types)
    if definition.matrix and definition[adapter.slot] then
        arguments.fail("give either '%s' or 'matrix'", adapter.slot)
    elseif definition.options and definition.options[1] ~= nil then
        arguments.fail("'options' maps names to defaults, as in { power = 1 }")
    end
    arguments.expect(definition.matrix or definition[adapter.slot], "function", "'" .. adapter.slot .. "'")
    for name, is_needed in pairs(adapter.others or {}) do
        if is_needed or definition[name] ~= nil then
            arguments.expect(definition[name], "function", "'" .. name .. "'")
        end
    end
    return definition
end

---The function that the library's slots call.
---@param kind string
---@param definition table
---@return function
local function bind(kind, definition)
    local adapter = adapters[kind]
    if adapter.others then
        return require("surro.register." .. kind)(definition)
    end
    local f, call = definition.matrix or definition[adapter.slot], definition.matrix and adapter.whole or adapter.call
    if not (adapter.check_trait and definition[adapter.trait]) then
        return function(...) return call(f, ...) end
    end
    local checked, unchecked = nil, 0
    return function(options, a, b, lengths)
        local key = #lengths > 1 and format.literal(options)
        unchecked = unchecked + (key and 1 or 0)
        if key and (key ~= checked or unchecked >= CALLS_A_CHECK) then
            adapter.check_trait(call, f, options, a, b, lengths)
            checked, unchecked = key, 0
        end
        return call(f, options, a, b, lengths)
    end
end

local register = {}

---@type string? the plugin file that is being loaded
local loading

-- By the count of registrations so far.
local registrations, registered_at, made_at = 0, {}, setmetatable({}, { __mode = "k" })

---Adds a method written in Lua, which then works wherever its kind is taken. The definition is a
---function, or a table with that function under its name below, and `summary`, `options` and `examples`:
---  distribution  quantile(p, options); also cdf(x, options) and pdf(x, options), which else follow from it
---  basis     evaluate(k, x, u, law, options): function k >= 1 at x, whose probability is u
---            or matrix(x, degree, u, law, options): the functions 0 to degree at a column of x
---  kernel    correlate(a, b, lengths, options): the correlation of two points; also `is_product`
---            or matrix(A, B, lengths, options): those of all pairs, which is many times faster
---  trend     columns(x, options): an array of the regressors at a point; or matrix(X, options)
---  selector  select(columns, y, terms, options): the positions of columns, best first [, how many to keep]
---  design    generate(n, d, { random, existing, inputs, model }, options): rows in the unit cube
---  metric    compare(truth, other, options): a number, from two arrays; also `unpaired`
---  model     fit(X, y, inputs, options): a state; and predict(state, X, options): a column of means, and with
---            `has_variances` one of variances
---`options` maps each name to a default, or to a table with the fields default, type, range, help and required.
---A method in Lua is replaced by a later one of the same name.
---@usage surro.register("distribution", "logistic", function(p) return math.log(p / (1 - p)) end)
---@param kind string
---@param name string
---@param definition function|table
function register.method(kind, name, definition)
    local kinds = format.sorted_keys(adapters)
    if not adapters[arguments.expect(kind, "string", "the kind")] then
        core.find_name("kind", kind, core.kinds())
        arguments.fail("a %s is written in C: see surro new-plugin; in Lua there are %s", kind, format.list(kinds))
    elseif not arguments.expect(name, "string", "the name"):find("^[%a][%w_-]*$") then
        arguments.fail("a method's name is a letter, then letters, digits, _ or -; '%s' is not", name)
    end
    local adapter, options = adapters[kind], {}
    definition = checked_definition(adapter, definition)
    for i, option in ipairs(format.sorted_keys(definition.options or {})) do
        options[i] = declaration(option, definition.options[option])
    end
    core.register({
        kind = kind, name = name, summary = definition.summary or "written in Lua", options = options,
        examples = definition.examples and #definition.examples > 0 and core.to_json(definition.examples) or nil,
        origin = loading or origin_of(definition.matrix or definition[adapter.slot]),
        has_trait = adapter.trait and definition[adapter.trait] and true or nil,
    }, bind(kind, definition))
    registrations = registrations + 1
    registered_at[name] = registrations
end

---Notes when a model was made.
---@param model surro.Model
---@param source surro.Model? whose methods it keeps
---@return surro.Model
function register.stamp(model, source)
    made_at[model] = made_at[source] or registrations
    return model
end

---Refitting finds methods by name, so it would measure another model than this one.
---@param model surro.Model
function register.require_same_methods(model)
    if (made_at[model] or registrations) == registrations then
        return
    end
    for name in (format.literal(model.spec) .. format.literal(core.about(model, "inputs"))):gmatch('{ "([%w_-]+)"') do
        if (registered_at[name] or 0) > made_at[model] then
            arguments.fail("'%s' was registered again since this model was fitted; fit it anew", name)
        end
    end
end

---Runs a script that registers methods. It has `surro` even where that is no global.
---@param path string
---@param surro table
function register.file(path, surro)
    local chunk, problem = loadfile(path, "t", setmetatable({ surro = surro }, { __index = _G }))
    local before = loading
    local _ <close> = setmetatable({}, { __close = function() loading = before end })
    loading = core.absolute_path(path);
    (chunk or arguments.fail("plugin %s: %s", path, problem))()
end

return register
