-- The command and the templates of a simulator: what a run's folder is made from.
local arguments = require "surro.arguments"
local core = require "surro.core"
local files = require "surro.files"
local fingerprint = require "surro.simulator.fingerprint"
local format = require "surro.format"
local template = require "surro.simulator.template"

---@class simulator.Setup
---@field command string
---@field templates { path: string, name: string, text: string, is_program: boolean }[]
---@field origin string the folder that the user works in
---@field record simulator.SetupRecord
local Setup = {}
Setup.__index = Setup

---@class simulator.SetupRecord what the journal keeps of it
---@field setup string a fingerprint of the rest
---@field command string
---@field templates { name: string, fingerprint: string }[]

local SCRIPT = "surro.sh"
local LARGEST_TEMPLATE = 1 << 28

---@param path any
---@return table
local function read_template(path)
    local name = arguments.expect(path, "string", "a template's path"):match("[^/]*$")
    local file <close> = io.open(path, "rb")
    if name:find("^surro%.") then
        arguments.fail("template %s: names that start with 'surro.' are kept for surro's own files", path)
    elseif file and core.file_type(path) ~= "folder" and (file:seek("end") or 0) > LARGEST_TEMPLATE then
        arguments.fail("template %s is over %d MiB; let the command read it where it is", path, LARGEST_TEMPLATE >> 20)
    end
    local text = files.read(path)
    if text:find("{\0{\0") then
        arguments.fail("template %s is UTF-16, in which placeholders are not found; save it as UTF-8", path)
    end
    return { path = path, name = name, text = text, is_program = core.file_type(path) == "program",
        is_binary = text:find("\0") ~= nil }
end

---@param command string
---@param paths string[]
---@return simulator.Setup
function Setup.new(command, paths)
    local templates, listed, by_name = {}, {}, {}
    for i, path in ipairs(paths) do
        templates[i] = read_template(path)
        local name = templates[i].name
        by_name[name] = not by_name[name] and templates[i] or arguments.fail("two templates are called '%s'", name)
    end
    local all = { command }
    for i, name in ipairs(format.sorted_keys(by_name)) do
        listed[i] = { name = format.printable(name), fingerprint = fingerprint(by_name[name].text) }
        all[i + 1] = name .. "/" .. listed[i].fingerprint
    end
    local record = { setup = fingerprint(table.concat(all, "\0")), command = format.printable(command),
        templates = listed }
    return setmetatable({ command = command, templates = templates, by_name = by_name, record = record,
        origin = core.absolute_path(".") or "." }, Setup)
end

---@return table<string, boolean>
function Setup:placeholders()
    local found = {}
    template.find_names(self.command, found)
    for _, file in ipairs(self.templates) do
        template.find_names(file.is_binary and "" or file.text, found)
    end
    return found
end

---Refuses unknown placeholders.
---@param names string[]
function Setup:check(names)
    template.check(self.command, "the command", names)
    for _, file in ipairs(self.templates) do
        template.check(file.is_binary and "" or file.text, file.path, names)
    end
end

---What differs from an earlier setup, in words.
---@param old simulator.SetupRecord
---@return string
function Setup:changes_from(old)
    local changes, before = {}, {}
    changes[1] = old.command ~= self.record.command and "the command was: " .. tostring(old.command) or nil
    for _, file in ipairs(old.templates) do
        before[file.name] = file.fingerprint
    end
    for _, file in ipairs(self.record.templates) do
        if before[file.name] ~= file.fingerprint then
            table.insert(changes, ("template %s %s"):format(file.name, before[file.name] and "has changed" or "is new"))
        end
        before[file.name] = nil
    end
    for _, name in ipairs(format.sorted_keys(before)) do
        table.insert(changes, ("template %s is gone"):format(name))
    end
    return #changes > 0 and table.concat(changes, "; ") or "the command has changed"
end

---Writes the script and the templates of one run.
---@param folder string
---@param values table<string, number>
function Setup:write(folder, values)
    for _, file in ipairs(self.templates) do
        local path = folder .. "/" .. file.name
        files.write(path, file.is_binary and file.text or template.fill(file.text, values))
        if file.is_program then
            assert(core.make_program(path))
        end
    end
    files.write(folder .. "/" .. SCRIPT, ("export SURRO_ORIGIN=%s\n%s\n"):format(files.quote(self.origin),
        template.fill(self.command, values)))
end

---Advice if the command seems to expect a file of the user's folder in the run's.
---@param folder string of a run that failed
---@return string?
function Setup:missing_file_hint(folder)
    for word in self.command:gmatch("[^%s;&|<>()'\"=]+") do
        local path = word:gsub("^%./", "")
        local type = not path:find("^[/$]") and core.file_type(self.origin .. "/" .. path)
        if (type == "file" or type == "program") and not core.file_type(folder .. "/" .. path) then
            return ([[a run starts in its own folder, where there is no %s: make that a template, or write "%s"]])
                :format(word, "$SURRO_ORIGIN/" .. path)
        end
    end
end

return Setup
