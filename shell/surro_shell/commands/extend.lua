local designs = require "surro_shell.designs"
local surro = require "surro"

local DEFAULT = "variance"

---@param flags table
---@param path string
local function run(flags, path)
    local spec = designs.spec(flags, DEFAULT)
    local model = surro.load(path)
    surro.extend(model.inputs, model.x:append(model.failed), spec, model):write(flags.o or "-")
end

---@type shell.Command
return {
    summary = "write CSV of more points to run, beside those that a model was fitted to",
    operands = { "MODEL" },
    flags = designs.flags(DEFAULT),
    run = run,
}
