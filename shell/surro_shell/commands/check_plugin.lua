local codes = require "surro.codes"
local conformance = require "surro.conformance"
local files = require "surro.files"
local format = require "surro.format"
local plugins = require "surro.plugins"
local prefix = require "surro_shell.prefix"

---An installed copy may have the name. In a new process, the file can be loaded before that.
---@param path string
---@return integer status
local function check_ahead_of_others(path)
    local _, how, status = os.execute(("SURRO_PLUGIN_PATH=%s %s check-plugin -- %s"):format(
        files.quote(path .. ":" .. (os.getenv("SURRO_PLUGIN_PATH") or "")), files.quote(prefix .. "/bin/surro"),
            files.quote(path)))
    return how == "exit" and status or 1
end

---@param _ table
---@param path string
---@return integer? status
local function run(_, path)
    if #plugins.methods_in(path) == 0 then
        local loaded, problem = pcall(plugins.load, path)
        local is_first = (os.getenv("SURRO_PLUGIN_PATH") or ""):sub(1, #path + 1) == path .. ":"
        if not loaded and codes.of(problem) == "name_taken" and not is_first and path:find("^[^:]*%.so$") then
            return check_ahead_of_others(path)
        elseif not loaded or #plugins.methods_in(path) == 0 then
            error(problem or path .. " has no methods", 0)
        end
    end
    local count, failed = 0, 0
    for _, method in ipairs(plugins.methods_in(path)) do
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
