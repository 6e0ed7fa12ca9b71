-- What a function takes and does, from the comment above it in its source.
local files = require "surro.files"

local signatures = {}

---@class help.Signature
---@field prose string[]
---@field examples string[] lines of Lua
---@field parameters string[] in brackets if optional
---@field options string? the type of the parameter of that name

---@param f any
---@return help.Signature? nil if it is not a function from a file
function signatures.of(f)
    local info = type(f) == "function" and debug.getinfo(f, "S")
    local source = info and info.source:find("^@") and files.try_read(info.source:sub(2))
    local found, number = { prose = {}, parameters = {}, examples = {} }, 0
    for line in (source or ""):gmatch("([^\n]*)\n?") do
        number = number + 1
        if not source or number == info.linedefined then
            break
        elseif not line:find("^%-%-%-") then
            found = { prose = {}, parameters = {}, examples = {} }
        end
        local name, type = line:match("^%-%-%-@param (%S+) (.*)")
        if name and name ~= "self" then
            local is_optional = type:find("^%S*%?") or type:find("[})]%?") or type:find("|nil")
            table.insert(found.parameters, is_optional and "[" .. name .. "]" or name)
            found.options = name == "options" and type or found.options
        end
        found.examples[#found.examples + 1] = line:match("^%-%-%-@usage (.*)")
        found.prose[#found.prose + 1] = line:match("^%-%-%-([^@].*)")
    end
    return source and found or nil
end

---The names in the table of options that a function takes. They stand in its annotation, unless they are
---too many for that.
---@param f any
---@return string[]
function signatures.option_names(f)
    local surro, model = require "surro", require("surro.model").methods
    local listed = {
        [surro.enrich] = require("surro.enrich.plan").OPTIONS,
        [surro.simulator] = require("surro.simulator.plan").OPTIONS,
        [surro.read] = require("surro.matrix").READ_OPTIONS,
        [surro.study] = require("surro.study.planning").OPTIONS,
        [model.sobol] = { "output", "groups", "n", "seed", "model_error" },
        [model.moments] = { "output", "n", "seed", "model_error" },
    }
    local names, signature = {}, signatures.of(f)
    for name in (signature and signature.options or ""):gmatch("[{,] ([%a_]+):") do
        names[#names + 1] = name
    end
    local common = signature and (signature.options or ""):find("plot.Options", 1, true)
        and require("surro.plot.options").NAMES or {}
    return listed[f] or table.move(common, 1, #common, #names + 1, names)
end

return signatures
