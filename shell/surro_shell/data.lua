-- Lua that is read as data: input files and specs. It can compute, but reaches no file or process.
local arguments = require "surro.arguments"
local core = require "surro.core"
local surro = require "surro"
local usage = require "surro_shell.usage"

local data = {}

local MOST_STEPS, MOST_BYTES = 1e8, 1 << 26

---@return table
local function environment()
    local names = { ipairs = ipairs, pairs = pairs, tonumber = tonumber, tostring = tostring }
    for _, library in ipairs { "math", "string", "table" } do
        names[library] = setmetatable({}, { __index = _G[library] })
    end
    return setmetatable(names, {
        __index = function(_, name)
            error(("'%s' is not defined: this is read as data, and a word needs quotes"):format(name), 2)
        end,
    })
end

---@param source string
---@param name string
---@return any
local function evaluate(source, name)
    local chunk, problem = load(source, name, "t", environment())
    if not chunk then
        error(problem, 0)
    end
    local thread = coroutine.create(chunk)
    debug.sethook(thread, function() error("it does not end, and it should be data", 2) end, "", MOST_STEPS)
    local done, result = coroutine.resume(thread)
    if not done then
        error(result, 0)
    end
    return result
end

---Calls f; its error gets the name of a file in front.
---@param path string
---@param f function
---@param ... any
---@return any ...
function data.about(path, f, ...)
    local results = table.pack(pcall(f, ...))
    if not results[1] then
        error(data.name(path) .. ": " .. tostring(results[2]), 0)
    end
    return table.unpack(results, 2, results.n)
end

---@param path string
---@return string
function data.name(path)
    return path == "-" and "standard input" or path
end

---@param path string
---@return string
local function read_source(path)
    local file, problem = io.stdin, nil
    if path ~= "-" then
        file, problem = io.open(path, "rb")
    end
    local source
    if file then
        source, problem = file:read(MOST_BYTES)
        problem = problem and path .. ": " .. problem
        file:close()
    end
    if problem then
        error("cannot read " .. problem, 0)
    end
    return ((source or ""):gsub("^\239\187\191", ""))
end

---@param path string a file that returns what surro.inputs takes
---@return surro.Inputs
function data.inputs(path)
    local specs = evaluate(read_source(path), "@" .. data.name(path))
    if type(specs) ~= "table" then
        error(data.name(path) .. ': it must return the inputs: return { { "uniform", min = 0, max = 1 } }', 0)
    end
    return data.about(path, surro.inputs, specs)
end

---The spec of --method, checked, with the options in `extra` added.
---@param kind string
---@param text string a name, or a Lua table
---@param extra table?
---@param flag string? if it is another
---@return table
function data.spec(kind, text, extra, flag)
    local value = text:match("^%s*([%w_.-]+)%s*$")
        or usage.check(evaluate, "return " .. text, "=" .. (flag or "--method"))
    local spec = arguments.spec(value)
    for name, option in pairs(extra or {}) do
        spec[name] = option
    end
    usage.check(core.resolve, kind, spec)
    return spec
end

return data
