-- What the benchmarks read from Linux about time and memory.
local usage = {}

-- Seconds that pass, where `os.clock` adds up the time of every thread.
function usage.wall_clock()
    local uptime <close> = assert(io.open("/proc/uptime"))
    return uptime:read("n")
end

-- The most memory that the process has held so far.
function usage.peak_kibibytes()
    local status <close> = assert(io.open("/proc/self/status"))
    return tonumber(status:read("a"):match("VmHWM:%s*(%d+)"))
end

return usage
