local cube = require "support.cube"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local function grid(levels, d, map)
    return runs.matrix(math.tointeger(levels ^ d), d, function(i, k)
        local level = (i - 1) // levels ^ (k - 1) % levels
        return map and map(level, k) or level
    end)
end

local function volume(mesh)
    local sum = 0
    for _, part in ipairs(mesh.volumes) do
        sum = sum + part
    end
    return sum
end

local function sorted_texts(rows)
    local texts = runs.array(#rows, function(i) return ("%d "):rep(#rows[i]):format(table.unpack(rows[i])) end)
    table.sort(texts)
    return table.concat(texts, "|")
end

tap.test("the simplices are SciPy's, and the edges theirs", function()
    for _, case in ipairs(system.reference("interpolation")) do
        local mesh, edges, seen = surro.triangulate(case.x), {}, {}
        tap.equal(sorted_texts(cube.rows(mesh.simplices)), sorted_texts(case.simplices))
        for _, vertices in ipairs(case.simplices) do
            for j, to in ipairs(vertices) do
                for _, from in ipairs { table.unpack(vertices, 1, j - 1) } do
                    edges[#edges + 1], seen[100 * from + to] = not seen[100 * from + to] and { from, to } or nil, true
                end
            end
        end
        tap.equal(sorted_texts(cube.rows(mesh.edges)), sorted_texts(edges))
    end
end)

tap.test("the grid {0, 1, 2}^3 gives simplices of positive volume that sum to 8", function()
    local mesh = surro.triangulate(grid(3, 3))
    tap.between(mesh.volumes, 1 / 6 - 1e-12, 1 / 3 + 1e-12)
    tap.near(volume(mesh), 8, 1e-12)
    tap.contains(tostring(mesh), "Triangulation of 27 points in 3 dimensions: ", " edges, volume 8")
end)

tap.test("the faces of a grid's simplices match across its cells", function()
    local faces, unmatched = {}, 0
    for _, vertices in ipairs(cube.rows(surro.triangulate(grid(5, 3)).simplices)) do
        for j = 1, 4 do
            local face = { table.unpack(vertices) }
            table.remove(face, j)
            local key = table.concat(face, " ")
            unmatched, faces[key] = unmatched + (faces[key] and -1 or 1), true
        end
    end
    tap.equal(unmatched, 6 * 16 * 2) -- two triangles for each square of the surface
end)

tap.test("grids are filled when far from the origin, uneven, blurred or in many dimensions", function()
    tap.near(volume(surro.triangulate(grid(4, 3, function(v) return 1e12 + v end))), 27, 1e-9)
    tap.near(volume(surro.triangulate(grid(7, 2, function(v) return 10 ^ -v end))), (1 - 1e-6) ^ 2, 1e-12)
    tap.near(volume(surro.triangulate(grid(2, 5))), 1, 1e-12)
    math.randomseed(1)
    for digits = 8, 16 do
        local blurred = grid(4, 3, function(v) return v + 10 ^ -digits * math.random() end)
        tap.near(volume(surro.triangulate(blurred)), 27, 1e-6)
    end
    tap.equal(#tap.notes, 0)
end)

tap.test("a point is located by its barycentric coordinates, and by name", function()
    local mesh = surro.triangulate(surro.matrix({ { 0, 0 }, { 4, 0 }, { 0, 2 } }, { "a", "b" }))
    tap.near({ mesh:locate { { b = 1, a = 1, c = 9 } } }, { 1, 0.25, 0.25, 0.5, 0 }, 1e-15)
    tap.near({ mesh:locate { { 3, 3 } } }, { 1, 0, 0.5, 0.5, math.sqrt(5) }, 1e-14)
    tap.between(select(2, mesh:locate { { 1e300, -1e300 } }), 0, 1)
    tap.fails("one point is one row", mesh.locate, mesh, { 1, 1 })
    tap.fails("the points need 2 columns, not 3", mesh.locate, mesh, { { 1, 1, 1 } })
    tap.fails("the points", mesh.locate, mesh, { { 1, 0 / 0 } })
end)

tap.test("with inputs it is made in their unit cube", function()
    local inputs = surro.inputs { { "uniform", min = 2e11, max = 2.1e11 }, { "normal", mean = 0, sd = 1e-7 } }
    local u = runs.unit(30, 2, 1)
    local plain, mesh = surro.triangulate(u), surro.triangulate(inputs:quantile(u), inputs)
    tap.equal(sorted_texts(cube.rows(mesh.simplices)), sorted_texts(cube.rows(plain.simplices)))
    tap.near(volume(mesh), volume(plain), 1e-12)
    tap.near(select(2, mesh:locate(inputs:quantile { { 0.3, 0.6 } })), select(2, plain:locate { { 0.3, 0.6 } }), 1e-9)
end)

tap.test("points too near others are left out with a note", function()
    tap.near(volume(surro.triangulate { { 0, 0 }, { 1, 0 }, { 0, 1 }, { 0.3, 0.3 }, { 0.3, 0.3 + 1e-15 } }), 0.5, 1e-12)
    tap.noted("leaves out 1 of 5 points")
end)

tap.test("what cannot be triangulated gets one sentence", function()
    tap.fails("span 1 of 2 dimensions", surro.triangulate, { { 0, 0 }, { 1, 1 }, { 2, 2 }, { 3, 3 } })
    tap.fails("span 1 of 2 dimensions", surro.triangulate, runs.matrix(9, 2, function(i, k) return 1e9 + i * k / 7 end))
    tap.fails("span 2 of 3 dimensions", surro.triangulate, grid(3, 2):join(runs.array(9, function() return 7 end)))
    tap.fails("span 0 of 1 dimension,", surro.triangulate, { 5, 5, 5 })
    tap.fails("there are no points", surro.triangulate, {})
    tap.fails("the points", surro.triangulate, { 1, 2, math.huge })
    tap.fails("the range of column 1 overflows", surro.triangulate, { -1e308, 0, 1e308 })
    tap.fails("the volumes are too small", surro.triangulate, grid(2, 2, function(v) return v * 1e-200 end))
    tap.fails("scale the columns", surro.triangulate, grid(5, 2, function(v, k) return v * 1e12 ^ k end))
    tap.fails("300 points in 8 inputs make too many simplices", surro.triangulate, runs.unit(300, 8, 1))
end)

tap.done()
