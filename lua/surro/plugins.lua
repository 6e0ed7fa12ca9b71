-- The methods that are loaded.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local notes = require "surro.notes"

---@class surro.Method
---@field kind string
---@field name string
---@field summary string
---@field file string
---@field options { name: string, type: string, default: string?, range: string?, help: string }[]
---@field examples table[] specs that work

local plugins = {}

local Listing = {}

---@param methods surro.Method[]
---@return string
function Listing.__tostring(methods)
    local rows = {}
    for i, method in ipairs(methods) do
        rows[i] = { method.kind, method.name, method.summary }
    end
    return format.table(rows, "l")
end

---@param method table
---@return table[]
local function example_specs(method)
    local parsed, specs = pcall(core.from_json, method.examples or "[{}]")
    if not parsed or type(specs) ~= "table" then
        return { { method.name } }
    end
    for i, options in ipairs(specs) do
        specs[i] = type(options) == "table" and options or {}
        specs[i][1] = method.name
    end
    return specs
end

---The methods of one kind, or of all: each with its kind, name, summary, options and file.
---@usage surro.plugins("kernel")
---@param kind string?
---@return surro.Method[]
function plugins.list(kind)
    local kinds, rank, methods = core.kinds(), {}, {}
    if kind ~= nil then
        core.find_name("kind", arguments.expect(kind, "string", "the kind"), kinds)
    end
    for i, name in ipairs(kinds) do
        rank[name] = i
    end
    for _, method in ipairs(core.methods()) do
        method.examples = example_specs(method)
        methods[#methods + 1] = (kind == nil or method.kind == kind) and method or nil
    end
    table.sort(methods, function(a, b)
        return rank[a.kind] < rank[b.kind] or (a.kind == b.kind and a.name < b.name)
    end)
    return setmetatable(methods, Listing)
end

---@param kind string?
---@return string[]
function plugins.names(kind)
    local names = {}
    for i, method in ipairs(plugins.list(kind)) do
        names[i] = method.name
    end
    return names
end

---@param path string
---@return surro.Method[]
function plugins.methods_in(path)
    local methods, file = {}, core.absolute_path(path)
    for _, method in ipairs(plugins.list()) do
        methods[#methods + 1] = method.file == file and method or nil
    end
    return methods
end

---Loads a plugin, whose methods then work wherever their kind is taken. It is a shared library, or a
---script that ends in .lua and calls surro.register.
---@usage io.open("mine.lua", "w"):write('surro.register("metric", "zero", function() return 0 end)'):close()
---@usage surro.load_plugin("mine.lua")
---@param path string
function plugins.load(path)
    if arguments.expect(path, "string", "the path"):find("%.lua$") then
        require("surro.register").file(path, require "surro")
    elseif #plugins.methods_in(path) > 0 then
        notes.give("plugin_loaded",
            ("%s is loaded already; if it has been built again, that counts from surro's next start"):format(
            path))
    else
        core.load_plugin(path)
    end
end

---Loads the scripts that SURRO_PLUGIN_PATH names; the core has loaded the rest.
function plugins.load_scripts()
    for path in (os.getenv("SURRO_PLUGIN_PATH") or ""):gmatch("[^:]+") do
        if path:find("%.lua$") then
            xpcall(plugins.load, function(problem) notes.give("plugin_failed", tostring(problem)) end, path)
        end
    end
end

return plugins
