local core = require "surro.core"
local files = require "surro.files"
local plugins = require "surro.plugins"
local prefix = require "surro_shell.prefix"
local usage = require "surro_shell.usage"

local NEXT_STEPS = [[
Made @PATH@/, with a working @KIND@ in @NAME@.c and its test in test.lua. To build, test and use it:

  cmake -S @FOLDER@ -B @FOLDER@/build && cmake --build @FOLDER@/build
  ctest --test-dir @FOLDER@/build --output-on-failure
  export SURRO_PLUGIN_PATH=@BUILT@
  surro help @NAME@]]

---@param kind string
---@param name string
local function check_name(kind, name)
    usage.check(core.find_name, "kind", kind, core.kinds())
    if not name:find("^[A-Za-z][A-Za-z0-9_-]*$") then
        usage.fail("a plugin's name is a letter, then letters, digits, _ or -; '%s' is not", name)
    end
    for _, method in ipairs(plugins.list(kind)) do
        if method.name == name then
            usage.fail("there is a %s '%s' already, in %s", kind, name, method.file)
        end
    end
end

---@param _ table
---@param kind string
---@param path string
local function run(_, kind, path)
    path = path:gsub("(.)/+$", "%1")
    local name, templates = path:match("[^/]*$"), prefix .. "/share/surro/templates/"
    check_name(kind, name)
    if core.file_type(path) then
        error(path .. " is there already", 0)
    end
    local values = { KIND = kind, NAME = name, PATH = path, PREFIX = prefix, FOLDER = files.word(path) }
    files.make_folder(path)
    for target, source in pairs { ["CMakeLists.txt"] = "CMakeLists.txt", [name .. ".c"] = kind .. ".c",
        ["test.lua"] = kind .. ".lua" } do
        files.write(path .. "/" .. target, (files.read(templates .. source):gsub("@(%u+)@", values)))
    end
    values.BUILT = files.word(core.absolute_path(path) .. "/build")
    print((NEXT_STEPS:gsub("@(%u+)@", values)))
end

---@type shell.Command
return {
    summary = "make a folder with a small working plugin in C, its build file and a test",
    operands = { "KIND", "NAME" },
    flags = {},
    run = run,
}
