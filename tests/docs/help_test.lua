-- help() runs as it is printed, and so does the example of every function.
local format = require "surro.format"
local help = require "surro.help"
local signatures = require "surro.help.signatures"
local system = require "support.system"
local tap = require "support.tap"

local start = setmetatable({ print = tostring }, { __index = _G })

tap.test("help() opens with ten calls that run", function()
    local code, count = surro.help():match("^(.-)\n\n"):gsub("%f[^\n\0]%u.-  ", "")
    assert(load(code, "help()", "t", start))()
    tap.equal(count, 10)
    tap.contains(system.read("report.html"), "The model of stress")
    assert(load(signatures.of(surro.study).examples[1], "study", "t", start))()
end)

for _, name in ipairs(format.sorted_keys(help.functions())) do
    tap.test("the example of " .. name, function()
        local lines, variables = signatures.of(help.functions()[name]).examples, setmetatable({}, { __index = start })
        tap.contains(table.concat(lines, "\n"), name:match("[.:][%w_]+$"))
        tap.contains(surro.help(name), "Example: " .. lines[1])
        local _ <close> = require("surro.notes").silence()
        for _, line in ipairs(lines) do
            tostring(((load("return " .. line, line, "t", variables) or assert(load(line, line, "t", variables)))()))
        end
    end)
end

tap.test("help lists the options of every function that takes some", function()
    for name, f in pairs(help.functions()) do
        if signatures.of(f).options then
            tap.contains(surro.help(name), "Options: ")
        end
    end
    tap.contains(surro.help("scatter"), "colour, title, xlabel")
end)

tap.done()
