-- What the runs of a journal usually give, so that a run is judged the same alone as in a design.

---@class simulator.Tally
---@field shapes table<string|integer, simulator.Share> by the outputs' names, or else their number
---@field words table<string, simulator.Share> by the other words on their line
local Tally = {}
Tally.__index = Tally

---@alias simulator.Share { count: integer, first: integer, width: integer, names: string[]?, words: string? }

---@return simulator.Tally
function Tally.new()
    return setmetatable({ shapes = {}, words = {} }, Tally)
end

---@param shares table<any, simulator.Share>
---@param key any
---@param run simulator.Run
---@param change integer
local function enter(shares, key, run, change)
    local share = shares[key] or { count = 0, first = run.run, width = #run.y, names = run.names, words = run.words }
    share.count, share.first = share.count + change, math.min(share.first, run.run)
    shares[key] = share.count > 0 and share or nil
end

---@param run simulator.Run
---@param change integer 1 to count it, and -1 to take it out
function Tally:count(run, change)
    if run.y then
        enter(self.shapes, run.names and table.concat(run.names, "\0") or #run.y, run, change)
        enter(self.words, #run.y .. " " .. (run.words or ""), run, change)
    end
end

---@param shares table<any, simulator.Share>
---@param width integer? to look only among runs with so many outputs
---@return simulator.Share?
function Tally.usual(shares, width)
    local best
    for _, share in pairs(shares) do
        local is_better = not best or share.count > best.count or share.count == best.count and share.first < best.first
        best = is_better and share.width == (width or share.width) and share or best
    end
    return best
end

return Tally
