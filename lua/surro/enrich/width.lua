-- A target for the width of the credible intervals of Sobol' indices.
local arguments = require "surro.arguments"

---@alias surro.Widths { first: number?, total: number? }

local width = {}

---One number stands for both kinds of index.
---@param given number|surro.Widths
---@return surro.Widths
function width.target(given)
    local target = type(given) == "table" and arguments.options(given, { "first", "total" })
        or { first = given, total = given }
    if not next(target) then
        arguments.fail("'width' needs a number for 'first' or 'total'")
    end
    for _, wanted in pairs(target) do
        local possible = type(wanted) == "number" and wanted > 0 and wanted < 1
        if not possible then
            arguments.fail("'width' is that of an index's interval, between 0 and 1, not %s", tostring(wanted))
        end
    end
    return target
end

---The widest interval of the targeted kinds, over the outputs that vary, and whether all are on target.
---@param model surro.Model
---@param target surro.Widths
---@return number? widest
---@return boolean reached
function width.measure(model, target)
    local widest, reached = nil, true
    for j = 1, #model.outputs do
        local varies = model:moments({ "posterior", output = j, model_error = false }).variance > 0
        local indices = varies and model:sobol { "posterior", output = j, model_error = false }
        for kind, wanted in pairs(indices and target or {}) do
            for _, interval in ipairs(indices[kind .. "_interval"]) do
                -- With no term, the model says nothing about the index: it may be anywhere from 0 to 1.
                local found = interval and interval.high - interval.low or 1
                widest, reached = math.max(widest or 0, found), reached and found <= wanted
            end
        end
    end
    return widest, widest ~= nil and reached
end

return width
