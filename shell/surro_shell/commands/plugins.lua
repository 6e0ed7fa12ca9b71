local surro = require "surro"
local usage = require "surro_shell.usage"

---@param _ table
---@param kind string?
local function run(_, kind)
    print(usage.check(surro.plugins, kind))
end

---@type shell.Command
return { summary = "list the methods that are loaded", operands = { "[KIND]" }, flags = {}, run = run }
