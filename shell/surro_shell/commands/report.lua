local columns = require "surro_shell.columns"
local surro = require "surro"

---@param flags table
---@param path string
local function run(flags, path)
    local model = surro.load(path)
    model:report(flags.o or "-", {
        output = columns.outputs(model, flags),
        title = flags.title,
        source = path ~= "-" and path:match("[^/]*$") or nil,
    })
end

---@type shell.Command
return {
    summary = "write one page of HTML with a verdict on the model, its plots and its notes",
    operands = { "MODEL" },
    flags = {
        columns.OUTPUT_FLAG,
        { "--title", "of the page", value = "TEXT" },
        { "-o", "write to a file", value = "FILE.html" },
    },
    run = run,
}
