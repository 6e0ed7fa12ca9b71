-- Runs of test functions, and errors on them.
local samples = require "surro.conformance.samples"

local runs = { array = samples.array, matrix = samples.matrix, unit = samples.unit }

-- Normal inputs, and an output that polynomials can follow only as far as the runs go.
runs.waves = {
    inputs = { "normal", "normal" },
    f = function(x) return math.abs(x[1]) + math.sin(2 * x[2]) end,
    variance = 1 - 2 / math.pi + (1 - math.exp(-8)) / 2,
}

function runs.of(case, n, seed, design)
    local x = surro.design(case.inputs, { design or "lhs", n = n, seed = seed })
    return x, surro.evaluate(case.f, x)
end

function runs.fit(case, n, seed, spec)
    local x, y = runs.of(case, n, seed)
    return surro.fit(x, y, spec, case.inputs)
end

function runs.median(values)
    table.sort(values)
    return (values[(#values + 1) // 2] + values[#values // 2 + 1]) / 2
end

-- The median, over designs, of the relative error on new points: 2,000 unless told.
function runs.median_error(case, n, designs, spec, count)
    local points, truth = runs.of(case, count or 2000, 999, "random")
    return runs.median(runs.array(designs, function(seed)
        return surro.metric("rel_mse", truth, runs.fit(case, n, seed, spec):predict(points))
    end))
end

-- The relative error of n real refits, each without one run.
function runs.refit_error(x, y, spec, inputs)
    return surro.metric("rel_mse", y, runs.array(#x, function(left_out)
        local rest = runs.array(#x - 1, function(i) return i < left_out and i or i + 1 end)
        return surro.fit(x:rows(rest), y:rows(rest), spec, inputs):predict(x:rows { left_out }):get(1, 1)
    end))
end

return runs
