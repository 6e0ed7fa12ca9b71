local system = require "support.system"
local tap = require "support.tap"

local function read(text, options)
    return surro.read(system.write("t.csv", text), options)
end

local function utf16(text)
    return "\xFF\xFE" .. text:gsub(utf8.charpattern, function(c) return string.pack("<I2", utf8.codepoint(c)) end)
end

for _, form in ipairs {
    { "commas", "a,µ\n1.5,-2\n3,4e-2\n" },
    { "no last line end, and blanks", " a , µ \n 1.5,\t-2\n3, 4e-2" },
    { "Windows line ends and a byte-order mark", "\xEF\xBB\xBFa,µ\r\n1.5,-2\r\n3,4e-2\r\n" },
    { "old Mac line ends", "a,µ\r1.5,-2\r3,4e-2\r" },
    { "semicolons and decimal commas", "a;µ\n1,5;-2\n3;0,04\n" },
    { "tabs, some trailing", "a\tµ\t\n1.5\t-2\t\n3\t4e-2\n" },
    { "runs of spaces", "  a    µ\n 1.5  -2 \n3 \t 4e-2\n" },
    { "quotes", '"a","µ"\n"1,5","-2"\n3,"0,04"\n' },
    { "comments and empty rows", "# from the solver; v2\n\na,µ\n1.5,-2\n,\n  # more\n3,4e-2\n\n" },
    { "Fortran exponents and a typeset minus", "a,µ\n0.15D+01,\u{2212}2\n+3,4d-2\n" },
    { "a header in a comment", "# by NumPy\n# a,µ\n1.5,-2\n3,4e-2\n" },
    { "the same with tabs", "#\ta\tµ\n1.5\t-2\n3\t4e-2\n" },
    { "UTF-16", utf16("a,µ\r\n1.5,-2\r\n3,4e-2\r\n") },
    { "Windows-1252", "a,\xB5\n1.5,-2\n3,4e-2\n" },
} do
    tap.test("reads " .. form[1], function()
        local m = read(form[2])
        tap.equal(table.concat(m.names, "|"), "a|µ")
        tap.near(m, { { 1.5, -2 }, { 3, 0.04 } }, 0)
    end)
end

for _, fault in ipairs {
    { "a,b\n1,2\n3\n", "t.csv: line 3 has 1 value, but the header has 2" },
    { "a,b\n\n1,2,3\n", "line 3 has 3 values, but the header has 2" },
    { "a,b\n1,2\n3,four\n", "line 3, column 2 (b): 'four' is not a number" },
    { "1,oops,3\n4,5,6\n", "line 1, column 2 (x2): 'oops' is not a number" },
    { "a,b\n1,2 3\n", "'2 3' is not a number" },
    { "a,b\n1,0x10\n", "'0x10' is not a number" },
    { "a,b\n#DIV/0!,2\n", "'#DIV/0!' is not a number" },
    { "a;b\n1,234;2\n", "line 2: the comma in 1,234 may be a decimal mark or group thousands" },
    { "a;b\n1,5;2,5\n1.5;2\n", "'1.5' is not a number with the decimal mark of the other cells" },
    { "a,a\n1,2\n", "two columns are named 'a'" },
    { 'a,"b\n1,2\n', "line 1: a quote is not closed" },
    { "", "it is empty" },
    { "PK\3\4rest", "this is a workbook" },
    { "a,b\n1,\0002\n", "binary data" },
} do
    tap.test("refuses: " .. fault[2], function() tap.fails(fault[2], read, fault[1]) end)
end

tap.test("a table without a header has no names, and a failed first run keeps its width", function()
    local m = read("1,2,\n3,4,5\n")
    tap.equal(m.names, nil)
    tap.near({ m:size() }, { 2, 3 }, 0)
end)

tap.test("a comment that is no header names nothing; numbers are names only if quoted", function()
    tap.equal(read("# three runs, new mesh, in May\n1,2\n").names, nil)
    tap.equal(table.concat(read("#,a,b\n1,2,3\n").names, " "), "column1 a b")
    tap.equal(table.concat(read('"1","2"\n3,4\n').names, " "), "1 2")
    tap.equal(#read('"1","2"\n"3","4"\n'), 2)
    tap.equal(#read("0,1,2\n0.5,0.3,0.1\n"), 2)
    tap.noted("line 1 (0, 1, 2, ...) is read as a run")
end)

tap.test("empty cells and the marks of failed runs are NaN", function()
    for _, value in ipairs(read("a,b\n1,\n2,NaN\n3,NA\n4,#N/A\n"):column("b")) do
        assert(value ~= value)
    end
end)

tap.test("columns of text can be left out", function()
    tap.near(read("id,a,b\nrun one,1,2\n", { ignore = { "id" } }), { 1, 2 }, 0)
    tap.near(read("id,a,b\nrun one,1,2\n", { only = { "b" } }), { 2 }, 0)
    tap.fails("unknown column 'ID'; did you mean 'id'?", read, "id,a\nx,1\n", { ignore = { "ID" } })
end)

tap.test("numbers and awkward names read back as they were written", function()
    math.randomseed(1)
    local rows, names = {}, { "a,b", 'say "x"', "1.5", "#n", "two words", "p;q" }
    for i = 1, 200 do
        rows[i] = { math.random(), (math.random() - 0.5) * 10.0 ^ math.random(-300, 300), i, 0.1, 5e-324, -math.huge }
    end
    surro.matrix(rows, names):write("out.csv")
    tap.near(surro.read("out.csv"), rows, 0)
    tap.equal(table.concat(surro.read("out.csv").names, "|"), table.concat(names, "|"))
end)

tap.test("writing keeps a link and the file's mode, and leaves nothing behind", function()
    system.output("mkdir d && echo old > d/real.csv && chmod 640 d/real.csv && ln -s real.csv d/link.csv")
    surro.matrix({ 1 }):write("d/link.csv")
    tap.equal(system.output("cat d/real.csv; stat -c %a d/real.csv; ls d"), "1\n640\nlink.csv\nreal.csv\n")
    tap.fails("cannot write nowhere/x.csv: No such file", function() surro.matrix({ 1 }):write("nowhere/x.csv") end)
end)

tap.test("a write that fails half way leaves the old file whole", function()
    system.output("mkdir full && echo precious > full/x.csv")
    local result = system.run([[trap '' XFSZ; ulimit -f 4
        surro -e 'surro.design({ "uniform" }, { "lhs", n = 5000 }):write("full/x.csv")']])
    tap.contains(result.err, "cannot write full/x.csv")
    tap.equal(system.output("cat full/x.csv; ls full"), "precious\nx.csv\n")
end)

tap.done()
