-- Files and processes for tests. Each test runs in an empty folder of its own.
local system = { source = os.getenv("SURRO_SOURCE_DIR"), build = os.getenv("SURRO_BUILD_DIR") }

system.quote = require("surro.files").quote

function system.write(path, text)
    local file <close> = assert(io.open(path, "wb"))
    assert(file:write(text))
    return path
end

function system.read(path)
    local file <close> = io.open(path, "rb")
    return file and file:read("a")
end

-- Values from other tools; tests/reference/generate.py writes them.
function system.reference(name)
    return require("surro.core").from_json(system.read(system.source .. "/tests/reference/" .. name .. ".json"))
end

-- The path of a public data set, which is not ours to ship, or nil. SURRO_DATA_DIR names their folder.
function system.data(name)
    local folder = os.getenv("SURRO_DATA_DIR")
    local path = folder and folder .. "/" .. name
    return path and system.read(path) and path
end

function system.plugin(name)
    return system.build .. "/tests/plugins/" .. name .. ".so"
end

-- Runs a line of sh, in which `surro` is the program under test.
function system.run(command)
    local _, how, code = os.execute(("PATH=%s:$PATH; (%s\n) >.stdout 2>.stderr"):format(
        system.quote(system.build .. "/bin"), command))
    return { status = how == "exit" and code or -code, out = system.read(".stdout"), err = system.read(".stderr") }
end

-- The standard output of a command that must succeed, then its standard error.
function system.output(command)
    local result = system.run(command)
    if result.status ~= 0 then
        error(("%s\nended with %d: %s"):format(command, result.status, result.err), 2)
    end
    return result.out, result.err
end

system.is_sanitized = system.read(system.build .. "/CMakeCache.txt"):find("SURRO_SANITIZE:BOOL=ON") ~= nil
system.sanitizer_flags = system.is_sanitized and " -fsanitize=address,undefined -fno-sanitize-recover=all" or ""

return system
