-- The dosimetry study of Kersaudy et al. (2015) in small: how does the absorption rate of an inner
-- tissue depend on where a source is? The body is our own simple 2-D model, not their anatomical one;
-- see dosimetry.py. The simulator is the FDTD solver Meep (Debian: python3-meep, python3-matplotlib).
-- usage: surro dosimetry.lua [FOLDER [MOST_RUNS]]
local here = arg[0]:match("^(.*/)") or ""
local budget = tonumber(arg[2]) or 200

local meep = surro.simulator {
    command = "OMP_NUM_THREADS=1 /usr/bin/python3 dosimetry.py {{distance}} {{angle}} {{fat}}",
    templates = here .. "dosimetry.py",
    output_file = "sar.txt", -- Meep has the last word on standard output
    outputs = "sar",
    dir = arg[1] or "dosimetry-runs",
    jobs = 2,
    timeout = 600,
}

local inputs = {
    { "uniform", name = "distance", min = 0.13, max = 0.25 }, -- m, from the centre of the body
    { "uniform", name = "angle", min = 0, max = 180 }, -- degrees; the body is symmetric
    { "uniform", name = "fat", min = 0.005, max = 0.025 }, -- m, the thickness of the outer layer
}
local NAMES = { "Kriging", "LARS-PC", "LARS-Kriging-PC", "validated" }
local SPECS = {
    { "kriging", kernel = "gaussian", estimator = "ml" },
    { "pce", q = 1 },
    { "pck", mode = "path", q = 1, kernel = "gaussian", estimator = "ml" },
    { "pck", mode = "validated", q = 1, kernel = "gaussian", estimator = "ml" },
}

-- Figure 7: a Latin hypercube that doubles, and stays one. The paper's error is leave-one-out with the terms as given;
-- cross-validation selects them again.
local x, y, model, loo, folds = nil, nil, nil, {}, {}
for i, n in ipairs(budget < 40 and { budget } or { budget // 4, budget // 2, budget }) do
    local more = x and surro.extend(inputs, x, { "lhs", n = n - #x })
        or surro.design(inputs, { "lhs", n = n, seed = 1 })
    local outputs = surro.evaluate(meep, more)
    x, y = x and x:append(more) or more, y and y:append(outputs) or outputs
    loo[i], folds[i] = { n }, { n }
    for j, spec in ipairs(SPECS) do
        model = surro.fit(x, y, spec, inputs)
        loo[i][j + 1], folds[i][j + 1] = model:loo(), model:validate().rel_mse
    end
end
for _, errors in ipairs { { "leave-one-out", loo }, { "cross-validation", folds } } do
    local curves = surro.matrix(errors[2], { "runs", table.unpack(NAMES) })
    print(("Relative error by %s\n%s\n"):format(errors[1], curves))
    print(select(2, pcall(function()
        surro.plot.lines(curves, { title = errors[1], label = "relative error", log = "y" }):save(errors[1] .. ".svg")
        return "drew " .. errors[1] .. ".svg\n"
    end)))
end

-- Table 3, from the last model.
print(("sar by pck, from %d runs\n%s"):format(#x, model:sobol { order = 3 }))
