-- The flow of water through a borehole, in m^3 a year.
local inputs = require "surro.inputs"

return {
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
        return 2 * math.pi * tu * (hu - hl) / (log_ratio * (1 + tu / tl) + 2 * length * tu / (rw ^ 2 * kw))
    end,
}
