-- The ways in which people lay out about n runs of d inputs: each gives rows of probabilities.
local runs = require "support.runs"

local function design(name, n, d, seed)
    local u = surro.design(runs.array(d, function() return "uniform" end), { name, n = n, seed = seed })
    return runs.array(n, function(i) return u:row(i) end)
end

local function changed(rows, change)
    return runs.array(#rows, function(i)
        return runs.array(#rows[i], function(k) return change(rows[i][k], k, i) end)
    end)
end

local layouts = { NAMES = { "lhs", "random", "sobol", "grid", "sweeps", "twins", "time_steps", "hole", "narrow",
    "crowded" } }

for _, name in ipairs { "lhs", "random", "sobol" } do
    layouts[name] = function(n, d, seed) return design(name, n, d, seed) end
end

function layouts.grid(n, d)
    local levels = math.floor(n ^ (1 / d) + 0.5)
    return levels > 1 and levels ^ d <= 2 * n and runs.array(math.tointeger(levels ^ d), function(i)
        return runs.array(d, function(k) return 0.02 + 0.96 * ((i - 1) // levels ^ (k - 1) % levels) / (levels - 1) end)
    end) or nil
end

-- One input at a time, through a base point.
function layouts.sweeps(n, d, seed)
    local base, steps = design("random", 1, d, seed)[1], math.max(n // d, 2)
    return runs.array(steps * d, function(i)
        return runs.array(d, function(k)
            return (i - 1) // steps + 1 == k and ((i - 1) % steps + 0.5) / steps or 0.3 + 0.4 * base[k]
        end)
    end)
end

-- Each point again, a thousandth away.
function layouts.twins(n, d, seed)
    local points, shifts = design("lhs", n // 2, d, seed), design("random", n // 2, d, seed + 1000)
    return table.move(changed(points, function(u, k, i) return u + 1e-3 * (shifts[i][k] - u) end), 1, n // 2, n // 2
        + 1, points)
end

-- A row for each step of the last input, in each of a few simulations.
function layouts.time_steps(n, d, seed)
    local count = math.max(math.floor(math.sqrt(n)), 6)
    local points, steps = design("lhs", count, d, seed), n // count
    return runs.array(count * steps, function(i)
        return runs.array(d, function(k)
            return k < d and points[(i - 1) // steps + 1][k] or ((i - 1) % steps + 0.5) / steps
        end)
    end)
end

-- No run in the corner where the first two inputs are large.
function layouts.hole(n, d, seed)
    local kept = {}
    for _, row in ipairs(design("random", 4 * n, d, seed)) do
        kept[#kept + 1] = #kept < n and row[1] + row[2] < 1.2 and row or nil
    end
    return kept
end

function layouts.narrow(n, d, seed)
    return changed(design("lhs", n, d, seed), function(u) return 0.3 + 0.5 * u end)
end

-- Dense at one end of each input.
function layouts.crowded(n, d, seed)
    return changed(design("lhs", n, d, seed), function(u) return 0.001 + 0.998 * u * u end)
end

return layouts
