-- The matrix as a data frame, against plain loops and closed forms; random streams; JSON.
local core = require "surro.core"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local NAN = 0 / 0
local m = surro.matrix({ { 3, 10 }, { 1, 40 }, { 2, 20 }, { 1, 30 } }, { "a", "b" })

local function names(matrix)
    return table.concat(matrix.names or { "none" }, " ")
end

local function by_loops(rows, columns, f)
    return surro.matrix(runs.array(rows, function(i) return runs.array(columns, function(j) return f(i, j) end) end))
end

local function identity(n)
    return by_loops(n, n, function(i, j) return i == j and 1 or 0 end)
end

tap.test("every operator on every pair of shapes that fit is Lua's own, on every vector path", function()
    local random, widest = surro.random(1), core.vector_path()
    local function at(operand, i, j)
        return type(operand) == "number" and operand
            or operand:get(math.min(i, #operand), math.min(j, select(2, operand:size())))
    end
    local operands = { 2, 3, -1, 0.5, 1.7, random:uniform(1, 1), random:uniform(19, 1), random:uniform(1, 3),
        random:uniform(19, 3) }
    for _, path in ipairs { "baseline", "avx2", widest } do
        for sign in (pcall(core.vector_path, path) and "+-*/^" or ""):gmatch(".") do
            local apply = load("local a, b = ... return a " .. sign .. " b")
            for _, a in ipairs(operands) do
                for _, b in ipairs(a ~= -1 and operands or {}) do
                    local result = apply(a, b)
                    if type(result) ~= "number" then
                        local rows, columns = result:size()
                        tap.near(result / by_loops(rows, columns, function(i, j) return apply(at(a, i, j), at(b, i, j))
                            + 1e-300 end) * result, result, 1e-14 * math.max(result:map(math.abs):max()))
                        tap.equal(rows, math.max(type(a) == "number" and 1 or #a, type(b) == "number" and 1 or #b))
                    end
                end
            end
        end
    end
    tap.near(-m, { { -3, -10 }, { -1, -40 }, { -2, -20 }, { -1, -30 } }, 0)
end)

tap.test("a matrix that is large enough for its own allocation", function()
    local a = surro.random(2):uniform(600000)
    tap.near((a + a - 2 * a):map(math.abs):max(), 0, 0)
    tap.near(a:mean(), 0.5, 0.002)
end)

tap.test("names are matched, and kept where the operands agree", function()
    tap.near(m - m:select { "b", "a" }, 0 * m, 0)
    tap.equal(names(m / m.a) .. ", " .. names(m.a * m.b) .. ", " .. names(2 ^ m.b), "a b, none, b")
    tap.near((m - { { m:mean() } }):column("b"), { -15, 15, -5, 5 }, 0)
    tap.equal(m.c, nil)
    tap.equal(type(surro.matrix({ 1 }, "mean").mean), "function")
    tap.fails("the shapes differ in (4 x 2) + (2 x 1); an array of numbers is a column", function()
        return m + { 1, 2 }
    end)
    tap.fails("(4 x 2) * (4 x 3)", function() return m * m:with("c", 1) end)
    tap.fails("not string", function() return m + "a" end)
end)

tap.test("habits from NumPy get an error or a note", function()
    local _ = m - m.a:mean() - { { m:mean() } }
    tap.equal(#tap.notes, 0)
    _, _ = m - m:mean(), m:head(2) / { m:sd() }
    tap.noted("write { { M:mean(...) } }", "write { { M:sd(...) } }")
    tap.fails("an argument too many", m.correlation, m, m)
    tap.fails("an argument too many", m.sum, m, { axis = 1 })
    tap.fails("descending = true", m.sort, m, "a", { ascending = false })
    tap.fails("the columns a, b do not match b, c", function() return m - surro.matrix(m, { "b", "c" }) end)
    tap.near(m:sort { "a", "b" }:column("b"), { 30, 40, 20, 10 }, 0)
    surro.fit(m, m.b, "pce")
    tap.noted("the output 'b' is also among the inputs")
    tap.contains(tostring((m + 1e9):summary()), "1000000025")
end)

tap.test("map gives what math does, and a result that is not finite gets a note", function()
    local x = surro.matrix { -800, -700.5, -3, -0.0, 1e-300, 0.5, 1, 2, 700.5, 709 }
    for _, name in ipairs { "abs", "cos", "exp", "log", "sin", "sqrt" } do
        local at = (name == "log" or name == "sqrt") and x:rows { 5, 6, 7, 8, 9, 10 } or x
        for i, value in ipairs(at:map(math[name]):column(1)) do
            tap.near(value, math[name](at:get(i, 1)), 1e-15 * math.abs(value))
        end
    end
    tap.near(m:map(function(value) return value % 7 end):row(2), { 1, 5 }, 0)
    local missing = (surro.matrix { NAN, math.huge } * 0 + 1):map(math.exp)
    assert(missing:get(1, 1) ~= missing:get(1, 1) and #tap.notes == 0)
    tap.equal((m - 1):map(math.log):get(2, 1), -math.huge)
    tap.equal((1 / (m - 20)):get(3, 2), math.huge)
    m:with("c", function(row) return (row.a - 2) ^ 0.5 end)
    tap.noted("map gave -inf, first in row 2 of column 'a'", "'/' gave inf, first in row 3 of column 'b'",
        "gave nan, first in row 2 of column 'c'")
    tap.fails("at row 1 the function gave nil, not a number", m.map, m, function() end)
end)

tap.test("with, drop, filter, sort and head", function()
    tap.near(m:with("c", function(row) return row.a * row[2] end):column("c"), { 30, 40, 40, 30 }, 0)
    tap.equal(names(m:with("a", m.b)) .. ", " .. names(m:drop("a")), "a b, b")
    tap.near(m:with("a", m.b):row(1), { 10, 10 }, 0)
    tap.near(m:filter(function(row) return row.a < 3 end):column("b"), { 40, 20, 30 }, 0)
    tap.near(m:sort("a"):column("b"), { 40, 30, 20, 10 }, 0)
    tap.near(m:sort("a", { descending = true }):head(3):column("b"), { 10, 20, 40 }, 0)
    tap.near(m:sort(function(row) return math.abs(row.b - 28) end):column("b"), { 30, 20, 40, 10 }, 0)
    for _, descending in ipairs { true, false } do
        tap.equal(m:with("a", { NAN, 1, 2, 3 }):sort("a", { descending = descending }):get(4, "b"), 10)
    end
    tap.fails("unknown column 'aa'; did you mean 'a'?", m.filter, m, function(row) return row.aa == 1 end)
    tap.fails("gave a number, not true or false", m.filter, m, function(row) return row.a - 1 end)
    tap.fails("expected a column of 4 rows, not a matrix of 2 x 1", m.with, m, "c", { 1, 2 })
    tap.fails("unknown column 'z'", m.drop, m, "z")
end)

tap.test("an empty result keeps its names, and has no mean", function()
    local none = m:filter(function() return false end)
    tap.equal(#none .. " " .. names(none:sort("a"):with("c", 1) * 2), "0 a b c")
    tap.near({ none:sum() }, { 0, 0 }, 0)
    tap.contains(tostring(none:summary()), "nan")
    for _, name in ipairs { "mean", "sd", "min", "max", "correlation" } do
        tap.fails("and the matrix has 0", none[name], none)
    end
    tap.fails("is empty", none.svd, none)
    tap.near(none:transpose():dot(none), { { 0, 0 }, { 0, 0 } }, 0)
end)

tap.test("split parts the rows by its seed", function()
    local all = surro.matrix(runs.array(50, function(i) return i end))
    local first, second = all:split(0.7, { seed = 4 })
    tap.near(first:append(second):sort(1), all, 0)
    tap.near({ #first, first:sort(1) }, { 35, first }, 0)
    tap.near((2 * all):split(0.7, { seed = 4 }), 2 * first, 0)
    assert(all:split(0.7):sum() ~= first:sum())
    tap.fails("leaves one part empty", m.split, m, 0.05)
    tap.fails("between 0 and 1, not 80", m.split, m, 80)
end)

tap.test("summaries, as NumPy gives them", function()
    tap.near({ { m:sum() }, { m:mean() }, { m:sd() }, { m:min() }, { m:max() }, { m:quantile(0.9) } },
        { { 7, 100 }, { 1.75, 25 }, { math.sqrt(11 / 12), math.sqrt(500 / 3) }, { 1, 10 }, { 3, 40 }, { 2.7, 37 } },
            1e-13)
    tap.near(m:quantile { 0, 0.5 }, { { 1, 10 }, { 1.5, 25 } }, 0)
    local r = -35 / math.sqrt(2.75 * 500)
    tap.near(m:correlation(), { { 1, r }, { r, 1 } }, 1e-15)
    tap.near(surro.matrix { 1e16, 1, -1e16 }:sum(), 1, 0)
    tap.near({ (1e9 + m.a):sd(), (1e307 * m.a + 1e308):mean() / 1e307 }, { m.a:sd(), 11.75 }, 1e-12)
    tap.equal(#tap.notes, 0)
    tap.fails("1.5 is not a probability", m.quantile, m, 1.5)
end)

tap.test("missing values are left out with a note", function()
    local gaps = m:append { { NAN, 50 } }
    tap.near({ gaps:mean() }, { 1.75, 30 }, 0)
    tap.near(gaps:correlation(), m:correlation(), 0)
    m:with("c", 1):correlation()
    tap.noted("mean leaves out 1 missing value", "correlation leaves out 1 row", "never varies has no correlation: c")
    local a = gaps:summary().a
    tap.near({ a.count, a.missing, a.q1, a.median, a.max }, { 4, 1, 1, 1.5, 3 }, 0)
    tap.fails("not finite in row 5 (a)", gaps.solve, gaps, gaps.b)
end)

tap.test("products, systems and factorisations give back their matrices", function()
    local random = surro.random(3)
    for _, shape in ipairs { { 1, 1 }, { 7, 3 }, { 40, 40 }, { 230, 200 } } do
        local n, d = table.unpack(shape)
        local a, x = random:normal(n, d), random:normal(d, 2)
        local b, gram = a:dot(x), a:transpose():dot(a)
        tap.near(b:get(n, 2), (a:rows { n }:transpose() * x:select(2)):sum(), 1e-12)
        tap.near(a:dot(x:select(2)), b:select(2), 1e-12)
        tap.near(a:solve(b), x, 1e-10)
        local y = random:normal(n)
        tap.near(a:transpose():dot(y - a:dot(a:solve(y))), 0 * x:select(1), 1e-9)
        local lower, values, vectors = gram:cholesky(), gram:eigen()
        tap.near(lower:dot(lower:transpose()), gram, 1e-10)
        tap.near(gram:dot(vectors), vectors * values:transpose(), 1e-9)
        local u, s, v = a:svd()
        tap.near((u * s:transpose()):dot(v:transpose()), a, 1e-11)
        tap.near({ s ^ 2, v:transpose():dot(v) }, { values, identity(d) }, 1e-9)
        tap.near(select(2, a:transpose():svd()), s, 1e-11)
    end
    tap.equal(#tap.notes, 0)
end)

tap.test("a singular system is refused whatever its units, and a sound one is not", function()
    local twice, square = m:with("c", m.a / 3 + m.b * 0.1), surro.matrix { { 1, 2, 3 }, { 4, 5, 6 }, { 7, 8, 9 } }
    tap.fails("singular", twice.solve, twice, m.a)
    tap.fails("singular", square.solve, square / 7 * { { 1e-9, 1, 1e9 } }, { 1, 2, 4 })
    tap.equal(surro.code(select(2, pcall(square.solve, 0 * square, { 1, 2, 4 }))), "numeric")
    local sound, units = square + identity(3), surro.matrix { 1e-20, 1, 1e20 }
    tap.near((sound * units):solve(sound:dot { 1, 2, 3 } * units), { 1, 2, 3 }, 1e-12)
    tap.near((sound * units:transpose()):solve(sound:dot { 1, 2, 3 }) * units, { 1, 2, 3 }, 1e-12)
    tap.equal(#tap.notes, 0)
    by_loops(10, 10, function(i, j) return 1 / (i + j - 1) end):solve(identity(10)) -- Hilbert's
    tap.noted("nearly singular")
    tap.fails("3 unknowns and only 2 equations", square.solve, square:head(2), { 1, 2 })
    tap.fails("(4 x 2):dot(4 x 2)", m.dot, m, m)
    tap.fails("(4 x 2):solve(2 x 1)", m.solve, m, { 1, 2 })
    tap.fails("needs a symmetric matrix, but (2, 1) is 4.0 and (1, 2) is 2.0", square.eigen, square)
    tap.fails("positive definite", square.cholesky, -identity(2))
    tap.fails("needs a square matrix", m.cholesky, m)
end)

tap.test("a random stream follows its seed, and its distributions", function()
    local normal, uniform = surro.random(1):normal(20000, 2), surro.random(1):uniform(20000)
    tap.near({ { normal:mean() }, { normal:sd() }, normal:correlation():get(1, 2), normal:select(1):quantile(0.975) },
        { { 0, 0 }, { 1, 1 }, 0, 1.96 }, 0.05)
    tap.near({ uniform:quantile(0.1), uniform:sd() }, { 0.1, math.sqrt(1 / 12) }, 0.01)
    local stream = surro.random(1)
    tap.near(stream:normal(2, 2):append(stream:normal(1, 2)), normal:head(3), 0)
    assert(surro.random(2):uniform() ~= uniform:get(1, 1))
    local order = stream:permutation(30)
    assert(surro.matrix(order):head(15):sum() ~= 120)
    tap.near(surro.matrix(order):sort(1), runs.array(30, function(i) return i end), 0)
    tap.fails("out of memory", stream.uniform, stream, 2 ^ 40, 2 ^ 40)
end)

tap.test("JSON reads back, and says what it cannot hold", function()
    local json, text = surro.json, 'é "a"\\\n'
    json.write("data.json", { x = { 0.1, 1e300, math.maxinteger, NAN }, [text] = { ok = false }, m = m:head(1) })
    local back = json.read("data.json")
    assert(back.x[1] == 0.1 and back.x[2] == 1e300 and back.x[3] == math.maxinteger and back.x[4] ~= back.x[4])
    tap.equal(back[text].ok, false)
    tap.equal(tostring(surro.matrix(back.m)), tostring(m:head(1)))
    tap.equal(json.encode { { "matern", nu = 1.5 }, { 0.25, a = 0.25 }, {} },
        '[{"method": "matern", "nu": 1.5}, {"a": 0.25}, []]')
    tap.equal(next(json.decode '{"a": null}'), nil)
    tap.fails("value.a[2] is infinite", json.write, "data.json", { a = { 1, math.huge } })
    tap.fails("value.f is of the type function", json.encode, { f = print })
    tap.fails("both positions and names", json.encode, { 1, 2, a = 3 })
    tap.fails("has a gap", json.encode, { [2] = 1 })
    back.x = back
    tap.fails("contains itself", json.encode, back)
    tap.contains(system.read("data.json"), "0.1, 1e+300")
    system.write("cut.json", '{"a":\n [1,')
    tap.fails("cut.json: line 2", json.read, "cut.json")
end)

tap.test("units follow their columns into a model and its file, but not through arithmetic", function()
    system.write("units.csv", "a,b,c,y\n[mm],(kg/m),-,kN\n1,2,1,3\n2,1,5,4\n3,5,2,1\n4,4,0,2\n5,3,3,9\n")
    local table = surro.read("units.csv"):sort("b"):filter(function() return true end)
    surro.fit(table:with("b", table.b * 1000):drop("y"), table.y, "pce"):save("units.json")
    tap.equal(surro.json.encode(surro.load("units.json").units), '{"a": "mm", "y": "kN"}')
    tap.equal(table:summary().b.unit, "kg/m")
end)

tap.done()
