-- Suggestions for misspelt members. A lookup that misses must give nil, so that `if surro.name then` works. So the
-- miss is only remembered, for the error that may follow.
local core = require "surro.core"

local spelling = {}

---@type any, any
local last_owner, last_key

---@param owner any
---@param key any
---@return nil
function spelling.missed(owner, key)
    last_owner, last_key = owner, key
end

---An __index for objects with these methods.
---@param methods table<string, function>
---@return fun(object: any, key: any): function?
function spelling.index(methods)
    return function(object, key) return methods[key] or spelling.missed(object, key) end
end

---@param owner any
---@param key string
---@return string?
local function closest(owner, key)
    local objects, names, seen = require "surro.help.objects", {}, {}
    for _, list in ipairs { objects.methods(owner), objects.fields(owner) } do
        for _, name in ipairs(list) do
            names[#names + 1], seen[name] = not seen[name] and name or nil, true
        end
    end
    local _, problem = pcall(core.find_name, "name", key, names)
    return tostring(problem):match("did you mean.*")
end

---The message of an error, with a suggestion if it came of a nil that a misspelt name gave.
---@param message string
---@return string
function spelling.explain(message)
    local owner, key = last_owner, last_key
    local sort, named = message:match("a nil value %((%a+) '(.*)'%)$")
    last_owner, last_key = nil, nil
    if sort == "global" then
        local surro = require "surro"
        local hint = surro[named] ~= nil and ("did you mean 'surro.%s'?"):format(named) or closest(_G, named)
        return hint and message .. "; " .. hint or message
    elseif type(key) ~= "string" or (named and named ~= key) or not (named or message:find("%f[%w]nil%f[%W]")) then
        return message
    end
    local is_math = getmetatable(owner) == "surro.matrix" and sort == "method" and type(math[key]) == "function"
    local hint = is_math and ("did you mean :map(math.%s)?"):format(key) or closest(owner, key)
    if named then
        return ("%s; %s"):format(message, hint or "help(x) lists what x has")
    end
    return hint and ("%s; there is no '%s': %s"):format(message, key, hint) or message
end

return spelling
