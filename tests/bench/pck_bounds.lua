-- Gives pck_bounds.py the designs of Morris's function that examples/papers/schoebi_models.lua uses.
local morris, here = surro.functions.morris, arg[0]:match("^(.*/)") or ""

local function written(design, n, seed)
    local x, path = surro.design(morris.inputs, { design, n = n, seed = seed }), os.tmpname()
    x:join(surro.evaluate(morris.f, x)):write(path)
    return path
end

for _, n in ipairs { 128, 256 } do
    local paths = { written("random", 2000, 0) }
    for seed = 1, 5 do
        paths[seed + 1] = written("lhs", n, seed)
    end
    local done = os.execute(("/usr/bin/python3 -B '%spck_bounds.py' %s"):format(here, table.concat(paths, " ")))
    for _, path in ipairs(paths) do
        os.remove(path)
    end
    assert(done, "pck_bounds.py failed")
end
