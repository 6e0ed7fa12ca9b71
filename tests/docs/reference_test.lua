-- The reference pages are complete and current.
local commands = require "surro_shell.commands"
local system = require "support.system"
local tap = require "support.tap"

local source = system.quote(system.source)

local function page(name)
    return system.read(system.source .. "/docs/" .. name)
end

tap.test("docs/plugin-reference.md is as tests/docs/reference.lua prints it", function()
    system.output(("surro %s/tests/docs/reference.lua | diff - %s/docs/plugin-reference.md >&2"):format(source, source))
end)

tap.test("docs/command-line.md has every command", function()
    for _, name in ipairs(commands.NAMES) do
        tap.contains(page "command-line.md", "`surro " .. name)
    end
end)

tap.test("docs/lua.md has every function", function()
    for name in pairs(surro) do
        tap.contains(page "lua.md", "`surro." .. name)
    end
    for name in pairs(require("surro.model").methods) do
        tap.contains(page "lua.md", "`model:" .. name)
    end
end)

tap.test("docs/workbench.md has every method of a matrix, and docs/plots.md every plot", function()
    for name in pairs(require("surro.matrix").methods) do
        tap.contains(page "workbench.md", ":" .. name .. "(")
    end
    for name in pairs(surro.plot) do
        tap.contains(page "plots.md", "| `" .. name .. "(")
    end
end)

tap.test("docs/c.md has every header", function()
    local list = "cd %s/core/include/surro && ls *.h plugin/*.h && cd %s/plugins/toolkit/include/surro && ls */*.h"
    for header in system.output(list:format(source, source)):gmatch("%S+") do
        tap.contains(page "c.md", "`" .. header .. "`")
    end
end)

tap.test("the links between pages lead somewhere", function()
    for path in system.output(("cd %s && ls README.md docs/*.md docs/papers/*.md"):format(source)):gmatch("%S+") do
        local folder = system.source .. "/" .. (path:match("^.*/") or "")
        for target, anchor in system.read(system.source .. "/" .. path):gmatch("%]%(([%w_./-]*)#?([%w_-]*)%)") do
            local file = folder .. (target ~= "" and target or path:match("[^/]*$"))
            local found = anchor == "" and require("surro.core").file_type(file)
            for heading in (system.read(file) or ""):gmatch("\n#+ ([^\n]*)") do
                found = found or heading:lower():gsub("[^%w _-]", ""):gsub(" ", "-") == anchor
            end
            assert(found, ("%s: no %s#%s"):format(path, target, anchor))
        end
    end
end)

tap.done()
