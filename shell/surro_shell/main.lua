-- The command line: a command, a script, -e, or the REPL. Returns the exit status.
local advice = require "surro_shell.advice"
local commands = require "surro_shell.commands"
local core = require "surro.core"
local signals = require "surro_shell.signals"
local spelling = require "surro.spelling"
local surro = require "surro"
local usage = require "surro_shell.usage"

---@param chunk function?
---@param problem string?
---@param name string
---@param words string[]
local function run_chunk(chunk, problem, name, words)
    if not chunk then
        error(problem, 0)
    end
    _G.arg = table.move(words, 1, #words, 1, { [0] = name })
    chunk(table.unpack(words))
end

---@param path string
---@param words string[]
local function run_script(path, words)
    local folder = path:match("^(.*/)")
    if folder then -- a script finds the modules beside it
        package.path = package.path .. ";" .. folder .. "?.lua"
    end
    local chunk, problem = loadfile(path ~= "-" and path or nil, "t")
    run_chunk(chunk, problem, path, words)
end

---@param word string
---@return boolean
local function is_script(word)
    local file <close> = io.open(word)
    return word == "-" or file ~= nil or word:find("[./]") ~= nil
end

---@param words string[]
---@return integer? status
local function dispatch(words)
    local first = table.remove(words, 1)
    if first == "-e" then
        local chunk, problem = load(table.remove(words, 1) or usage.fail("-e needs Lua code"), "=-e", "t")
        run_chunk(chunk, problem, "-e", words)
    elseif first == "--version" then
        print("surro " .. surro.version)
    elseif first == "--complete" then
        require("surro_shell.complete_words")(words)
    elseif first == "--help" or first == "-h" then
        commands.run("help", {})
    elseif first:find("^%-.") then
        usage.fail("unknown flag '%s'; see surro --help", first)
    elseif commands.exists(first) then
        advice.start()
        return commands.run(first, words)
    elseif is_script(first) then
        run_script(first, words)
    else
        usage.check(core.find_name, "command", first, commands.NAMES)
    end
end

local print = print

---@param ... any
local function print_below_bar(...)
    core.progress()
    print(...)
end

---@param words string[]
---@return integer status
return function(words)
    _G.surro, _G.print = surro, print_below_bar
    if #words == 0 then
        return require("surro_shell.repl")()
    end
    local is_command = commands.exists(words[1])
    local done, result = signals.call(core.context(), function() return dispatch(words) end)
    if not done then
        io.stdout:flush()
        core.progress()
        io.stderr:write("surro: ", is_command and advice.add(tostring(result)) or spelling.explain(tostring(result)),
            "\n")
    end
    signals.pass_on(true)
    return done and (result or 0) or usage.is_error(result) and 2 or 1
end
