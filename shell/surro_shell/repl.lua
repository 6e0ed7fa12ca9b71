-- The read-eval-print loop.
local core = require "surro.core"
local format = require "surro.format"
local surro = require "surro"
local terminal = require "surro_shell.terminal"

local SHOWN_ITEMS, SHOWN_DEPTH = 12, 2

-- What people type before they know that this is Lua; a variable of that name comes first.
local WORDS = {
    help = "help == surro.help and help() or help",
    exit = "exit == nil and os.exit(true, true) or exit",
    quit = "quit == nil and os.exit(true, true) or quit",
}

---@param value any
---@param depth integer
---@return string
local function show(value, depth)
    local meta = getmetatable(value)
    if type(value) == "string" then
        return depth == 0 and value or ("%q"):format(value)
    elseif type(value) ~= "table" or (type(meta) == "table" and meta.__tostring) then
        return depth > 0 and type(meta) == "string" and "<" .. meta .. ">" or tostring(value)
    elseif depth == SHOWN_DEPTH then
        return "{...}"
    end
    local items = {}
    for i = 1, rawlen(value) do
        items[i] = i <= SHOWN_ITEMS and show(value[i], depth + 1) or ""
    end
    for _, key in ipairs(format.sorted_keys(value)) do
        items[#items + 1] = key .. " = " .. show(value[key], depth + 1)
    end
    return #items == 0 and "{}" or "{ " .. format.list(items, SHOWN_ITEMS) .. " }"
end

---@param ... any
local function print_results(...)
    local texts = {}
    for i = 1, select("#", ...) do
        texts[i] = show(select(i, ...), 0)
    end
    if #texts > 0 then
        _G._ = ...
        print(table.concat(texts, table.concat(texts):find("\n") and "\n" or "\t"))
    end
end

---As an expression if it is one, else as statements.
---@param source string
---@return function? chunk
---@return string? problem
---@return boolean? unfinished
local function compile(source)
    local expression, as_expression = load("return " .. source, "=stdin", "t")
    if expression then
        return expression
    end
    local chunk, problem = load(source, "=stdin", "t")
    return chunk, problem, not chunk and (problem:find("<eof>$") or as_expression:find("<eof>$")) ~= nil
end

---Reads lines until they make a chunk. Returns nothing at the end of the input.
---@param read_line fun(prompt: string): string|false|nil
---@return function? chunk
---@return string? problem
local function read_chunk(read_line)
    local source, chunk, problem, unfinished
    repeat
        local line = read_line(source and "  ...> " or "surro> ")
        if line == nil then
            return nil, problem
        elseif not line then -- Ctrl-C drops what was typed
            print()
        end
        line = not source and WORDS[line] or line
        source = line and (source and source .. "\n" .. line or line) or nil
        chunk, problem, unfinished = compile(source or "")
    until not unfinished
    return chunk, problem
end

---@return integer status 1 if piped input had an error
return function()
    local interactive, status = terminal.is_interactive(), 0
    local read_line = interactive and terminal.read_line or function() return io.stdin:read() end
    _G.help = surro.help
    if interactive then
        print(("surro %s. help() lists the functions; Ctrl-D leaves."):format(surro.version))
    end
    while true do
        local chunk, problem = read_chunk(read_line)
        if not chunk and not problem then
            io.stdout:write(interactive and "\n" or "")
            return status
        end
        local done = false
        if chunk then
            done, problem = terminal.call(core.context(), function() print_results(chunk()) end)
        end
        io.stdout:flush()
        terminal.pass_on_signal(false)
        if not done then
            io.stderr:write("error: ", (tostring(problem):gsub("^stdin:1: ", "")), "\n")
            status = interactive and 0 or 1
        end
    end
end
