local codes = require "surro.codes"
local expect = require "surro.conformance.expect"
local samples = require "surro.conformance.samples"
local surro = require "surro"

---The points that barycentric coordinates stand for.
---@param mesh surro.Triangulation
---@param simplices integer[]
---@param weights surro.Matrix
---@return surro.Matrix
local function rebuilt(mesh, simplices, weights)
    return samples.matrix(#weights, select(2, mesh.points:size()), function(i, k)
        local sum = 0
        for j, vertex in ipairs(mesh.simplices:row(simplices[i])) do
            sum = sum + weights:get(i, j) * mesh.points:get(vertex, k)
        end
        return sum
    end)
end

---A method may be for some dimensions only. The model `linear` tells that refusal from a failure.
---@param spec table
---@param d integer
---@return boolean
local function takes_dimension(spec, d)
    local x = samples.unit(20, d, 1)
    local done, problem = pcall(surro.fit, x, x:column(1), { "linear", triangulation = spec })
    return done or codes.of(problem) ~= "unsupported"
end

---@param spec table
---@param d integer
---@param check conformance.Check
local function check_cube(spec, d, check)
    local corners = samples.matrix(1 << d, d, function(i, k) return (i - 1) >> (k - 1) & 1 end)
    local x = samples.unit(20, d, 1):append(corners)
    local mesh, label = surro.triangulate(x:append(x:rows { 3 }), nil, spec), ("in %d dimensions, "):format(d)

    check(label .. "fills the hull, and its vertices are the distinct points", function()
        local volume, used = 0, samples.array(#x + 1, function() return 0 end)
        for s, part in ipairs(mesh.volumes) do
            volume = volume + part
            for _, vertex in ipairs(mesh.simplices:row(s)) do
                used[vertex] = 1
            end
        end
        expect.between(mesh.volumes, 1e-15, 1, "volume")
        expect.near(volume, 1, 1e-12, "the sum of the volumes")
        expect.near(used, samples.array(#x + 1, function(i) return i <= #x and 1 or 0 end), 0, "use as a vertex")
    end)

    check(label .. "locates each point, or the nearest point of the hull", function()
        local unit = samples.unit(200, d, 2)
        local points = samples.matrix(#unit, d, function(i, k) return 1.5 * unit:get(i, k) - 0.25 end)
        local nearest = samples.matrix(#unit, d, function(i, k) return math.min(math.max(points:get(i, k), 0), 1) end)
        local simplices, weights, distances = mesh:locate(points)
        expect.between(weights, 0, 1, "weight")
        expect.near(rebuilt(mesh, simplices, weights), nearest, 1e-9, "the point")
        for i, distance in ipairs(distances) do
            local square = 0
            for k = 1, d do
                square = square + (points:get(i, k) - nearest:get(i, k)) ^ 2
            end
            expect.near(distance, math.sqrt(square), 1e-9, "the distance")
        end
        expect.near({ mesh:locate(points:rows { 150 }) }, { simplices[150], weights:row(150), distances[150] }, 0)
    end)
end

---@param spec table
---@param check conformance.Check
return function(spec, check)
    local highest
    for d = 1, 3 do
        if takes_dimension(spec, d) then
            highest = d
            check_cube(spec, d, check)
        end
    end
    assert(highest, "it takes no points in 1, 2 or 3 dimensions")

    check("refuses points on a line in the plane", function()
        assert(not pcall(surro.triangulate, { { 0, 0 }, { 1, 1 }, { 2, 2 }, { 3, 3 } }, nil, spec), "it took them")
    end)

    check("is the same in a model after saving and loading", function()
        local x, y = samples.unit(30, highest, 1), samples.unit(30, 1, 3)
        local model, points = surro.fit(x, y, { "linear", triangulation = spec }), samples.unit(100, highest, 2)
        expect.near(samples.reloaded(model):predict(points), model:predict(points), 0)
    end)
end
