-- What the benchmarks measure time and memory with.
local files = require "surro.files"

-- `wall_clock` is the seconds that pass, where `os.clock` adds up the time of every thread.
local usage = { wall_clock = require("surro.core").clock }

-- The seconds that a call takes, and its result.
function usage.timed(f, ...)
    local start = usage.wall_clock()
    local result = f(...)
    return usage.wall_clock() - start, result
end

function usage.least_time(tries, f, ...)
    local least, result = usage.timed(f, ...)
    for _ = 2, tries do
        least = math.min(least, (usage.timed(f, ...)))
    end
    return least, result
end

-- The most memory that the process has held so far.
function usage.peak_kibibytes()
    return tonumber(files.read("/proc/self/status"):match("VmHWM:%s*(%d+)"))
end

function usage.peak_megabytes()
    return usage.peak_kibibytes() * 1024 / 1e6
end

function usage.forget_peak()
    files.write("/proc/self/clear_refs", "5")
end

-- The numbers that a program prints.
function usage.numbers_from(...)
    local words, numbers = { ... }, {}
    for i, word in ipairs(words) do
        words[i] = files.quote(tostring(word))
    end
    local child = assert(io.popen(table.concat(words, " ")))
    for word in child:read("a"):gmatch("%S+") do
        numbers[#numbers + 1] = tonumber(word)
    end
    assert(child:close(), table.concat(words, " ") .. " failed")
    return numbers
end

return usage
