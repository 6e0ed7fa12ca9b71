-- Reading a million rows of 10 columns. The targets: under 2 s, and three times the matrix's 80 MB.
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local files = require "surro.files"
local usage = require "support.usage"

if arg[1] then -- in a process of its own, for the memory
    local before, started = usage.peak_kibibytes(), usage.wall_clock()
    local rows, columns = surro.read(arg[1]):size()
    assert(rows == 1e6 and columns == 10)
    return print(("%7.2f %9.2f"):format(usage.wall_clock() - started,
        (usage.peak_kibibytes() - before) * 1024 / (8 * rows * columns)))
end

local temporary <close> = files.temporary_folder()
local path = temporary.path .. "/table"
print("form                          MB  seconds  matrices of memory")
for _, form in ipairs {
    { "6 digits", "%.6g", "," },
    { "17 digits", "%.17g", "," },
    { "NumPy's 19 digits", "%.18e", " " },
    { "17 digits, decimal commas", "%.17g", ";", "," },
} do
    local cells = {}
    for i = 1, 100000 do
        cells[i] = form[2]:format((math.random() - 0.5) * 10 ^ (i % 7 - 3)):gsub("%.", form[4] or ".")
            .. (i % 10 == 0 and "\n" or form[3])
    end
    local text = table.concat(cells):rep(100)
    files.write(path, text)
    io.write(("%-27s %4d  "):format(form[1], #text // 1e6)):flush()
    assert(os.execute(("/proc/$PPID/exe %s %s"):format(files.quote(arg[0]), files.quote(path))))
end
