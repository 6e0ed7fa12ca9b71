-- Every way that a plugin can fail to load; the others must still work.
local system = require "support.system"
local tap = require "support.tap"

local library = system.read(system.plugin("outside"))
local FAULTS = {
    { "nowhere.so", "No such file" },
    { system.write("text.so", "not a library\n"), "it is not a shared library" },
    { system.write("empty.so", ""), "it is not a shared library" },
    { system.write("cut.so", library:sub(1, 5000)), "the library is cut off" },
    { system.plugin("no_descriptor"), "it has no descriptor" },
    { system.plugin("other_abi"), "built for ABI version 42 and this surro has 1" },
}
local WORK = [[surro -e 'print(surro.metric("rmse", { 1 }, { 4 }))']]

for _, fault in ipairs(FAULTS) do
    local path, cause = table.unpack(fault)
    tap.test(path:match("[^/]*$") .. ": " .. cause, function()
        local out, err = system.output("SURRO_PLUGIN_PATH=" .. system.quote(path) .. " " .. WORK)
        tap.equal(out, "3.0\n")
        tap.contains(err, "plugin " .. path .. ": ", cause)
        tap.equal(select(2, err:gsub("\n", "")), 1)
        tap.fails(cause, surro.load_plugin, path)
    end)
end

tap.test("a repeated name is refused, naming both files, and the plugin's other methods stay", function()
    local _, problem = pcall(surro.load_plugin, system.plugin("repeats"))
    tap.contains(problem, "repeats.so: metric 'rmse': the name is already taken by ", "metric_regression.so")
    tap.near({ surro.metric("rmse", { 1 }, { -2 }), surro.metric("first_gap", { 1 }, { -2 }) }, { 3, -3 }, 0)
end)

tap.test("SURRO_PLUGIN_PATH comes first, and the bundled method that loses its name is reported", function()
    local out, err = system.output("SURRO_PLUGIN_PATH=" .. system.quote(system.plugin("repeats"))
        .. [[ surro -e 'print(surro.metric("rmse", { 1 }, { -2 }), surro.metric("mse", { 1 }, { -2 }))']])
    tap.equal(out, "-3.0\t9.0\n")
    tap.contains(err, "metric_regression.so: metric 'rmse': the name is already taken by", "repeats.so")
end)

tap.test("a folder is searched, a good plugin beside bad ones loads, and a file loads once", function()
    system.output("mkdir mine && cp text.so mine/a.so")
    system.write("mine/b.so", library)
    local out, err = system.output("SURRO_PLUGIN_PATH=mine:mine/b.so surro plugins kernel")
    tap.contains(out, "cauchy", "matern")
    tap.equal(err, "note: plugin mine/a.so: it is not a shared library\n")
end)

tap.test("the current folder is never searched, not even for an empty entry", function()
    local out, err = system.output("cd mine && SURRO_PLUGIN_PATH=:: surro plugins kernel")
    tap.equal(out:find("cauchy"), nil)
    tap.equal(err, "")
end)

tap.done()
