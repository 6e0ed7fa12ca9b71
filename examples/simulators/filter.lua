-- Which parts of an active filter need tight tolerances? The simulator is ngspice (Debian: ngspice).
-- usage: surro filter.lua [FOLDER]
local here = arg[0]:match("^(.*/)") or ""

---A part whose tolerance is three standard deviations, with none sold outside it.
---@param name string
---@param nominal number
---@param tolerance number
---@return table
local function part(name, nominal, tolerance)
    return { "normal", name = name, mean = nominal, sd = nominal * tolerance / 3,
        bounds = { nominal * (1 - tolerance), nominal * (1 + tolerance) } }
end

local inputs = surro.inputs {
    part("R1", 10e3, 0.01),
    part("R2", 10e3, 0.01),
    part("C1", 63.66e-9, 0.10),
    part("C2", 3.979e-9, 0.05),
    { "loguniform", name = "GBW", min = 0.5e6, max = 2e6 },
}

local ngspice = surro.simulator {
    command = "ngspice -b filter.cir",
    templates = here .. "filter.cir",
    parse = function(log)
        return { peak_dB = log:match("peak%s*=%s*(%S+)"), cutoff_Hz = log:match("cutoff%s*=%s*(%S+)") }
    end,
    dir = arg[1] or "filter-runs",
    jobs = 2,
    timeout = 60,
}

local X = surro.design(inputs, { "lhs", n = 40, seed = 1 })
local model = surro.fit(X, surro.evaluate(ngspice, X), "pce", inputs)
print(model)
for _, output in ipairs(model.outputs) do
    print("\n" .. output)
    print(model:sobol { output = output })
end
