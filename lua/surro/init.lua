-- The public interface of surro. Every other module under surro/ is private.
local codes = require "surro.codes"
local core = require "surro.core"
local notes = require "surro.notes"
local spelling = require "surro.spelling"

core.start(debug.getinfo(1, "S").source:match("^(.*)/init%.lua$"), notes.give, codes.tag)

-- Each name's module, and its field there. They are loaded when first used, so that surro starts fast.
local SOURCES = {
    inputs = { "inputs", "new" },
    design = { "designs", "design" },
    extend = { "designs", "extend" },
    design_measure = { "design_measure" },
    evaluate = { "evaluate" },
    simulator = { "simulator", "new" },
    enrich = { "enrich" },
    fit = { "model", "fit" },
    load = { "model", "load" },
    metric = { "metric" },
    matrix = { "matrix", "new" },
    read = { "matrix", "read" },
    random = { "random", "new" },
    json = { "json" },
    basis = { "parts", "basis" },
    kernel = { "parts", "kernel" },
    trend = { "parts", "trend" },
    select = { "parts", "select" },
    terms = { "terms", "new" },
    triangulate = { "triangulation", "new" },
    functions = { "functions" },
    study = { "study" },
    compare = { "compare" },
    elementary_effects = { "screening", "elementary_effects" },
    plot = { "plot" },
    register = { "register", "method" },
    plugins = { "plugins", "list" },
    load_plugin = { "plugins", "load" },
    help = { "help", "text" },
}

local meta = {}

---@param surro table
---@param name any
---@return any
function meta.__index(surro, name)
    local source = SOURCES[name]
    if source then
        local module = require("surro." .. source[1])
        surro[name] = source[2] and module[source[2]] or module
    end
    return rawget(surro, name) or spelling.missed(surro, name)
end

---@param surro table
---@return function, table
function meta.__pairs(surro)
    for name in pairs(SOURCES) do
        surro[name] = surro[name] -- loads it
    end
    return next, surro
end

local surro = setmetatable({ version = core.version, code = codes.of, on_note = notes.on_note }, meta)
package.loaded.surro = surro -- a plugin may require it
require "surro.inputs" -- these give the binding's objects their methods
require "surro.matrix.arithmetic"
require "surro.matrix.frame"
require "surro.matrix.statistics"
require("surro.plugins").load_scripts()
return surro
