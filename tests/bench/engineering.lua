-- Textbook formulas and small solvers, each { kind, name, runs, ranges, f [, noise] }. The noise is over the output's
-- standard deviation. They were written after the default model's rules were settled.
local sin, cos, exp, log, sqrt, abs, pi = math.sin, math.cos, math.exp, math.log, math.sqrt, math.abs, math.pi

-- The state (u, v) after `steps` midpoint steps of length h.
local function integrate(rate, u, v, h, steps)
    for i = 0, steps - 1 do
        local du, dv = rate(i * h, u, v)
        du, dv = rate((i + 0.5) * h, u + h / 2 * du, v + h / 2 * dv)
        u, v = u + h * du, v + h * dv
    end
    return u, v
end

local function exchanger(x)
    local hot, cold, area, transfer, inlet = table.unpack(x)
    local units, ratio = transfer * area / hot, hot / cold
    local decay = exp(-units * (1 - ratio))
    return hot * (inlet - 20) * (1 - decay) / (1 - ratio * decay)
end
local EXCHANGER = { { 1000, 2000 }, { 2500, 5000 }, { 2, 8 }, { 200, 900 }, { 60, 140 } }

local function fin(x)
    local length, thickness, conductivity, film, excess = table.unpack(x)
    local m = sqrt(2 * film / (conductivity * thickness))
    return sqrt(2 * film * conductivity * thickness) * excess * (1 - 2 / (exp(2 * m * length) + 1))
end
local FIN = { { 0.01, 0.1 }, { 5e-4, 4e-3 }, { 20, 240 }, { 10, 200 }, { 20, 80 } }

local function alike(count, low, high)
    local ranges = {}
    for k = 1, count do ranges[k] = { low, high } end
    return ranges
end

return {
    { "formula", "exchanger", 50, EXCHANGER, exchanger },
    { "formula", "fin", 40, FIN, fin },
    { "formula", "rocket", 60, { { 250, 320 }, { 300, 450 }, { 80, 160 }, { 15, 40 }, { 0.06, 0.12 }, { 1, 5 } },
        function(x)
        local upper = x[4] * (1 + x[5]) + x[6]
        return 9.81 * (x[1] * log(1 + x[3] / (x[3] * x[5] + upper)) + x[2] * log(upper / (upper - x[4])))
    end },
    { "formula", "resonance", 60, { { 20, 80 }, { 0.008, 0.012 }, { 8e-7, 1.2e-6 }, { 7e3, 13e3 } }, function(x)
        return 1 / sqrt(x[1] ^ 2 + (x[4] * x[2] - 1 / (x[4] * x[3])) ^ 2)
    end },
    { "formula", "kinetics", 60, { { 0.1, 5 }, { 0.2, 2 }, { 0, 3 }, { 0.5, 2 }, { 290, 330 }, { 4e3, 8e3 } },
        function(x)
        return exp(x[6] * (1 / 310 - 1 / x[5])) * x[1] / (x[2] * (1 + x[3] / x[4]) + x[1])
    end },
    { "formula", "arm", 100, { { 0.5, 1 }, { 0.3, 0.8 }, { 0.1, 0.5 }, { 0, 2 }, { 0, 2 }, { 0, 2 } }, function(x)
        local a, b, c = x[4], x[4] + x[5], x[4] + x[5] + x[6]
        return sqrt((x[1] * cos(a) + x[2] * cos(b) + x[3] * cos(c) - 0.5) ^ 2
            + (x[1] * sin(a) + x[2] * sin(b) + x[3] * sin(c)) ^ 2)
    end },
    { "formula", "two_hills", 40, alike(2, -2, 2), function(x)
        return exp(-(x[1] - 0.7) ^ 2 - 2 * x[2] ^ 2) - 0.6 * exp(-2 * (x[1] + 0.8) ^ 2 - (x[2] - 1) ^ 2)
    end },
    { "formula", "ladder", 120, alike(12, 50, 150), function(x)
        local resistance = x[12]
        for k = 11, 1, -1 do
            resistance = k % 2 == 1 and resistance + x[k] or 1 / (1 / resistance + 0.1 / x[k])
        end
        return resistance
    end },
    { "solver", "pendulum", 60, { { 0.5, 2.5 }, { 0.8, 1.6 }, { 0.05, 0.6 }, { -1, 1 } }, function(x)
        return (integrate(function(_, u, v) return v, -9.81 / x[2] * sin(u) - x[3] * v end, x[1], x[4], 0.01, 150))
    end },
    { "solver", "predators", 80, { { 0.8, 1.2 }, { 0.3, 0.6 }, { 0.5, 0.9 }, { 0.15, 0.3 }, { 2, 4 }, { 1, 2 } },
        function(x)
        return (integrate(function(_, u, v) return u * (x[1] - x[2] * v), v * (x[4] * u - x[3]) end, x[5], x[6], 0.02,
            250))
    end },
    { "solver", "dose", 50, { { 50, 200 }, { 0.5, 3 }, { 10, 40 }, { 2, 12 }, { 1, 6 } }, function(x)
        return select(2, integrate(function(_, u, v)
            return -x[2] * u, (x[2] * u - x[4] * v / (x[5] + v)) / x[3]
        end, x[1], 0, 0.04, 300))
    end },
    { "solver", "wall", 50, { { 400, 900 }, { 0.3, 0.95 }, { 5, 50 }, { 0.5, 5 }, { 0.02, 0.2 } }, function(x)
        local low, high = 290, x[1]
        for _ = 1, 50 do
            local face = (low + high) / 2
            local loses = x[3] * (face - 290) + x[2] * 5.67e-8 * (face ^ 4 - 290 ^ 4) > x[4] / x[5] * (x[1] - face)
            low, high = loses and low or face, loses and face or high
        end
        return low
    end },
    { "rough", "buckling", 50, { { 0.5, 3 }, { 0.01, 0.04 }, { 190e9, 215e9 }, { 230e6, 400e6 } }, function(x)
        return math.min(pi ^ 3 * x[3] * x[2] ^ 4 / (4 * x[1] ^ 2), pi * x[2] ^ 2 * x[4])
    end },
    { "rough", "brake", 60, { { 5, 30 }, { 0.3, 0.9 }, { 0.5, 1.5 }, { 2, 9 }, { -0.1, 0.1 } }, function(x)
        local slowing = x[4] < 9.81 * x[2] and x[4] or 0.75 * 9.81 * x[2]
        return x[1] * x[3] + x[1] ^ 2 / (2 * (slowing + 9.81 * x[5]))
    end },
    { "rough", "thermostat", 60, alike(4, 0, 1), function(x)
        return x[1] * exp(x[2]) + x[4] ^ 2 + (x[3] > 0.35 and 1.5 - x[2] or 0) + (x[1] > 0.8 and 0.7 or 0)
    end },
    { "rough", "tolerance", 80, alike(5, -1, 1), function(x)
        return math.max(abs(x[1] + 0.5 * x[2]), abs(x[3] - 0.3 * x[4])) + 0.2 * x[5]
    end },
    { "noisy", "noisy_exchanger", 60, EXCHANGER, exchanger, 0.1 },
    { "noisy", "noisy_fin", 400, FIN, fin, 0.3 },
}
