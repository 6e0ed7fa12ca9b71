local surro = require "surro"
local tables = require "surro_shell.tables"

---@param flags table
---@param model_path string
---@param points_path string
local function run(flags, model_path, points_path)
    local model = surro.load(model_path)
    local x, names = tables.points(points_path, model), tables.output_names(model)
    local means, variances = model:predict(x, { variance = flags.variance })
    local result = x:join(surro.matrix(means, names))
    if variances then
        for j, name in ipairs(names) do
            names[j] = name .. "_variance"
        end
        result = result:join(surro.matrix(variances, names))
    end
    result:write(flags.o or "-")
end

---@type shell.Command
return {
    summary = "predict at a table of points; write CSV of the inputs, then the predictions",
    operands = { "MODEL", "POINTS" },
    flags = {
        { "--variance", "add the variance of each prediction" },
        { "-o", "write to a file", value = "FILE" },
    },
    run = run,
}
