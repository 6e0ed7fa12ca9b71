-- Whole files and folders. A failure is an error that names the path.
local arguments = require "surro.arguments"
local core = require "surro.core"

local files = {}

---A word for sh.
---@param word string
---@return string
function files.quote(word)
    return "'" .. word:gsub("'", [['\'']]) .. "'"
end

---The same for people to read, quoted only if it must be.
---@param word string
---@return string
function files.word(word)
    return word:find("[^%w_./-]") and files.quote(word) or word
end

---@param path string
---@return string? text
---@return string? problem
function files.try_read(path)
    local file <close>, problem = io.open(path, "rb")
    local text
    if file then
        text, problem = file:read("a")
        problem = problem and path .. ": " .. problem
    end
    return text, problem and "cannot read " .. problem
end

---@param path string
---@return string
function files.read(path)
    local text, problem = files.try_read(path)
    return text or arguments.fail("%s", problem)
end

---@param path string
---@param text string
---@return boolean? done
---@return string? problem
function files.try_write(path, text)
    local file, problem = io.open(path, "wb")
    if not file then
        return nil, "cannot write " .. problem
    end
    local _, unwritten = file:write(text)
    problem = select(2, file:close()) or unwritten
    return not problem or nil, problem and ("cannot write %s: %s"):format(path, problem)
end

---@param path string
---@param text string
function files.write(path, text)
    local done, problem = files.try_write(path, text)
    if not done then
        arguments.fail("%s", problem)
    end
end

---Makes a folder, and those above it, unless it is there.
---@param path string
function files.make_folder(path)
    local parent = path:match("^(.*[^/])/+[^/]+/*$")
    if parent and not core.file_type(parent) then
        files.make_folder(parent)
    end
    local made, problem = core.make_folder(path)
    if not made and core.file_type(path) ~= "folder" then
        arguments.fail("cannot make the folder %s", problem)
    end
end

---An empty folder that is removed, with all in it, when the variable that holds it is closed.
---@return { path: string }
function files.temporary_folder()
    local shell <close> = assert(io.popen("mktemp -d"))
    local path = shell:read("l") or arguments.fail("cannot make a temporary folder")
    return setmetatable({ path = path }, { __close = function() os.execute("rm -rf -- " .. files.quote(path)) end })
end

return files
