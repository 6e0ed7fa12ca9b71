local surro = require "surro"
local tables = require "surro_shell.tables"

---@param flags table
---@param path string
local function run(flags, path)
    local model = surro.load(path)
    model:export(flags.o or "-", {
        prefix = flags.prefix,
        output = flags.output and tables.positions("output", tables.names(flags.output), model.outputs),
    })
end

---@type shell.Command
return {
    summary = "write a model as one file of C, to put inside another program",
    operands = { "MODEL" },
    flags = {
        { "--prefix", "the function is NAME_predict; surro by default", value = "NAME" },
        { "--output", "only these outputs, in this order", value = "COLS", repeats = true },
        { "-o", "write to a file", value = "FILE.c" },
    },
    run = run,
}
