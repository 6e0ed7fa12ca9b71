-- Run as: surro test.lua build/@NAME@.so
local surro = require "surro"
surro.load_plugin(assert(arg[1], "name the plugin file"))

-- A square and its centre make four triangles of equal area.
local x = surro.matrix { { 0, 0 }, { 2, 0 }, { 0, 2 }, { 2, 2 }, { 1, 1 } }
local mesh = surro.triangulate(x, nil, "@NAME@")
assert(#mesh.volumes == 4, "there are " .. #mesh.volumes .. " triangles")
for _, area in ipairs(mesh.volumes) do
    assert(math.abs(area - 1) < 1e-12, "an area is " .. area)
end

-- In use: the model `linear` is exact on a plane, and outside takes the nearest point of the hull.
local y = surro.evaluate(function(p) return 3 * p[1] - p[2] end, x)
local model = surro.fit(x, y, { "linear", triangulation = "@NAME@" })
local inside, outside = table.unpack(model:predict({ { 0.5, 1.25 }, { 5, 0.5 } }):column(1))
assert(math.abs(inside - 0.25) < 1e-12, "inside it predicts " .. inside)
assert(math.abs(outside - 5.5) < 1e-12, "outside it predicts " .. outside)
print("@NAME@: ok")
