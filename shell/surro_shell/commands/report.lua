local surro = require "surro"
local tables = require "surro_shell.tables"

---@param flags table
---@param path string
local function run(flags, path)
    surro.load(path):report(flags.o or "-", {
        output = flags.output and tables.names(flags.output),
        title = flags.title,
        source = path ~= "-" and path:match("[^/]*$") or nil,
    })
end

---@type shell.Command
return {
    summary = "write one page of HTML with a verdict on the model, its plots and its notes",
    operands = { "MODEL" },
    flags = {
        { "--output", "only these outputs", value = "COLS", repeats = true },
        { "--title", "of the page", value = "TEXT" },
        { "-o", "write to a file", value = "FILE.html" },
    },
    run = run,
}
