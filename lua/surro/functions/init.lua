-- Test functions, each { inputs, f } with its exact mean, variance and indices where they are known.
-- Each is a module beside this one, loaded when it is first asked for.

---@class surro.TestFunction
---@field inputs surro.Inputs
---@field f fun(x: number[]): number
---@field mean number?
---@field variance number?
---@field first number[]?
---@field total number[]?

local NAMES = { "borehole", "front", "ishigami", "morris", "ohagan", "rastrigin", "rosenbrock", "sobol8", "sobol20" }

local meta = { NAMES = NAMES }

---@param functions table<string, surro.TestFunction>
---@param key any
---@return surro.TestFunction?
function meta.__index(functions, key)
    for _, name in ipairs(NAMES) do
        if name == key then
            local family, size = name:match("^(%a+)(%d*)$")
            local module = require("surro.functions." .. family)
            functions[name] = size == "" and module or module(tonumber(size))
        end
    end
    return rawget(functions, key)
end

---@param functions table<string, surro.TestFunction>
---@return function, table
function meta.__pairs(functions)
    for _, name in ipairs(NAMES) do
        functions[name] = functions[name] -- loads it
    end
    return next, functions
end

return setmetatable({}, meta)
