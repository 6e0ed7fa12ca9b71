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
    { "UTF-16 without a mark", utf16("a\tµ\n1.5\t-2\n3\t4e-2\n"):sub(3) },
    { "Windows-1252", "a,\xB5\n1.5,-2\n3,4e-2\n" },
    { "spaces and decimal commas", "a µ\n1,5 -2\n3 0,04\n" },
    { "tabs in the runs only", "a µ\n1.5\t-2\n3\t4e-2\n" },
    { "tabs that align", "a\t\tµ\n1.5\t-2\n3\t\t4e-2\n" },
    { "single quotes, a rule, and the end of a DOS file", "'a' 'µ'\r\n--- ---\r\n1.5 -2\r\n3 4e-2\r\n\26" },
    { "other comments", "% Model: beam\n! 2 runs\n// a, µ\n1.5,-2\n3,4e-2\n" },
    { "trailing separators", "a;µ;;\n1,5;-2;;\n;;;\n3;0,04;;\n" },
    { "a title", "Beam study, run on 3 May; final\na,µ\n1.5,-2\n3,4e-2\n" },
    { "a title that a spreadsheet padded", "sep=;\nBeam study;\nRuns;2\n;\na;µ\n1,5;-2\n3;0,04\n" },
    { "a title with a word a column", "Beam study\na µ\n1.5 -2\n3 4e-2\n" },
    { "a title with a phrase a column", "Wing study, Bob\na,µ\n1.5,-2\n3,4e-2\n" },
    { "headings of groups of columns", "in,in\na,µ\nm,kg\n1.5,-2\n3,4e-2\n" },
    { "a header and units in comments", "# a µ\n# [m] [s]\n1.5 -2\n3 4e-2\n" },
    { "units", "a,µ\nfurlongs,widgets\n1.5,-2\n3,4e-2\n" },
    { "units of which one is empty or 1", "a;µ\n;mm\n1,5;-2\n3;0,04\n" },
    { "a title and units, with spaces", "BEAM 12\n\n a  µ\n [m] kg/s\n 1.5 -2\n 3 4e-2\n" },
    { "the row numbers of pandas", ",a,µ\n0,1.5,-2\n7,3,4e-2\n" },
    { "the same, saved twice", ",Unnamed: 0,a,µ\n0,0,1.5,-2\n1,1,3,4e-2\n" },
    { "the row numbers of R's write.csv", '"","a","µ"\n"1",1.5,-2\n"2",3,0.04\n' },
    { "the row numbers of R's write.table", '"a" "µ"\n"1" 1.5 -2\n"2" 3 0.04\n' },
    { "a column that numbers the runs", "Run No.,a,µ\n12,1.5,-2\n10,3,4e-2\n" },
    { "columns of text", 'case,a,when,µ,remark\n'
        .. 'run 1,1.5,2024-05-03 12:00,-2,"slow,\nbut fine"\nB7,3,3.5.2024,4e-2,\n' },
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
    { "a,b,y\nn.a.,fail,3\n4,5,6\n7,8,9\n", "line 2, column 1 (a): 'n.a.' is not a number" },
    { "a,b\nerr,err\n4,5\n", "line 2, column 1 (a): 'err' is not a number" },
    { "a,b\n1,oops\n4,5\n", "line 2, column 2 (b): 'oops' is not a number" },
    { "a,b\n1\n4,5\n6,7\n", "line 2 has 1 value, but the header has 2" },
    { "a,b\n1,12%\n2,5 mm\n", "'12%' is not a number" },
    { "a;b\n1.234,5;2\n", "give the decimal mark" },
    { "\31\139rest", "compressed" },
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
    tap.equal(table.concat(read("#,a,b\n1.5,2,3\n").names, " "), "column1 a b")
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
    tap.near(read("id,a,b\nrun one,1,2\n"), { 1, 2 }, 0)
    tap.noted("column 1 (id) is text, and is left out")
    tap.fails("unknown column 'lable'; did you mean 'label'?", read, "label,a\nx,1\n", { ignore = { "lable" } })
end)

tap.test("whole numbers are data unless they are called the number of a run, and can be kept even then", function()
    tap.near(read("x,y\n1,5\n2,6\n"):column("x"), { 1, 2 }, 0)
    tap.near(read("case,y\n1,5\n1,6\n"):column("case"), { 1, 1 }, 0)
    tap.near(read("run,y\n1,5\n2,6\n", { keep = { "run" } }):column("run"), { 1, 2 }, 0)
    tap.near(read("run,y\n1,5\n2,6\n"), { 5, 6 }, 0)
    tap.noted("column 1 (run) only numbers the runs")
end)

tap.test("nothing that looks like data goes without a word", function()
    tap.equal(#read("a,b\n#1,2\n3,4\n"), 1)
    tap.noted("line 2 looks like a run")
    tap.equal(table.concat(read("%C,Mn\nwt%,ppm\n1,2\n").names, " "), "%C Mn")
    tap.near(read("ID,y\n120,1\n15,2\n60,3\n"):column("ID"), { 120, 15, 60 }, 0)
    tap.near(read(",0,1,2\n0,5,6,7\n1,8,9,3\n"), { 5, 6, 7, 8, 9, 3 }, 0)
end)

tap.test("names match in another case, unless that is a guess", function()
    tap.equal(table.concat(read("LÄNGE,Δp\n1,2\n", { only = { "länge", "δP" } }).names, " "), "länge δP")
    tap.near(read("R,r\n1,2\n"):column("r"), { 2 }, 0)
    tap.near(read("Width,b\n1,2\n"):column("WIDTH"), { 1 }, 0)
    tap.equal(#read("r,b\n1,2\n", { only = { "R", "r" } }).names, 1)
    tap.fails("unknown column 'ab'", function() return read("Ab,aB\n1,2\n"):column("ab") end)
end)

tap.test("what is ambiguous reads as the options say", function()
    tap.near(read("a;b\n1,234;2\n", { decimal = "," }), { 1.234, 2 }, 0)
    tap.near(read('a,b\n"1,234","1,234,567.5"\n', { decimal = "." }), { 1234, 1234567.5 }, 0)
    tap.near(read("a;b\n1.234,5;1 000\n", { decimal = "," }), { 1234.5, 1000 }, 0)
    tap.near(read("a:b\n1:2\n", { separator = ":" }), { 1, 2 }, 0)
    tap.equal(read("\xE6,b\n1,2\n", { encoding = "windows-1251" }).names[1], "ж")
    tap.fails("no encoding 'klingon'", read, "a\n1\n", { encoding = "klingon" })
    tap.fails("'decimal' must be . or ,", read, "a\n1\n", { decimal = ";" })
end)

tap.test("one column, aligned names with spaces, and exponents without a letter", function()
    tap.near(read("wall width\n0,5\n2\n1,25\n"):column("wall width"), { 0.5, 2, 1.25 }, 0)
    tap.near(read("Study\nload\n[N]\n0.5\n"):column("load"), { 0.5 }, 0)
    tap.near(read("wall width   top load\n  1   0.1-101\n"):column("top load"), { 1e-102 }, 0)
end)

tap.test("every number reads as strtod has it", function()
    math.randomseed(2)
    local texts = { "9007199254740993", "9007199254740995", "1.00000000000000011102230246251565404236316680908203125",
        "0.000000000000000000000000001", "18446744073709551617", "1e23", "8.5e-27", "-0.0", "5.", ".5e+1" }
    for i = #texts + 1, 60000 do
        local number = (math.random() - 0.5) * 10.0 ^ math.random(-25, 25)
        texts[i] = i % 5 == 0 and ("%d"):format((1 << 53) + math.random(1 << 20) << math.random(0, 9))
            or ("%." .. math.random(0, 20) .. ("efg"):sub(i % 3 + 1, i % 3 + 1)):format(number)
    end
    for i, value in ipairs(read("x\n" .. table.concat(texts, "\n")):column(1)) do
        tap.equal(value, tonumber(texts[i]:find("[.e]") and texts[i] or texts[i] .. "."))
    end
end)

tap.test("a long file reads the same wherever its pieces end", function()
    local lines, rows = { "note;x;µ" }, {}
    for i = 1, 30000 do
        lines[i + 1], rows[i] = ('"é\n%s";%d,5;%d'):format(("-"):rep(i % 7), i, -i), { i + 0.5, -i }
    end
    local text = table.concat(lines, "\r\n")
    tap.near(read(text), rows, 0)
    tap.near(read(utf16(text)), rows, 0)
    tap.fails("line 60002, column 2", read, text .. "\r\nend;?;1")
end)

tap.test("no result depends on the locale", function()
    system.output("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8")
    system.write("locale.lua", [[assert(os.setlocale("de_DE.UTF-8") and tostring(0.5) == "0,5")
        local runs = surro.read("-")
        surro.fit(runs:select(1), runs:select(2), "pce"):save("m.json")
        runs:join(surro.matrix(surro.load("m.json").y, { "z" })):write("-")]])
    tap.equal(system.output("printf 'x,y\\n0.5,1e-300\\n1.5,2.25\\n3,4\\n4,1\\n' | LOCPATH=$PWD surro locale.lua"),
        "x,y,z\n0.5,1e-300,1e-300\n1.5,2.25,2.25\n3,4,4\n4,1,1\n")
end)

tap.test("names that look like missing values or numbers read back", function()
    for _, names in ipairs { { "#N/A" }, { "NA", "null" }, { "1", "nan" } } do
        surro.matrix({ { table.unpack({ 0.5, 2 }, 1, #names) } }, names):write("out.csv")
        tap.equal(table.concat(surro.read("out.csv").names, " "), table.concat(names, " "))
    end
    surro.matrix({ { 101, 0 / 0, 0 / 0 } }, { "-b", "a", "1" }):write("out.csv")
    tap.near(surro.read("out.csv"):column("-b"), { 101 }, 0)
end)

tap.test("a name that a spreadsheet would run stays text, and reads back", function()
    local names = { "=1+1", "-x", "'=a", "@b", "'q'", "a'b", "<b>", "*/", "`ls`", "//c", "NA" }
    surro.matrix({ { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 } }, names):write("out.csv")
    tap.contains(system.read("out.csv"), [["'=1+1","'-x","''=a","'@b"]])
    tap.equal(table.concat(surro.read("out.csv").names, " "), table.concat(names, " "))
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
