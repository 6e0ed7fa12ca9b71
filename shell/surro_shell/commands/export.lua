local columns = require "surro_shell.columns"
local surro = require "surro"

---@param flags table
---@param path string
local function run(flags, path)
    local model = surro.load(path)
    model:export(flags.o or "-", { prefix = flags.prefix, format = flags.format,
        output = columns.outputs(model, flags) })
end

---@type shell.Command
return {
    summary = "write a model as one file of C, to put inside another program; or a polynomial as a formula",
    operands = { "MODEL" },
    flags = {
        { "--prefix", "the function is NAME_predict; surro by default", value = "NAME" },
        { "--format", "c, or formula, which a polynomial gets if the file ends in .txt", value = "NAME" },
        columns.OUTPUT_FLAG,
        { "-o", "write to a file", value = "FILE.c" },
    },
    run = run,
}
