-- Runs the examples, and the code blocks of the README and the manual, page by page.
local system = require "support.system"
local tap = require "support.tap"

local function listed(pattern)
    return system.output("cd " .. system.quote(system.source) .. " && ls " .. pattern):gmatch("[^\n]+")
end

local function in_folder(name, command)
    return system.output(("mkdir -p %s && cd %s && ln -sfn %s examples && %s"):format(
        name, name, system.quote(system.source .. "/examples"), command))
end

for page in listed("README.md docs/*.md docs/papers/*.md") do
    local commands, script = {}, {}
    for language, block in system.read(system.source .. "/" .. page):gmatch("```(%w[%w ]*)\n(.-)```") do
        if language == "sh" then -- less the commands that build or test
            commands[#commands + 1] = block:gsub("shell/run", "surro"):gsub("%f[^\n\0]tests/[^\n]*", "")
        elseif language == "c" then -- a plugin, in a file named after its method
            commands[#commands + 1] = ("cat > %s.c <<'END'\n%sEND\n"):format(block:match('{SURRO_%u+, "(%w+)"'), block)
        elseif language == "lua repl" then
            commands[#commands + 1] = ("surro <<'END'\n%sEND\n"):format(block)
        elseif language == "lua" then
            script[#script + 1] = block
        end
    end
    if #commands + #script > 0 then
        tap.test(page, function()
            system.write("page.sh", table.concat(commands))
            system.write("page.lua", table.concat(script))
            in_folder(page:gsub("%W", "_"), "CFLAGS='" .. system.sanitizer_flags .. "' sh -e ../page.sh"
                .. " && surro ../page.lua")
        end)
    end
end

tap.test("examples/first_study.lua", function()
    local predicted, simulated = in_folder("study", "surro examples/first_study.lua")
        :match("([%d.]+) mm predicted, ([%d.]+) mm simulated")
    tap.near(tonumber(predicted), tonumber(simulated), 0.2)
end)

tap.test("examples/pck_from_parts.lua is short, and predicts as pck does", function()
    local out = in_folder("parts", "surro examples/pck_from_parts.lua")
    local own, bundled = out:match("(%d+) of %d+ terms; pck has (%d+)")
    tap.equal(own, bundled)
    tap.between(tonumber(own), 5, 63)
    tap.between(tonumber(out:match("from pck: (%S+)")), 0, 1e-8)
    tap.between(select(2, system.read(system.source .. "/examples/pck_from_parts.lua"):gsub("\n", "")), 1, 39)
end)

tap.test("the examples and the templates use no private module", function()
    tap.equal(system.run(("cd %s && grep -rE 'require.*surro[._]' examples shell/templates"):format(
        system.quote(system.source))).out, "")
end)

tap.done()
