local data = require "surro_shell.data"
local surro = require "surro"

---@param flags table
---@param path string
local function run(flags, path)
    local spec = data.spec("design", flags.method or "lhs", { n = flags.n, seed = flags.seed })
    surro.design(data.inputs(path), spec):write(flags.o or "-")
end

---@type shell.Command
return {
    summary = "write CSV of points at which to run the simulator",
    operands = { "FILE.lua" },
    flags = {
        { "-n", "the number of points", value = "N", whole = 1, required = true },
        { "--method", "a design's name, or a Lua table; by default lhs", value = "SPEC" },
        { "--seed", "draws other points", value = "S", whole = 0 },
        { "-o", "write to a file", value = "FILE" },
    },
    run = run,
}
