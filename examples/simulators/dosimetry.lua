-- The dosimetry study of Kersaudy et al. (2015) in small: how does the absorption rate of an inner
-- tissue depend on where a source is? The body is our own simple 2-D model, not their anatomical one;
-- see dosimetry.py. The simulator is the FDTD solver Meep (Debian: python3-meep, python3-matplotlib).
-- usage: surro dosimetry.lua [FOLDER [MOST_RUNS]]
local here = arg[0]:match("^(.*/)") or ""
local budget = tonumber(arg[2]) or 100

local meep = surro.simulator {
    command = "OMP_NUM_THREADS=1 /usr/bin/python3 dosimetry.py {{distance}} {{angle}} {{fat}}",
    templates = here .. "dosimetry.py",
    output_file = "sar.txt", -- Meep has the last word on standard output
    outputs = "sar",
    dir = arg[1] or "dosimetry-runs",
    jobs = 2,
    timeout = 600,
}

-- As in the paper: a Latin hypercube that grows, and stays one, until PC-Kriging is accurate enough.
local study = surro.enrich {
    inputs = {
        { "uniform", name = "distance", min = 0.13, max = 0.25 }, -- m, from the centre of the body
        { "uniform", name = "angle", min = 0, max = 180 }, -- degrees; the body is symmetric
        { "uniform", name = "fat", min = 0.005, max = 0.025 }, -- m, the thickness of the outer layer
    },
    f = meep,
    design = { "lhs", n = math.min(20, budget), seed = 1 },
    extend = { "lhs", n = 20 },
    model = "pck",
    target = 0.999,
    budget = budget,
}
print(study)
print()
print(assert(study.model, study.error):sobol())
