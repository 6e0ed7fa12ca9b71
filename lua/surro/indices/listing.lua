-- Sobol' indices in order, and as text.
local format = require "surro.format"
local interval = require "surro.interval"
local warnings = require "surro.warnings"

local listing = {}

---Positions by size, the largest first, and those that have none last. Ties keep their order.
---@param sizes (number|false)[]
---@return integer[]
function listing.by_size(sizes)
    local order = {}
    for k = 1, #sizes do
        order[k] = k
    end
    table.sort(order, function(a, b)
        local left, right = sizes[a] or -math.huge, sizes[b] or -math.huge
        return left > right or left == right and a < b
    end)
    return order
end

---Positions of the inputs that have a total index, the largest first.
---@param result surro.Indices
---@return integer[]
function listing.ranking(result)
    local order = {}
    for _, k in ipairs(listing.by_size(result.total)) do
        order[#order + 1] = result.total[k] and k or nil
    end
    return order
end

local FINEST = -4 -- the last decimal of an index that is shown

---@param value number|false
---@param bounds surro.Interval?
---@return string
local function index_text(value, bounds)
    return not value and "no term" or bounds and interval.with(value, bounds, FINEST) or ("%.4f"):format(value)
end

local SHOWN_PAIRS, LEAST_SHOWN_PAIR = 5, 0.01

---@param result surro.Indices
---@return string?
function listing.pairs_text(result)
    local found = {}
    for i, first in ipairs(result.names) do
        for j = i + 1, #result.names do
            local share = result.second[i][j] or 0
            local bounds = result.second_interval and result.second_interval[i][j]
            if share >= LEAST_SHOWN_PAIR and (not bounds or bounds.low > 0) then
                local text = ("%s × %s %s"):format(first, result.names[j], index_text(share, bounds))
                found[#found + 1] = { share = share, text = text }
            end
        end
    end
    table.sort(found, function(a, b) return a.share > b.share or (a.share == b.share and a.text < b.text) end)
    for i, pair in ipairs(found) do
        found[i] = pair.text
    end
    return #found > 0 and "Pairs that interact: " .. format.list(found, SHOWN_PAIRS) or nil
end

local LEAST_SHOWN_INTERACTION = 5e-4

---@param found surro.Interaction[]
---@return string
local function interactions_text(found)
    local rows, lacking = { { "interaction", "index" } }, 0
    for _, each in ipairs(found) do
        lacking = lacking + (each.index and 0 or 1)
        rows[#rows + 1] = (each.index or 0) >= LEAST_SHOWN_INTERACTION
            and { table.concat(each.inputs, " × "), index_text(each.index, each.interval) } or nil
    end
    return (#rows > 1 and format.table(rows, "lr", "  ")
            or ("No interaction of the model reaches %g."):format(LEAST_SHOWN_INTERACTION))
        .. (lacking > 0 and ("\n%d of the %d interactions have no term in the model, and so no estimate."):format(
            lacking, #found) or "")
end

---A row of headings, and one for each input and group.
---@param result surro.Indices
---@return string[][]
function listing.rows(result)
    local first, total = result.first_interval or {}, result.total_interval or {}
    local level = result.first_interval and " [95% interval]" or ""
    local rows = { { "input", "first" .. level, "total" .. level } }
    for _, k in ipairs(listing.by_size(result.total)) do
        rows[#rows + 1] = { result.names[k],
            index_text(result.first[k], first[k]), index_text(result.total[k], total[k]) }
    end
    for _, group in ipairs(result.groups or {}) do
        rows[#rows + 1] = { "{" .. table.concat(group.inputs, ", ") .. "}",
            index_text(group.closed, group.closed_interval),
            index_text(group.total, group.total_interval) }
    end
    return rows
end

---@param result surro.Indices
---@return boolean
local function lacks_a_term(result)
    local lacks = false
    for k = 1, #result.names do
        lacks = lacks or not (result.first[k] and result.total[k])
    end
    for _, group in ipairs(result.groups or {}) do
        lacks = lacks or not (group.closed and group.total)
    end
    return lacks
end

---Without the warnings.
---@param result surro.Indices
---@return string
function listing.table(result)
    local heading = ("Sobol' indices (%s): shares of the variance, alone and with interactions"):format(result.method)
    local lines = { heading, format.table(listing.rows(result), "lr", "  ") }
    lines[3] = lacks_a_term(result)
        and "Where the model keeps no term for an index, it has no estimate; more 'terms' would give one." or nil
    lines[#lines + 1] = result.interactions and interactions_text(result.interactions) or listing.pairs_text(result)
    return table.concat(lines, "\n")
end

---@param result surro.Indices
---@return string
function listing.text(result)
    return listing.table(result) .. warnings.text(result.warnings)
end

---@param result surro.Moments
---@return string
function listing.mean_and_sd(result)
    return ("mean %s, standard deviation %s"):format(interval.with(result.mean, result.mean_interval),
        interval.with(result.sd, result.sd_interval))
end

---@param result surro.Moments
---@return string
function listing.moments(result)
    return listing.mean_and_sd(result) .. warnings.text(result.warnings)
end

return listing
