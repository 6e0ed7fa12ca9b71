local cube = require "support.cube"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

-- Every box of volume base^-digits, with cuts along the columns, holds as many points.
local function expect_net(x, base, digits, columns, cuts, boxes)
    local k, rest = columns[1], { table.unpack(columns, 2) }
    cuts, boxes = cuts or {}, boxes or base ^ digits
    for own = #rest == 0 and digits or 0, digits do
        cuts[k] = math.tointeger(base ^ own)
        if #rest > 0 then
            expect_net(x, base, digits - own, rest, cuts, boxes)
        else
            tap.near({ cube.filled_boxes(x, cuts) }, { boxes, #x / boxes }, 0)
        end
    end
end

tap.test("Halton points equal SciPy's, to the last dimension", function()
    local reference, inputs = system.reference("halton"), cube.inputs(1000)
    local columns = runs.array(#reference.columns, function(j) return reference.columns[j] + 1 end)
    for i, skip in ipairs(reference.rows) do
        local point = surro.design(inputs, { "halton", n = 1, skip = skip, scramble = false })
        tap.near(point:select(columns), reference.points[i], 1e-15)
    end
end)

for _, scramble in ipairs { false, true } do
    local label = scramble and "scrambled " or "plain "
    local function points(method, d, n, skip)
        return surro.design(cube.inputs(d), { method, n = n, skip = skip, scramble = scramble, seed = 2 })
    end

    tap.test(label .. "Halton points fill the boxes of their bases", function()
        tap.equal(cube.filled_boxes(points("halton", 3, 360, 11), { 8, 9, 5 }), 360)
    end)

    tap.test(label .. "Faure points are a (0, m, d)-net, in any block", function()
        expect_net(points("faure", 2, 256), 2, 8, { 1, 2 })
        expect_net(points("faure", 3, 243, 243 * 1000), 3, 5, { 1, 2, 3 })
        expect_net(points("faure", 4, 625), 5, 4, { 1, 2, 3, 4 })
        expect_net(points("faure", 100, 101 ^ 2), 101, 2, { 1, 57, 100 })
    end)

    -- The irreducible polynomials have degrees 1, 1, 2, 3, 3, 4; the 100th has degree 9.
    tap.test(label .. "Niederreiter points are a net whose t comes from the degrees", function()
        local x = points("niederreiter", 100, 1024, 3072)
        expect_net(x, 2, 10, { 1, 2 })
        expect_net(x, 2, 10 - 1, { 1, 2, 3 })
        expect_net(x, 2, 10 - 4, { 2, 4, 5 })
        expect_net(x, 2, 10 - 4, { 3, 6 })
        expect_net(x, 2, 10 - 8, { 1, 100 })
        expect_net(x, 2, 10, { 100 })
    end)
end

for _, method in ipairs { "sobol", "halton", "faure", "niederreiter" } do
    tap.test(method .. " goes on with its sequence, past the points that a design has", function()
        local inputs = surro.inputs { { "fixed", value = 7 }, { "normal", mean = 1e3, sd = 2 }, "uniform" }
        local x, spec = surro.design(inputs, { method, n = 12, seed = 3 }), { method, n = 3, seed = 3 }
        tap.near(surro.extend(inputs, x:rows { 1, 2, 3, 4 }, spec), x:rows { 5, 6, 7 }, 0)
        tap.near(surro.extend(inputs, x:rows { 7, 1, 5, 6, 9 }, spec), x:rows { 8, 10, 11 }, 0)
        assert(surro.design(inputs, { method, n = 1, seed = 4 }):get(1, 3) ~= x:get(1, 3))
        tap.fails("1200 inputs are more than its", surro.design, cube.inputs(1200), spec)
    end)
end

tap.done()
