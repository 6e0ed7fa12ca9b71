-- Intervals, and figures with only the digits that their intervals support.
local format = require "surro.format"

---@alias surro.Interval { low: number, high: number, [1]: number, [2]: number }

local interval = {}

local Interval = {}

---@param low number
---@param high number
---@return surro.Interval
function interval.new(low, high)
    return setmetatable({ low, high, low = low, high = high }, Interval)
end

---@param estimate number[] the binding's value, low and high
---@return surro.Interval
function interval.of(estimate)
    return interval.new(estimate[2], estimate[3])
end

---The decimal place of the last digit that matters: the width is 3 to 30 of its units.
---@param bounds surro.Interval
---@return integer
local function last_place(bounds)
    local width = bounds.high - bounds.low
    return width > 0 and width < math.huge and math.floor(math.log(width / 3, 10)) or -400
end

---@param value number
---@param place integer
---@param round fun(units: number): number
---@return string
local function rounded(value, place, round)
    local size = math.floor(math.log(math.max(math.abs(value), 1e-300), 10))
    if size - place >= 6 or math.abs(value) == math.huge or place < -300 then
        return format.number(value)
    end
    value = round(value / 10.0 ^ place) * 10.0 ^ place + 0.0
    return place <= 0 and place >= -8 and ("%." .. -place .. "f"):format(value) or format.number(value)
end

---@param units number
---@return number
local function nearest(units)
    return math.floor(units + 0.5)
end

---Rounded outward.
---@param bounds surro.Interval
---@param low_place integer
---@param high_place integer
---@return string
local function bounds_text(bounds, low_place, high_place)
    return ("[%s, %s]"):format(rounded(bounds.low, low_place, function(units) return math.floor(units + 1e-6) end),
        rounded(bounds.high, high_place, function(units) return math.ceil(units - 1e-6) end))
end

---No coarser than the first digit of the value, so that a small one is not lost beside a wide interval.
---@param value number
---@param place integer
---@return integer
local function own_place(value, place)
    return value ~= 0 and math.abs(value) < math.huge and math.min(place, math.floor(math.log(math.abs(value), 10)))
        or place
end

---"0.14 [0.02, 0.56]"
---@param value number
---@param bounds surro.Interval
---@param finest integer? the decimal place past which no digit is wanted, for a share
---@return string
function interval.with(value, bounds, finest)
    local place = math.max(last_place(bounds), finest or -math.huge)
    place = finest and math.min(place, -2) or place
    return rounded(value, place, nearest) .. " " .. bounds_text(bounds, place, place)
end

---@param bounds surro.Interval
---@return string
function Interval.__tostring(bounds)
    local place = last_place(bounds)
    return bounds_text(bounds, own_place(bounds.low, place), own_place(bounds.high, place))
end

return interval
