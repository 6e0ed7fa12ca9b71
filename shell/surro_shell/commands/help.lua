local commands = require "surro_shell.commands"
local core = require "surro.core"
local format = require "surro.format"
local help = require "surro.help"
local usage = require "surro_shell.usage"

---@return string
local function overview()
    local rows = {
        { "surro", "explore in the REPL" },
        { "surro SCRIPT.lua ARGS...", "run a Lua script; surro -e CODE runs a line" },
    }
    for _, name in ipairs(commands.NAMES) do
        local command = commands.get(name)
        rows[#rows + 1] = { usage.call(name, command), command.summary }
    end
    return "surro: fast stand-ins for slow simulators\n\n" .. format.table(rows, "l", "  ")
        .. "\n\nA topic is a command (fit), a method (pck), a kind of method (kernel), a Lua function, or lua."
end

---@param _ table
---@param topic string?
local function run(_, topic)
    if not topic or topic == "lua" then
        return print(topic and help.text() or overview())
    end
    local texts, topics = help.search(topic)
    if commands.exists(topic) then
        table.insert(texts, 1, usage.help(topic, commands.get(topic)))
    elseif #texts == 0 then
        usage.check(core.find_name, "help topic", topic, commands.with_names(topics))
    end
    print(table.concat(texts, "\n\n"))
end

---@type shell.Command
return { summary = "explain a command, a method or a function", operands = { "[TOPIC]" }, flags = {}, run = run }
