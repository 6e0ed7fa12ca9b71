-- Seeded random streams, which share nothing with each other or with math.random.
local arguments = require "surro.arguments"
local core = require "surro.core"
local spelling = require "surro.spelling"

---@class surro.Random
local Random = {}
local random = { methods = Random, FIELDS = {} }

---A stream of random numbers, which are the same for the same seed. That is 0 by default.
---@usage stream = surro.random(1)
---@param seed integer?
---@return surro.Random
function random.new(seed)
    return core.random(arguments.whole(seed or 0, 0, "seed"))
end

---@param stream surro.Random
---@param law "uniform"|"normal"
---@param rows integer?
---@param columns integer?
---@return surro.Matrix|number
local function draw(stream, law, rows, columns)
    arguments.self(stream, "random", law)
    local drawn = core.draw(stream, arguments.whole(rows or 1, 0, "rows"), arguments.whole(columns or 1, 1, "columns"),
        law == "normal")
    return (rows or columns) and drawn or drawn:get(1, 1)
end

---A matrix of numbers that are uniform between 0 and 1. It has one column by default; without `rows` it is one number.
---@usage surro.random(1):uniform(5, 2)
---@param rows integer?
---@param columns integer?
---@return surro.Matrix|number
function Random:uniform(rows, columns)
    return draw(self, "uniform", rows, columns)
end

---A matrix of standard normal numbers. It has one column by default; without `rows` it is one number.
---@usage noisy = y + 0.1 * surro.random(1):normal(#y)
---@param rows integer?
---@param columns integer?
---@return surro.Matrix|number
function Random:normal(rows, columns)
    return draw(self, "normal", rows, columns)
end

---An array of 1 to n in random order.
---@usage runs:rows(surro.random(1):permutation(#runs))
---@param n integer
---@return integer[]
function Random:permutation(n)
    arguments.self(self, "random", "permutation")
    return core.permutation(self, arguments.whole(n, 0, "n"))
end

local meta = core.metatables["surro.random"]
meta.__index = spelling.index(Random)

---@return string
function meta.__tostring()
    return "a random stream"
end

return random
