local tap = require "support.tap"

local m = surro.matrix({ { 1, 2 }, { 3, 4 }, { 5, 6 } }, { "a", "b" })

tap.test("reading", function()
    tap.near({ #m, m:get(2, "b"), m:get(3, 1), m:row(1), m:column("a"), { m:size() } },
        { 3, 4, 5, { 1, 2 }, { 1, 3, 5 }, { 3, 2 } }, 0)
    tap.equal(table.concat(m.names), "ab")
    tap.equal(tostring(m), "3 x 2 matrix\n   a  b\n1  1  2\n2  3  4\n3  5  6")
end)

tap.test("an array of numbers is a column, and rows may have named fields", function()
    tap.near({ surro.matrix { 1, 2, 3 }:size() }, { 3, 1 }, 0)
    tap.near(surro.matrix { { b = 2, a = 1 } }:select { "a", "b" }, { 1, 2 }, 0)
end)

tap.test("select, rows, append and join make new matrices", function()
    tap.near(m:select { "b", 1 }:rows { 3 }, { 6, 5 }, 0)
    tap.near(m:append { { 7, 8 } }:append(surro.matrix({ { 10, 9 } }, { "b", "a" })):column("a"), { 1, 3, 5, 7, 9 }, 0)
    tap.near(m:join { 7, 8, 9 }:column("y"), { 7, 8, 9 }, 0)
    tap.near(surro.matrix {}:append(m), m, 0)
    tap.equal(#m, 3)
end)

tap.test("mistakes are named", function()
    tap.fails("row 2 has 1 values, but row 1 has 2", surro.matrix, { { 1, 2 }, { 3 } })
    tap.fails("row 1, column 2 is a string, not a number", surro.matrix, { { 1, "2" } })
    tap.fails("there is no row 4: the rows go from 1 to 3", m.get, m, 4, 1)
    tap.fails("unknown column 'c'; the choices are a, b", m.column, m, "c")
    tap.fails("the matrix has 2 columns, and what is added has 1", m.append, m, { 1, 2 })
    tap.fails("two columns are named 'a'", m.join, m, m)
    tap.fails("1 names for 2 columns", surro.matrix, m, { "a" })
    tap.fails("not M[1]", function() return m[1] end)
    tap.fails("cannot be changed", function() m.names = {} end)
end)

tap.done()
