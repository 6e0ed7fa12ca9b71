-- Tasks that run several at a time, each in a copy of this process. A task gives plain data.
local arguments = require "surro.arguments"
local core = require "surro.core"
local json = require "surro.json"
local progress = require "surro.progress"

---@class study.Jobs
---@field most integer
---@field running userdata[]
---@field receivers fun(result: any)[]
local Jobs = {}
Jobs.__index = Jobs

---Waits until no more than so many are running.
---@param count integer
function Jobs:wait(count)
    while #self.running > (count or 0) do
        local place, answer = core.await_job(self.running)
        if place then
            local _ <close> = table.remove(self.running, place)
            local is_whole, result = pcall(json.decode, answer)
            arguments.pass_on_interrupt(result)
            table.remove(self.receivers, place)(is_whole and result
                or arguments.fail("a job died, perhaps for want of memory; with jobs = 1 the cause may show"))
        end
    end
end

---@param task fun(): table
---@param receive fun(result: table) called in this process, in any order
function Jobs:run(task, receive)
    if self.most == 1 then
        return receive(task())
    end
    self:wait(self.most - 1)
    table.insert(self.running, core.start_job(function()
        progress("working", 0, true) -- which is never shown, and hides every other bar
        return json.encode(task())
    end))
    table.insert(self.receivers, receive)
end

function Jobs:__close()
    for _, job in ipairs(self.running) do
        local _ <close> = job
    end
end

---@param most integer at once; with 1, tasks run in this process
---@return study.Jobs
return function(most)
    return setmetatable({ most = most, running = {}, receivers = {} }, Jobs)
end
