-- What every method of a kind must do. There is one suite for each interface; it runs on each of
-- the method's examples.
local arguments = require "surro.arguments"
local format = require "surro.format"
local notes = require "surro.notes"

---@alias conformance.Check fun(name: string, body: fun())

local conformance = {}

---Runs the suite of a method's kind, and calls `report` once for each check.
---@param method surro.Method
---@param report fun(passed: boolean, name: string, problem: string?)
function conformance.run(method, report)
    local suite = require("surro.conformance." .. method.kind)
    local export = require "surro.conformance.export"
    local _ <close> = notes.silence()
    for _, spec in ipairs(method.examples) do
        local label = method.kind .. " " .. format.literal(spec)
        ---@type conformance.Check
        local function check(name, body)
            local passed, problem = pcall(body)
            arguments.pass_on_interrupt(problem)
            report(passed, label .. ": " .. name, problem)
        end
        local finished, problem = pcall(suite, spec, check)
        arguments.pass_on_interrupt(problem)
        if finished then
            export.check(method.kind, spec, check)
        else
            report(false, label .. ": can be used", problem)
        end
    end
end

return conformance
