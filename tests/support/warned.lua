-- Runs from a formula, as a table or a model, and what their warnings say.
local core = require "surro.core"
local runs = require "support.runs"
local system = require "support.system"

local warned = {}

function warned.uniform(d)
    return runs.array(d, function() return "uniform" end)
end

function warned.lhs(d, n, seed)
    return surro.design(warned.uniform(d), { "lhs", n = n, seed = seed })
end

function warned.fit(f, x, inputs, spec)
    return surro.fit(x, surro.evaluate(f, x), spec, inputs)
end

-- The relative MSE on new points of the inputs.
function warned.true_error(model, f, inputs)
    local x = surro.matrix(surro.design(inputs, { "random", n = 4000, seed = 999 }), model.inputs.names)
    return surro.metric("rel_mse", surro.evaluate(f, x), model:predict(x))
end

function warned.find(list, code)
    for _, warning in ipairs(list) do
        if warning.code == code then
            return warning
        end
    end
end

-- The warning of a model or a result that has this code, which there must be.
function warned.of(holder, code)
    return warned.find(holder.warnings, code)
        or error(("no warning '%s' among: %s"):format(code, core.to_json(holder.warnings)), 2)
end

function warned.holds(interval, truth)
    return interval.low <= truth and truth <= interval.high
end

-- What a command prints with --json, then its standard error.
function warned.json(command)
    local out, err = system.output(command .. " --json")
    return core.from_json(out), err
end

-- The top of a model's report.
function warned.verdict(model)
    model:report("verdict.html")
    return system.read("verdict.html"):match('<section class="verdict (.-)</section>')
end

return warned
