-- What may come next on the command line, for bash's completion.
local commands = require "surro_shell.commands"
local core = require "surro.core"
local help = require "surro.help"
local plugins = require "surro.plugins"

---@param command shell.Command
---@param words string[] after its name, up to the one being typed
---@return string[]
local function for_command(command, words)
    local flags, operands, takes = {}, 0, {}
    for i, flag in ipairs(command.flags) do
        flags[i], takes[flag[1]] = flag[1], flag.value and flag
    end
    local flag = takes[words[#words - 1]]
    if flag then
        return flag.kind and plugins.names(flag.kind) or {}
    elseif words[#words]:find("^%-") then
        return flags
    end
    for i = 1, #words do
        operands = operands + ((words[i]:find("^%-") or takes[words[i - 1]]) and 0 or 1)
    end
    local operand = (command.operands[operands] or ""):match("%u+")
    if operand == "TOPIC" then
        return commands.with_names(select(2, help.search()))
    end
    return operand == "KIND" and core.kinds() or {}
end

---Prints the words that start as the last one does.
---@param words string[]
return function(words)
    local typed, offers, seen = words[#words] or "", commands.NAMES, {}
    if #words > 1 then
        local name = table.remove(words, 1)
        offers = commands.exists(name) and for_command(commands.get(name), words) or {}
    end
    for _, offer in ipairs(offers) do
        if offer:sub(1, #typed) == typed and not seen[offer] then
            seen[offer] = true
            print(offer)
        end
    end
end
