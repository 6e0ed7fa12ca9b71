-- A model's error in words.
local format = require "surro.format"
local warnings = require "surro.warnings"

local accuracy = {}

local plain = format.plain

---With enough decimals to show the first two digits of 1 - Q², up to six.
---@param q2 number
---@param round fun(units: number): number
---@return string
local function q2_digits(q2, round)
    local decimals = math.max(math.min(1 - math.floor(math.log(math.max(1 - q2, 1e-6), 10)), 6), 2)
    return q2 <= -1e4 and plain(q2, 2) or q2 < -10 and ("%.0f"):format(round(q2))
        or ("%." .. decimals .. "f"):format(round(q2 * 10 ^ decimals) / 10 ^ decimals)
end

---Q² as a percentage, with the digits that it has as a share.
---@param q2 number
---@return string
function accuracy.percent(q2)
    local text = q2_digits(q2, function(units) return math.floor(units + 0.5) end)
    return ("%." .. #text - 4 .. "f"):format(100 * tonumber(text))
end

---"Q² = 0.9965 [0.90, 0.99956]"
---@param errors { q2: number, q2_interval: surro.Interval? }
---@return string
function accuracy.q2(errors)
    local q2, bounds = errors.q2, errors.q2_interval
    local text = q2 > 1 - 1e-6 and q2 < 1 and "Q² > 0.999999"
        or "Q² = " .. q2_digits(q2, function(units) return math.floor(units + 0.5) end)
    return bounds and bounds.low < 1 - 1e-6
        and ("%s [%s, %s]"):format(text, q2_digits(bounds.low, math.floor), q2_digits(bounds.high, math.ceil)) or text
end

---@param errors { q2: number?, rel_mse: number?, rmse: number }
---@param source string
---@return string
local function error_text(errors, source)
    if not errors.q2 then
        return ("RMSE %s %s, with no variance to compare it to"):format(plain(errors.rmse, 3), source)
    end
    return ("%s %s (relative MSE %s, RMSE %s)"):format(accuracy.q2(errors), source, plain(errors.rel_mse, 2),
        plain(errors.rmse, 2))
end

---The error; then for runs in groups, that within a group.
---@param errors surro.Validation
---@param noun string? what the test runs are called
---@return string
---@return string?
function accuracy.lines(errors, noun)
    local source = errors.groups and ("for a new group, by cross-validation over %d"):format(errors.groups)
        or errors.is_cross_validated and "by cross-validation" or "on " .. format.count(errors.runs, noun or "run")
    return errors.rmse and error_text(errors, source) or "samples of other seeds, " .. source,
        errors.within_groups and error_text(errors.within_groups, "for a new run within one of those groups")
end

---"intersection 0.991, ks 0.03"
---@param errors surro.Validation
---@return string
function accuracy.metrics(errors)
    local parts = {}
    for i, name in ipairs(format.sorted_keys(errors.metrics)) do
        parts[i] = ("%s %.3g"):format(name, errors.metrics[name])
    end
    parts[#parts + 1] = errors.constant_points
        and ("%s without scatter left out"):format(format.count(errors.constant_points, "point"))
    return table.concat(parts, ", ")
end

---@param errors surro.Validation
---@param noun string? what the test runs are called
---@return string
function accuracy.text(errors, noun)
    local lines = { accuracy.lines(errors, noun) }
    lines[#lines + 1] = errors.metrics and accuracy.metrics(errors)
    return table.concat(lines, "\n  ") .. warnings.text(errors.warnings)
end

return accuracy
