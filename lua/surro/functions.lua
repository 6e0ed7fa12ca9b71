-- Test functions, each { inputs, f } with its exact mean, variance and indices where they are known.
local inputs = require "surro.inputs"

---@class surro.TestFunction
---@field inputs surro.Inputs
---@field f fun(x: number[]): number
---@field mean number?
---@field variance number?
---@field first number[]?
---@field total number[]?

local functions = {}
local pi, sin = math.pi, math.sin

do -- Ishigami and Homma (1990), with a = 7 and b = 0.1
    local angle = { "uniform", min = -pi, max = pi }
    local v1, v2, v13 = (1 + 0.1 * pi ^ 4 / 5) ^ 2 / 2, 49 / 8, 0.01 * pi ^ 8 * 8 / 225
    local variance = v1 + v2 + v13
    functions.ishigami = {
        inputs = inputs.new { angle, angle, angle },
        f = function(x) return sin(x[1]) * (1 + 0.1 * x[3] ^ 4) + 7 * sin(x[2]) ^ 2 end,
        mean = 3.5,
        variance = variance,
        first = { v1 / variance, v2 / variance, 0 },
        total = { (v1 + v13) / variance, v2 / variance, v13 / variance },
    }
end

functions.borehole = { -- the flow of water through a borehole, in m^3 a year
    inputs = inputs.new {
        { "uniform", min = 0.05, max = 0.15, name = "rw" },
        { "uniform", min = 100, max = 50000, name = "r" },
        { "uniform", min = 63070, max = 115600, name = "Tu" },
        { "uniform", min = 990, max = 1110, name = "Hu" },
        { "uniform", min = 63.1, max = 116, name = "Tl" },
        { "uniform", min = 700, max = 820, name = "Hl" },
        { "uniform", min = 1120, max = 1680, name = "L" },
        { "uniform", min = 9855, max = 12045, name = "Kw" },
    },
    f = function(x)
        local rw, r, tu, hu, tl, hl, length, kw = table.unpack(x)
        local log_ratio = math.log(r / rw)
        return 2 * pi * tu * (hu - hl) / (log_ratio * (1 + tu / tl) + 2 * length * tu / (rw ^ 2 * kw))
    end,
}

return functions
