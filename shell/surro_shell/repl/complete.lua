-- Tab completion: of globals, fields and methods, and in specs, of methods and their options.
local arguments = require "surro.arguments"
local context = require "surro_shell.repl.context"
local core = require "surro.core"
local format = require "surro.format"
local help = require "surro.help"
local objects = require "surro.help.objects"
local plugins = require "surro.plugins"
local signatures = require "surro.help.signatures"

local KEYWORDS = { "and", "break", "else", "elseif", "end", "false", "for", "function", "local", "nil", "not",
    "repeat", "return", "then", "true", "until", "while" }

-- The kind of spec that a function takes in each place, and that a field of its options does.
local KINDS_BY_CALL = {
    fit = { [3] = "model", [4] = "distribution" },
    design = { "distribution", "design" },
    extend = { "distribution", [3] = "design" },
    inputs = { "distribution" },
    metric = { "metric" },
    compare = { "model", [4] = "distribution" },
    basis = { "basis", "distribution" },
    kernel = { "kernel" },
    trend = { "trend", [4] = "distribution" },
    terms = { "distribution" },
    sobol = { "sensitivity" },
    moments = { "sensitivity" },
}
local KIND_BY_KEY = { model = "model", methods = "model", design = "design", designs = "design", extend = "design",
    inputs = "distribution", metric = "metric", metrics = "metric", runner = "runner", basis = "basis" }
local TAKES_PATH = { read = true, write = true, load = true, save = true, export = true, report = true,
    load_plugin = true, dofile = true }
local MOST_LISTED = 120

---What a chain of names stands for. Nothing is called.
---@param path string
---@return any
local function value_at(path)
    local value = _G
    for name in path:gmatch("[^.:]+") do
        value = (type(value) == "table" or type(value) == "userdata" or type(value) == "string") and value[name] or nil
    end
    return value
end

---@param frame repl.Frame
---@return string? name of the innermost function whose arguments the cursor is in
local function call_around(frame)
    while frame and not frame.callee do
        frame = frame.outer
    end
    return frame and frame.callee:match("[%w_]*$")
end

---The columns of the matrices, models and inputs that a statement names.
---@param text string
---@return string[]
local function columns_in(text)
    local columns = {}
    for path in text:gmatch("[%a_][%w_.]*") do
        local value = value_at(path)
        local kind = arguments.type(value)
        for _, names in ipairs(kind == "model" and { value.inputs.names, value.outputs }
            or { (kind == "matrix" or kind == "inputs") and value.names or nil }) do
            table.move(names, 1, #names, #columns + 1, columns)
        end
    end
    return columns
end

---@param frame repl.Frame
---@return table[] options of every method that the table may name
local function options_in(frame)
    local options = {}
    for _, method in ipairs(frame.bracket == "{" and frame.method and plugins.list() or {}) do
        if method.name == frame.method then
            table.move(method.options, 1, #method.options, #options + 1, options)
        end
    end
    return options
end

---The kind of spec that belongs at the cursor, or the words that do.
---@param frame repl.Frame
---@return string? kind
---@return string? words with bars between them
local function expected_in(frame)
    for _, option in ipairs(options_in(frame)) do
        if option.name == frame.key then
            return option.type:find("spec") and option.range or nil, option.range or ""
        end
    end
    if frame.key and frame.key ~= "method" then
        return KIND_BY_KEY[frame.key], not KIND_BY_KEY[frame.key] and "" or nil
    elseif frame.callee or not frame.outer then
        return (KINDS_BY_CALL[call_around(frame)] or {})[frame.bracket == "(" and frame.position or 1]
    end
    return expected_in(frame.outer)
end

---@param typed string
---@return string[]
local function paths(typed)
    local folder, found = typed:match("^.*/") or "", {}
    for _, name in ipairs(core.list_folder(folder .. ".") or {}) do
        found[#found + 1] = not name:find("^%.") and folder .. name
            .. (core.file_type(folder .. name) == "folder" and "/" or "") or nil
    end
    return found
end

---@param frame repl.Frame
---@param typed string
---@param text string the whole statement
---@return string[]
local function strings(frame, typed, text)
    local call, kind, choices = call_around(frame), expected_in(frame)
    kind = frame.callee == "surro.select" and frame.position == 1 and "selector" or kind
    local columns = not kind and (choices or "") == "" and columns_in(text) or {}
    if frame.bracket == "(" and TAKES_PATH[call] then
        return paths(typed)
    elseif call == "help" then
        return select(2, help.search())
    elseif call == "plugins" or call == "register" and frame.position == 1 then
        return core.kinds()
    elseif #columns > 0 then
        return columns
    elseif kind or not choices then
        return plugins.names(kind)
    end
    local words = {}
    for word in choices:gmatch("[^|]+") do
        words[#words + 1] = word:find("^%a") and word or nil
    end
    return words
end

---The options of the spec that the cursor is in, or else of the function that the table is for.
---@param frame repl.Frame
---@return string[]
local function option_names(frame)
    local names, callee = {}, frame.callee or frame.outer.bracket == "(" and frame.outer.callee
    for i, option in ipairs(options_in(frame)) do
        names[i] = option.name .. " = "
    end
    for _, name in ipairs(callee and signatures.option_names(value_at(callee)) or {}) do
        names[#names + 1] = name .. " = "
    end
    return names
end

---@param frame repl.Frame
---@param word string
---@param text string the whole statement
---@return string[] offers
---@return string typed the part of the word that they complete
local function names(frame, word, text)
    local path, separator, typed = word:match("^(.*)([.:])([%w_]*)$")
    if path and not path:find("%.$") then -- two dots join strings
        local owner = path:match("[^.].*"):match("^.*%.%.(.*)") or path:match("[^.].*")
        if separator == "." and owner:find("^[%w_]+$") and text:find("function%s*%(%s*" .. owner .. "%s*[,)]") then
            return columns_in(text), typed -- of a row
        end
        return (separator == ":" and objects.methods or objects.fields)(value_at(owner)), typed
    end
    typed = typed or word
    for _, option in ipairs(frame.bracket == "{" and frame.is_fresh and option_names(frame) or {}) do
        if option:sub(1, #typed) == typed then
            return option_names(frame), typed
        end
    end
    local globals = objects.fields(_G)
    return table.move(KEYWORDS, 1, typed ~= "" and #KEYWORDS or 0, #globals + 1, globals), typed
end

---@param words string[]
---@param width integer
---@return string
local function in_columns(words, width)
    local longest, rows, count = 1, {}, math.min(#words, MOST_LISTED)
    for i = 1, count do
        words[i] = words[i]:gsub(" = $", ""):gsub("^.*/(.)", "%1")
        longest = math.max(longest, #words[i])
    end
    local height = math.ceil(count / math.max(width // (longest + 2), 1))
    for i = 1, count do
        local row = (i - 1) % height + 1
        rows[row] = rows[row] or {}
        table.insert(rows[row], words[i])
    end
    return format.table(rows, "l") .. (count < #words and ("\nand %d more"):format(#words - count) or "")
end

---@param text string all that was typed of the statement, up to the cursor
---@param width integer of the terminal
---@return string? insertion
---@return string? listing if there are several ways to go on
return function(text, width)
    if text:find("^%s*$") or text:find("\n%s*$") then
        return "    "
    end
    local frame, typed, is_string = context(text)
    local offers, matches = {}, {}
    if frame and is_string then
        offers = strings(frame, typed, text)
    elseif frame and not typed:find("^[%d.:]") then
        offers, typed = names(frame, typed, text)
    end
    for _, offer in ipairs(offers) do
        matches[offer] = offer:sub(1, #typed) == typed or nil
    end
    matches = format.sorted_keys(matches)
    local common = matches[1] or typed
    while #matches > 1 and (matches[#matches]:sub(1, #common) ~= common or not utf8.len(common)) and common ~= "" do
        common = common:sub(1, -2)
    end
    if #matches == 1 and is_string and not common:find("/$") then
        common = common .. text:sub(-#typed - 1, -#typed - 1)
    end
    return common:sub(#typed + 1), #matches > 1 and #common <= #typed and in_columns(matches, width) or nil
end
