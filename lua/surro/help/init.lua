-- Help texts. Those of methods come from their declarations, and those of functions from the
-- comments above them in the source, so neither can fall behind.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local objects = require "surro.help.objects"
local plugins = require "surro.plugins"
local signatures = require "surro.help.signatures"
local tasks = require "surro.help.tasks"

local help = {}

local TEST_FUNCTIONS = getmetatable(require "surro.functions").NAMES
local ABOUT_TEST_FUNCTIONS = "surro.functions.NAME\n  A test function as { inputs, f }, with `mean`, `variance`, "
    .. "`first` and `total` where they are known:\n  " .. table.concat(TEST_FUNCTIONS, ", ")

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

---@param option table
---@return string meaning
---@return string values
---@return string? default
function help.of_option(option)
    local meaning, otherwise = option.help, option.default
    if not otherwise and meaning:find("; ") then -- "what it sets; what happens without it"
        meaning, otherwise = meaning:match("^(.*); (.-)$")
    end
    return meaning, option_values(option), otherwise
end

---@param method surro.Method
---@return string
function help.of_method(method)
    local lines = { ("%s (%s): %s"):format(method.name, method.kind, method.summary) }
    for _, option in ipairs(method.options) do
        local meaning, values, otherwise = help.of_option(option)
        local default = otherwise == "(required)" and "; required" or otherwise and "; default: " .. otherwise or ""
        lines[#lines + 1] = ("  %-15s %s%s%s"):format(option.name,
            meaning == "" and "" or meaning .. "\n" .. (" "):rep(18), values, default)
    end
    for _, spec in ipairs(method.examples) do
        lines[#lines + 1] = next(spec, (next(spec))) and "Example: " .. format.literal(spec) or nil
    end
    return table.concat(lines, "\n")
end

---Every public function, by the name that a user writes.
---@return table<string, function>
function help.functions()
    local found = {}
    local owners = { ["surro."] = require "surro", ["surro.plot."] = require "surro.plot",
        ["surro.json."] = require "surro.json" }
    for name, class in pairs(objects.classes()) do
        owners[name .. ":"] = class
    end
    for prefix, owner in pairs(owners) do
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
    local found = signatures.of(f)
    return ("%s(%s)"):format(name, table.concat(found.parameters, ", ")), found.prose
end

---@param name string
---@param f function
---@return string
local function of_function(name, f)
    local call, prose = signature(name, f)
    local options, examples = signatures.option_names(f), signatures.of(f).examples
    return call .. "\n  " .. table.concat(prose, "\n  ")
        .. (#options > 0 and "\n  Options: " .. table.concat(options, ", ") or "")
        .. (#examples > 0 and "\n  Example: " .. table.concat(examples, "\n           ") or "")
end

---A line for each function whose name starts so.
---@param prefix string
---@return string
local function listing(prefix)
    local functions, rows = help.functions(), {}
    for _, name in ipairs(format.sorted_keys(functions)) do
        local call, prose = signature(name, functions[name])
        local text = table.concat(prose, " ") .. " "
        rows[#rows + 1] = name:sub(1, #prefix) == prefix and { call, text:match("^(.-[^.])[.:;] ") or text } or nil
    end
    return format.table(rows, "l")
end

---@param words string[]
---@param width integer
---@return string[]
local function wrapped(words, width)
    local lines = { "" }
    for _, word in ipairs(words) do
        lines[#lines + 1] = #lines[#lines] + #word > width and "" or nil
        lines[#lines] = lines[#lines] .. word .. " "
    end
    return lines
end

---@param rows string[][]
---@param heading string
---@param lines string[]
local function add_rows(rows, heading, lines)
    for i, line in ipairs(lines) do
        rows[#rows + 1] = { i == 1 and heading or "", line }
    end
end

---@return string
local function overview()
    local steps, index, names_of = {}, {}, {}
    for _, task in ipairs(tasks) do
        add_rows(steps, task[1], { table.unpack(task, 2) })
    end
    for _, name in ipairs(format.sorted_keys(help.functions())) do
        local owner, short = name:match("^(.*[.:])(.*)$")
        names_of[owner] = names_of[owner] or {}
        table.insert(names_of[owner], short)
    end
    for _, owner in ipairs { "surro.", "surro.plot.", "model:", "matrix:" } do
        add_rows(index, owner, wrapped(names_of[owner], 84))
    end
    add_rows(index, "methods", wrapped(core.kinds(), 84))
    return format.table(steps, "l") .. "\n\n" .. format.table(index, "l") .. "\n\n"
        .. 'help "fit" explains a function, with an example that uses the variables above. help(model) explains an\n'
        .. 'object, help "kernel" lists the methods of a kind, help "pck" explains one, and help(surro) lists all.'
end

---@param value any
---@return string?
local function of_object(value)
    local kind = arguments.type(value)
    local signature_found = signatures.of(value)
    if objects.classes()[kind] then
        local method = kind == "model" and help.search(value.spec.method)[1]
        local fields = table.concat(objects.fields(value), ", ")
        return (method and method .. "\n\n" or "") .. listing(kind .. ":")
            .. (fields ~= "" and "\nFields: " .. fields or "")
    elseif value == require "surro.plot" or value == require "surro.json" then
        return listing(value == require "surro.json" and "surro.json." or "surro.plot.")
    elseif kind == "simulator" then
        return help.text("simulator")
    elseif signature_found and #signature_found.prose > 0 then
        return of_function("function", value)
    elseif kind == "table" and type(value.method or value[1]) == "string" then -- a spec, or indices
        return help.text(value.method or value[1])
    elseif kind == "table" and #objects.fields(value) > 0 then
        return "A table with the fields " .. table.concat(objects.fields(value), ", ")
    end
end

---Every text on a topic, and the names of all topics.
---@param topic any
---@return string[] texts
---@return string[] topics
function help.search(topic)
    local texts, topics, functions = {}, core.kinds(), help.functions()
    for _, kind in ipairs(topics) do
        texts[#texts + 1] = kind == topic and tostring(plugins.list(kind)) or nil
    end
    for _, name in ipairs { "plot", "json" } do
        topics[#topics + 1], texts[#texts + 1] = name, name == topic and listing("surro." .. name .. ".") or nil
    end
    for _, name in ipairs { "functions", table.unpack(TEST_FUNCTIONS) } do
        topics[#topics + 1], texts[#texts + 1] = name, name == topic and ABOUT_TEST_FUNCTIONS or nil
    end
    for _, method in ipairs(plugins.list()) do
        topics[#topics + 1] = method.name
        texts[#texts + 1] = method.name == topic and help.of_method(method) or nil
    end
    for _, name in ipairs(format.sorted_keys(functions)) do
        topics[#topics + 1] = name:match("[%w_]+$")
        if topic == name or topic == topics[#topics] or topic == functions[name] then
            texts[#texts + 1] = of_function(name, functions[name])
        end
    end
    texts[#texts + 1] = objects.classes()[topic] and listing(topic .. ":") or nil
    local seen, distinct = {}, {}
    for _, name in ipairs(topics) do
        distinct[#distinct + 1], seen[name] = not seen[name] and name or nil, true
    end
    return texts, distinct
end

---The help text on a method, a kind of method, a function or an object; without a topic, an overview.
---@usage surro.help("pck")
---@param topic any?
---@return string
function help.text(topic)
    if topic == nil or topic == "lua" then
        return overview()
    elseif topic == require "surro" then
        return listing("")
    end
    local texts, topics = help.search(topic)
    if #texts == 0 and type(topic) ~= "string" then
        return of_object(topic) or arguments.fail("there is no help on this %s", arguments.type(topic))
    elseif #texts == 0 then
        core.find_name("help topic", topic, topics)
    end
    return table.concat(texts, "\n\n")
end

return help
