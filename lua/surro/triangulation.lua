-- Points joined into simplices.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local inputs = require "surro.inputs"
local matrix = require "surro.matrix"
local spelling = require "surro.spelling"

---@class surro.Triangulation
---@field points surro.Matrix as given
---@field inputs surro.Inputs?
---@field simplices surro.Matrix a row of vertices, which are rows of `points`, for each simplex
---@field edges surro.Matrix a row of two vertices for each edge
---@field volumes number[] one a simplex
local Triangulation = {}
local triangulation = { methods = Triangulation, FIELDS = { "edges", "inputs", "points", "simplices", "volumes" } }

local fields = setmetatable({}, { __mode = "k" }) -- of each triangulation

---Joins the rows of x into simplices: by default, the Delaunay triangulation. It has the matrices `points`,
---`simplices` and `edges`, and the array `volumes`. With inputs it is made in their unit cube, so that
---volumes are probabilities; without, in the units of x.
---@usage surro.triangulate(X, inputs).edges
---@param x surro.Rows
---@param laws surro.Inputs|table|nil
---@param spec string|table|nil
---@return surro.Triangulation
function triangulation.new(x, laws, spec)
    x, laws = matrix.new(x), laws and inputs.of_runs(laws, x)
    local made = core.triangulate(laws and laws:cdf(x) or x, spec or "delaunay")
    local simplices, volumes = core.simplices(made)
    fields[made] = { points = x, inputs = laws, simplices = simplices, volumes = volumes, edges = core.edges(made) }
    return made
end

---Finds the simplex of each row of x. It returns their numbers, a matrix of barycentric coordinates with a
---column for each vertex, and the distances to the convex hull, which are 0 inside it. For a point outside,
---the simplex and coordinates are those of the nearest point of the hull.
---@usage surro.triangulate(X):locate { { 1.5, 5 } }
---@param x surro.Rows
---@return integer[] simplices
---@return surro.Matrix weights
---@return number[] distances
function Triangulation:locate(x)
    arguments.self(self, "triangulation", "locate")
    x = matrix.new(x)
    if self.inputs then
        return core.locate(self, self.inputs:cdf(x))
    end
    local names, d = self.points.names, select(2, self.points:size())
    if #x == d and d > 1 and select(2, x:size()) == 1 then
        arguments.fail("one point is one row: { { 1, 2, ... } }")
    end
    return core.locate(self, names and x.names and x:select(names) or x)
end

local meta = core.metatables["surro.triangulation"]

---@param self surro.Triangulation
---@param key any
---@return any
function meta.__index(self, key)
    return Triangulation[key] or fields[self][key] or spelling.missed(self, key)
end

---@param self surro.Triangulation
---@return string
function meta.__tostring(self)
    local volume, count = 0, #self.simplices
    for _, part in ipairs(self.volumes) do
        volume = volume + part
    end
    return ("Triangulation of %s in %s: %d %s, %s, %s %s"):format(
        format.count(#self.points, "point"), format.count(select(2, self.simplices:size()) - 1, "dimension"),
        count, count == 1 and "simplex" or "simplices", format.count(#self.edges, "edge"),
        self.inputs and "probability" or "volume", format.number(volume))
end

return triangulation
