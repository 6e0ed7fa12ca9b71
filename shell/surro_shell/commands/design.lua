local data = require "surro_shell.data"
local designs = require "surro_shell.designs"
local surro = require "surro"

local DEFAULT = "lhs"

---@param flags table
---@param path string
local function run(flags, path)
    local spec = designs.spec(flags, DEFAULT)
    surro.design(data.inputs(path), spec):write(flags.o or "-")
end

---@type shell.Command
return {
    summary = "write CSV of points at which to run the simulator",
    operands = { "FILE.lua" },
    flags = designs.flags(DEFAULT),
    run = run,
}
