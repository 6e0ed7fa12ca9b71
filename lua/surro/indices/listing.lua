-- Sobol' indices in order, and as text.
local format = require "surro.format"

local listing = {}

---Positions of the inputs that have a total index, the largest first.
---@param result surro.Indices
---@return integer[]
function listing.ranking(result)
    local order = {}
    for k = 1, #result.names do
        order[#order + 1] = result.total[k] and k or nil
    end
    table.sort(order, function(a, b)
        return result.total[a] > result.total[b] or (result.total[a] == result.total[b] and a < b)
    end)
    return order
end

local NO_TERM = "no term"

---@param value number|false
---@param interval surro.Interval?
---@param as_range boolean
---@return string
local function index_text(value, interval, as_range)
    if not value then
        return NO_TERM
    end
    if not interval then
        return ("%.4f"):format(value)
    elseif as_range then
        return ("%.4f [%.4f, %.4f]"):format(value, interval.low, interval.high)
    end
    return ("%.4f ± %.4f"):format(value, math.max(interval.high - value, value - interval.low))
end

local SHOWN_PAIRS, LEAST_SHOWN_PAIR = 5, 0.01

---@param result surro.Indices
---@return string?
function listing.pairs_text(result)
    local found = {}
    for i, first in ipairs(result.names) do
        for j = i + 1, #result.names do
            local share = result.second[i][j] or 0
            local text = ("%s × %s %.4f"):format(first, result.names[j], share)
            found[#found + 1] = share >= LEAST_SHOWN_PAIR and { share = share, text = text } or nil
        end
    end
    table.sort(found, function(a, b) return a.share > b.share or (a.share == b.share and a.text < b.text) end)
    for i, pair in ipairs(found) do
        found[i] = pair.text
    end
    return #found > 0 and "Pairs that interact: " .. format.list(found, SHOWN_PAIRS) or nil
end

---A row of headings, and one for each input and group.
---@param result surro.Indices
---@return string[][]
function listing.rows(result)
    local first, total = result.first_interval or {}, result.total_interval or {}
    local credible = result.method == "posterior" -- its intervals are often cut off at 0
    local level = credible and " [95% interval]" or ""
    local rows = { { "input", "first" .. level, "total" .. level } }
    local order = listing.ranking(result)
    for k = 1, #result.names do
        order[#order + 1] = not result.total[k] and k or nil
    end
    for _, k in ipairs(order) do
        rows[#rows + 1] = { result.names[k],
            index_text(result.first[k], first[k], credible), index_text(result.total[k], total[k], credible) }
    end
    for _, group in ipairs(result.groups or {}) do
        rows[#rows + 1] = { "{" .. table.concat(group.inputs, ", ") .. "}",
            index_text(group.closed, group.closed_interval, credible),
            index_text(group.total, group.total_interval, credible) }
    end
    return rows
end

---@param result surro.Indices
---@return string
function listing.text(result)
    local heading = ("Sobol' indices (%s): shares of the variance, alone and with interactions"):format(result.method)
    local lines = { heading, format.table(listing.rows(result), "lr", "  ") }
    if lines[2]:find(NO_TERM, 1, true) then
        lines[3] = "Where the model keeps no term for an index, it has no estimate; more 'terms' would give one."
    end
    lines[#lines + 1] = listing.pairs_text(result)
    return table.concat(lines, "\n")
end

return listing
