-- Help texts. Those of methods come from their declarations, and those of functions from the
-- comments above them in the source, so neither can fall behind.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local plugins = require "surro.plugins"

local help = {}

---@param option table
---@return string
local function option_values(option)
    local range = option.range and option.range:gsub("|", " | ")
    if option.type == "one of" then
        return range
    elseif option.type:find("spec") then
        return (option.type:gsub("spec", option.range .. " spec"))
    end
    return option.type .. (range and " in " .. range or "")
end

---@param method surro.Method
---@return string
function help.of_method(method)
    local lines = { ("%s (%s): %s"):format(method.name, method.kind, method.summary) }
    for _, option in ipairs(method.options) do
        local meaning, otherwise = option.help, option.default
        if not otherwise and meaning:find("; ") then -- "what it sets; what happens without it"
            meaning, otherwise = meaning:match("^(.*); (.-)$")
        end
        local default = otherwise == "(required)" and "; required" or otherwise and "; default: " .. otherwise or ""
        lines[#lines + 1] = ("  %-15s %s%s%s"):format(option.name,
            meaning == "" and "" or meaning .. "\n" .. (" "):rep(18), option_values(option), default)
    end
    for _, spec in ipairs(method.examples) do
        lines[#lines + 1] = next(spec, (next(spec))) and "Example: " .. format.literal(spec) or nil
    end
    return table.concat(lines, "\n")
end

---The doc comment above a function of the library: its prose, and its parameters.
---@param f function
---@return string[] prose
---@return string[] parameters
local function doc_comment(f)
    local info = debug.getinfo(f, "S")
    local prose, parameters, number = {}, {}, 0
    for line in io.lines(info.source:sub(2)) do
        number = number + 1
        if number == info.linedefined then
            break
        elseif not line:find("^%-%-%-") then
            prose, parameters = {}, {}
        end
        local name, type = line:match("^%-%-%-@param (%S+) (.*)")
        local optional = name and (type:find("^%S*%?") or type:find("[})]%?") or type:find("|nil"))
        parameters[#parameters + 1] = name and name ~= "self" and (optional and "[" .. name .. "]" or name) or nil
        prose[#prose + 1] = line:match("^%-%-%-([^@].*)")
    end
    return prose, parameters
end

---Every public function, by the name that a user writes.
---@return table<string, function>
local function public_functions()
    local found = {}
    for prefix, owner in pairs {
        ["surro."] = require "surro",
        ["model:"] = require("surro.model").methods,
        ["matrix:"] = require("surro.matrix").methods,
        ["inputs:"] = require("surro.inputs").methods,
        ["triangulation:"] = require("surro.triangulation").methods,
    } do
        for name, f in pairs(owner) do
            local is_ours = type(f) == "function" and debug.getinfo(f, "S").source:find("^@.*surro/[%w_/]+%.lua$")
            found[prefix .. name] = is_ours and f or nil
        end
    end
    return found
end

---@param name string
---@param f function
---@return string call
---@return string[] prose
local function signature(name, f)
    local prose, parameters = doc_comment(f)
    return ("%s(%s)"):format(name, table.concat(parameters, ", ")), prose
end

---@return string
local function overview()
    local functions, rows = public_functions(), {}
    for i, name in ipairs(format.sorted_keys(functions)) do
        local call, prose = signature(name, functions[name])
        local text = table.concat(prose, " ") .. " "
        rows[i] = { call, text:match("^(.-[^.])[.:;] ") or text }
    end
    return format.table(rows, "l")
        .. "\n\nThere is help on each of these, on each method, and on the kinds of method:\n"
        .. table.concat(core.kinds(), ", ")
end

---Every text on a topic, and the names of all topics.
---@param topic any
---@return string[] texts
---@return string[] topics
function help.search(topic)
    local texts, topics, functions = {}, core.kinds(), public_functions()
    for _, kind in ipairs(topics) do
        texts[#texts + 1] = kind == topic and tostring(plugins.list(kind)) or nil
    end
    for _, method in ipairs(plugins.list()) do
        topics[#topics + 1] = method.name
        texts[#texts + 1] = method.name == topic and help.of_method(method) or nil
    end
    for _, name in ipairs(format.sorted_keys(functions)) do
        topics[#topics + 1] = name:match("[%w_]+$")
        if topic == name or topic == topics[#topics] or topic == functions[name] then
            local call, prose = signature(name, functions[name])
            texts[#texts + 1] = call .. "\n  " .. table.concat(prose, "\n  ")
        end
    end
    local seen, distinct = {}, {}
    for _, name in ipairs(topics) do
        distinct[#distinct + 1], seen[name] = not seen[name] and name or nil, true
    end
    return texts, distinct
end

---The help text on a method, a kind of method or a function; without a topic, an overview.
---@param topic string|function|nil
---@return string
function help.text(topic)
    if topic == nil or topic == "lua" then
        return overview()
    end
    local texts, topics = help.search(topic)
    if #texts == 0 and type(topic) ~= "string" then
        arguments.fail("there is no help on this %s", arguments.type(topic))
    elseif #texts == 0 then
        core.find_name("help topic", topic, topics)
    end
    return table.concat(texts, "\n\n")
end

return help
