local cube = require "support.cube"
local tap = require "support.tap"

tap.test("a grid has every combination of levels, and none for a fixed input", function()
    local inputs = { { "uniform", min = 0, max = 2 }, { "fixed", value = 7 }, { "uniform", min = -1, max = 1 } }
    tap.near(surro.design(inputs, { "grid", n = 4 }),
        surro.matrix { { 0, 7, -1 }, { 2, 7, -1 }, { 0, 7, 1 }, { 2, 7, 1 } }, 0)
    tap.near(surro.design(inputs, { "grid", n = 1 }):row(1), { 1, 7, 0 }, 0)
    tap.near(surro.design({ "uniform" }, { "grid", n = 2, centred = true }):column(1), { 0.25, 0.75 }, 0)
    tap.equal(cube.filled_boxes(surro.design(cube.inputs(3), { "grid", n = 1000, centred = true }), { 10, 10, 10 }),
        1000)
end)

for _, case in ipairs {
    { n = 4, d = 3, q = 2 }, { n = 32, d = 31, q = 2 }, { n = 27, d = 13, q = 3 }, { n = 49, d = 8, q = 7 },
    { n = 64, d = 9, q = 8 }, { n = 64, d = 21, q = 4 }, { n = 81, d = 10, q = 9 }, { n = 729, d = 6, q = 27 },
    { n = 256, d = 17, q = 16 }, { n = 81, d = 5, q = 3, levels = 3 }, { n = 25, d = 6, q = 5, centred = true },
} do
    local n, d, q = case.n, case.d, case.q
    tap.test(("an orthogonal array of %d points in %d inputs has each pair of %d levels equally often"):format(n, d, q),
        function()
            local x = surro.design(cube.inputs(d),
                { "orthogonal_array", n = n, levels = case.levels, centred = case.centred })
            for k = 1, d do
                tap.equal(cube.filled_boxes(x, { [k] = n }), case.centred and q or n)
                for l = 1, k - 1 do
                    tap.near({ cube.filled_boxes(x, { [k] = q, [l] = q }) }, { q * q, n / (q * q) }, 0)
                end
            end
        end)
end

-- The first is Schöbi's table 2.
for _, case in ipairs { { 8, 4, 2 }, { 32, 16, 2 }, { 27, 4, 3 }, { 243, 16, 3 }, { 64, 6, 4 }, { 125, 6, 5 },
    { 512, 10, 8 }, { 729, 10, 9 }, { 81, 4, 3 } } do
    local n, d, q = table.unpack(case)
    tap.test(("with strength 3, %d points in %d inputs have each triple of %d levels equally often"):format(n, d, q),
        function()
            local x = surro.design(cube.inputs(d), { "orthogonal_array", n = n, strength = 3, centred = true })
            local all = {}
            for k = 1, d do
                all[k] = q
                for l = 1, k - 1 do
                    for m = 1, l - 1 do
                        tap.near({ cube.filled_boxes(x, { [k] = q, [l] = q, [m] = q }) }, { q ^ 3, n / q ^ 3 }, 0)
                    end
                end
            end
            tap.equal(cube.filled_boxes(x, all), n)
        end)
end

tap.test("a size that a design cannot have gets the nearest that it can", function()
    for _, case in ipairs {
        { 2, { "grid", n = 10 }, "cannot have n = 10 in 2 varying inputs: the nearest sizes are 9 and 16" },
        { 3, { "grid", n = 999 }, "729 and 1000" },
        { 100, { "grid", n = 50 }, "the largest size is 1" },
        { 3, { "orthogonal_array", n = 36 }, "32 and 49" },
        { 20, { "orthogonal_array", n = 49 }, "32 and 64" },
        { 5, { "orthogonal_array", n = 27, strength = 3 }, "16 and 32" },
        { 2, { "orthogonal_array", n = 27, strength = 3 }, "strength 3 needs three inputs" },
        { 8, { "orthogonal_array", n = 9 }, "the smallest size is 16" },
        { 3, { "orthogonal_array", n = 49, levels = 3 }, "27 and 81" },
        { 2, { "orthogonal_array", n = 8, centred = true }, "4 and 9" },
        { 3, { "orthogonal_array", n = 36, levels = 6 }, "'levels' must be a prime or a power of one" },
    } do
        tap.fails(case[3], surro.design, cube.inputs(case[1]), case[2])
    end
end)

tap.test("neither can extend a design, nor do without an input that varies", function()
    for _, method in ipairs { "grid", "orthogonal_array" } do
        tap.fails("it cannot extend a design", surro.extend, cube.inputs(2), { { 0, 0 } }, { method, n = 4 })
        tap.fails("every input is fixed", surro.design, { { "fixed", value = 1 } }, { method, n = 4 })
    end
end)

tap.done()
