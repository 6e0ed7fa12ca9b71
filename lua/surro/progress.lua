-- A progress bar for a loop in Lua. It is drawn on a terminal only, and only if the loop takes a while.
local core = require "surro.core"

---@class surro.Bar
---@field task string
---@field total integer
---@field outer surro.Bar?
local Bar = {}
Bar.__index = Bar

---@type surro.Bar? the one that has the line
local current

---@param done integer
---@param remark string?
function Bar:show(done, remark)
    if current == self then
        core.progress(self.task, done, self.total, remark)
    end
end

---Forgets the pace so far.
function Bar:restart()
    if current == self then
        core.progress(false)
    end
end

function Bar:__close()
    self:restart()
    if current == self then
        current = self.outer
    end
end

---A bar to be closed. Of nested loops the outermost is shown, unless an inner one comes first.
---@param task string
---@param total integer
---@param comes_first boolean?
---@return surro.Bar
return function(task, total, comes_first)
    local bar = setmetatable({ task = task, total = total, outer = current }, Bar)
    current = (comes_first or not current) and bar or current
    return bar
end
