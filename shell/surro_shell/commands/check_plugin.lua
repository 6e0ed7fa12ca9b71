local conformance = require "surro.conformance"
local core = require "surro.core"
local format = require "surro.format"
local plugins = require "surro.plugins"

---@param path string
---@return surro.Method[]
local function methods_in(path)
    plugins.load(path)
    local methods, file = {}, core.absolute_path(path)
    for _, method in ipairs(plugins.list()) do
        methods[#methods + 1] = method.file == file and method or nil
    end
    return #methods > 0 and methods or error(path .. " has no methods", 0)
end

---@param _ table
---@param path string
local function run(_, path)
    local count, failed = 0, 0
    for _, method in ipairs(methods_in(path)) do
        conformance.run(method, function(passed, name, problem)
            count, failed = count + 1, failed + (passed and 0 or 1)
            print(("%s %d - %s"):format(passed and "ok" or "not ok", count, (name:gsub("#", "\\#"))))
            if not passed then
                print("# " .. tostring(problem):gsub("^[^\n]-conformance/[%w_]+%.lua:%d+: ", ""):gsub("\n", "\n# "))
            end
            io.stdout:flush() -- so that a crash in the plugin shows how far it came
        end)
    end
    print("1.." .. count)
    if failed > 0 then
        error(("%d of %s failed"):format(failed, format.count(count, "check")), 0)
    end
end

---@type shell.Command
return {
    summary = "put a plugin's methods through the conformance suites of their kinds; print TAP",
    operands = { "FILE" },
    flags = {},
    run = run,
}
