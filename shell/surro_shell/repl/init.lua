-- The read-eval-print loop.
local complete = require "surro_shell.repl.complete"
local core = require "surro.core"
local history = require "surro_shell.repl.history"
local open_editor = require "surro_shell.editor"
local show = require "surro_shell.repl.show"
local signals = require "surro_shell.signals"
local spelling = require "surro.spelling"
local surro = require "surro"

---@alias repl.Reader fun(source: string?): string|false|nil false after Ctrl-C, and nil at the end

-- What people type before they know that this is Lua; a variable of that name comes first.
local WORDS = {
    help = "help == surro.help and help() or help",
    exit = "exit == nil and os.exit(true, true) or exit",
    ["exit()"] = "(exit or function() os.exit(true, true) end)()",
    ["quit()"] = "(quit or function() os.exit(true, true) end)()",
    quit = "quit == nil and os.exit(true, true) or quit",
}

---@param ... any
local function print_results(...)
    if select("#", ...) > 0 then
        _G._ = ...
        print(show(...))
    end
end

---Makes globals of the caller's locals, which would be gone by the next line.
local function keep_locals()
    for i = 1, math.maxinteger do
        local name, value = debug.getlocal(2, i)
        if not name then
            break
        elseif name:find("^[%a_]") then
            _G[name] = value
        end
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
    if chunk then
        local keeping = load(source .. "\n;(...)()", "=stdin", "t") -- unless it ends with `return`
        return keeping and function() return keeping(keep_locals) end or chunk
    end
    return nil, problem, (problem:find("<eof>$") or as_expression:find("<eof>$")) ~= nil
end

---Reads lines until they make a chunk. Returns nothing at the end of the input.
---@param read_line repl.Reader
---@return function? chunk
---@return string? problem
local function read_chunk(read_line)
    local source, chunk, problem, unfinished
    repeat
        local line = read_line(source)
        if line == nil then
            return nil, problem
        end
        line = not source and WORDS[line] or line
        source = line and (source and source .. "\n" .. line or line) or nil
        chunk, problem, unfinished = compile(source or "")
    until not unfinished
    return chunk, problem
end

---@param editor userdata
---@return repl.Reader
local function terminal_reader(editor)
    local remember = history.open(editor)
    return function(source)
        local line = editor:read(source and "  ...> " or "surro> ", function(typed, width)
            return complete((source and source .. "\n" or "") .. typed, width)
        end)
        if line then
            remember(line)
        else
            print()
        end
        return line
    end
end

---@return integer status 1 if piped input had an error
return function()
    local editor, status = open_editor(history.SIZE), 0
    local read_line = editor and terminal_reader(editor) or function() return io.stdin:read() end
    _G.help = surro.help
    if editor then
        print(("surro %s. help() shows where to start, Tab completes, and Ctrl-D leaves."):format(surro.version))
    end
    while true do
        local chunk, problem = read_chunk(read_line)
        if not chunk and not problem then
            return status
        end
        local done = false
        if chunk then
            done, problem = signals.call(core.context(), function() print_results(chunk()) end)
        end
        io.stdout:flush()
        core.progress(false)
        signals.pass_on(false)
        if not done then
            local _, text = pcall(show, problem)
            io.stderr:write("error: ", (spelling.explain(tostring(text)):gsub("^stdin:1: ", "")), "\n")
            status = editor and 0 or 1
        end
    end
end
