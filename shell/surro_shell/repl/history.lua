-- The lines typed in earlier REPLs. Each is added to the file at once, so neither a crash nor a
-- second REPL loses any. A file that cannot be read or written only means a shorter memory.
local core = require "surro.core"
local files = require "surro.files"

local history = { SIZE = 1000 }

---@return string?
local function file_path()
    local state, home = os.getenv("XDG_STATE_HOME"), os.getenv("HOME")
    state = state ~= "" and state or home and home .. "/.local/state"
    local path = os.getenv("SURRO_HISTORY") or state and state .. "/surro/history"
    return path ~= "" and path or nil
end

---Gives the editor the old lines, and returns the function that keeps a new one.
---@param editor userdata
---@return fun(line: string)
function history.open(editor)
    local path, lines = file_path(), {}
    for line in (path and files.try_read(path) or ""):gmatch("[^\n]+") do
        lines[#lines + 1] = line
    end
    local first, last = math.max(#lines - history.SIZE + 1, 1), lines[#lines]
    for i = first, #lines do
        editor:remember(lines[i])
    end
    if first > history.SIZE then
        files.try_write(path, table.concat(lines, "\n", first) .. "\n")
    elseif path and not core.file_type(path) then
        pcall(files.make_folder, path:match("^(.+)/") or ".")
    end
    return function(line)
        if line:find("%S") and line ~= last then
            editor:remember(line)
            last = line
            local file <close> = path and io.open(path, "a")
            if file then
                file:write(line, "\n")
            end
        end
    end
end

return history
