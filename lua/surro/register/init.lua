-- Methods written in Lua.
local adapters = require "surro.register.adapters"
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"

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

local register = {}

---@type string? the plugin file that is being loaded
local loading

-- By the count of registrations so far.
local registrations, registered_at, made_at = 0, {}, setmetatable({}, { __mode = "k" })

---Adds a method written in Lua, which then works wherever its kind is taken. The definition is a
---function, or a table with that function under its name below, and `summary`, `options` and `examples`:
---  basis     evaluate(k, x, u, law, options): function k >= 1 at x, whose probability is u
---  kernel    correlate(a, b, lengths, options): the correlation of two points; also `is_product`
---  trend     columns(x, options): an array of the regressors at a point
---  selector  select(columns, y, terms, options): the positions of columns, best first [, how many to keep]
---  design    generate(n, d, { random, existing, inputs, model }, options): rows in the unit cube
---  metric    compare(truth, other, options): a number, from two arrays; also `unpaired`
---`options` maps each name to a default, or to a table with the fields default, type, range, help and required.
---A method in Lua is replaced by a later one of the same name.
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
    local adapter = adapters[kind]
    local fields = { adapter.slot, "summary", "options", "examples", adapter.trait }
    definition = type(definition) == "function" and { [adapter.slot] = definition }
        or arguments.options(arguments.expect(definition, "table", "a definition that is not a function"), fields)
    arguments.types(definition, fields, { summary = "string", options = "table", examples = "table" })
    local f, options = arguments.expect(definition[adapter.slot], "function", "'" .. adapter.slot .. "'"), {}
    if definition.options and definition.options[1] ~= nil then
        arguments.fail("'options' maps names to defaults, as in { power = 1 }")
    end
    for i, option in ipairs(format.sorted_keys(definition.options or {})) do
        options[i] = declaration(option, definition.options[option])
    end
    local check_trait = adapter.trait and definition[adapter.trait] and adapter.check_trait
    core.register({
        kind = kind, name = name, summary = definition.summary or "written in Lua", options = options,
        examples = definition.examples and #definition.examples > 0 and core.to_json(definition.examples) or nil,
        origin = loading or origin_of(f), has_trait = adapter.trait and definition[adapter.trait] and true or nil,
    }, function(...)
        if check_trait then
            check_trait(f, ...)
        end
        return adapter.call(f, ...)
    end)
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
