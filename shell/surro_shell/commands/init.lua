-- The commands: one file each, a thin layer over the library.
local core = require "surro.core"
local usage = require "surro_shell.usage"

local commands = {
    NAMES = { "design", "run", "screen", "fit", "predict", "validate", "sobol", "extend", "report", "export", "plugins",
        "new-plugin", "check-plugin", "help" },
}

---@param name string
---@return boolean
function commands.exists(name)
    for _, known in ipairs(commands.NAMES) do
        if known == name then
            return true
        end
    end
    return false
end

---Adds the commands' names to the library's topics of help.
---@param topics string[]
---@return string[]
function commands.with_names(topics)
    return table.move(commands.NAMES, 1, #commands.NAMES, #topics + 1, topics)
end

---@param name string
---@return shell.Command
function commands.get(name)
    return (require("surro_shell.commands." .. name:gsub("%-", "_")))
end

---@param flags table
---@param operands string[]
local function check_destination(flags, operands)
    for _, paths in ipairs { operands, flags.template or {}, { flags.inputs or flags.parse } } do
        for _, path in ipairs(paths) do
            if core.same_file(flags.o, path) then
                usage.fail("-o %s would overwrite a file that this command reads", flags.o)
            end
        end
    end
    local folder = flags.o:match("^(.+)/") -- before the work, which may be long
    if folder and core.file_type(folder) ~= "folder" and folder ~= flags.dir then
        error(("cannot write %s: there is no folder %s"):format(flags.o, folder), 0)
    end
end

---@param name string
---@param words string[]
---@return integer? status
function commands.run(name, words)
    local command = commands.get(name)
    for _, word in ipairs(words) do
        if word == "--help" or word == "-h" then
            return print(usage.help(name, command))
        end
    end
    local flags, operands = usage.parse(name, command, words)
    if flags.o then
        check_destination(flags, operands)
    end
    return command.run(flags, table.unpack(operands))
end

return commands
