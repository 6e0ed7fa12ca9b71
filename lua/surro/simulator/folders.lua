-- The folders of runs.
local arguments = require "surro.arguments"
local core = require "surro.core"
local files = require "surro.files"

local folders = {}

local FULL_MARK, PROBE = "/surro.disk-was-full", "/surro.probe"

---@param run simulator.Run
---@return string
function folders.name(run)
    return ("run-%06d"):format(run.run)
end

---@param dir string of the simulator
---@param run simulator.Run
---@return string
function folders.path(dir, run)
    return dir .. "/" .. folders.name(run)
end

---An empty folder at the path. One that is there is kept beside it, with its logs.
---@param path string
function folders.make_fresh(path)
    if core.make_folder(path) then
        return
    end
    local count = 1
    while core.file_type(path .. ".old-" .. count) do
        count = count + 1
    end
    local moved, problem = os.rename(path, path .. ".old-" .. count)
    if not moved and core.file_type(path) then
        arguments.fail("cannot set aside %s: %s", path, problem)
    end
    files.make_folder(path)
end

---By trying, which also finds a quota that is used up.
---@param dir string
---@return boolean
function folders.is_disk_full(dir)
    local _, problem = files.try_write(dir .. PROBE, (" "):rep(8192))
    os.remove(dir .. PROBE)
    return problem ~= nil
end

---An empty file needs no block, so there is room for it.
---@param path string
function folders.mark_disk_full(path)
    files.try_write(path .. FULL_MARK, "")
end

---@param path string
---@return boolean
function folders.was_disk_full(path)
    return core.file_type(path .. FULL_MARK) ~= nil
end

return folders
