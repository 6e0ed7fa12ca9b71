-- Processor seconds for the two heavy tasks of Pronzato (2017). Run it on one thread:
--     OMP_NUM_THREADS=1 shell/run tests/bench/bayesian.lua
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local pronzato = require "support.pronzato"
local runs = require "support.runs"

local function time(task, work)
    local start = os.clock()
    work()
    print(("%5.2f s  %s"):format(os.clock() - start, task))
end

local ishigami, g = surro.functions.ishigami, pronzato.g(10)
local points = pronzato.flat(pronzato.points(ishigami.inputs, 1024))
local first = pronzato.fit(ishigami, 10, { terms = 256 })

local function choose(model, n)
    return surro.extend(ishigami.inputs, model.x, { "sobol_optimal", n = n, criterion = "MV", points = points }, model)
end

time("246 choices among 1,024 candidates at 256 terms, in one call", function() choose(first, 246) end)
time("the same, running each point and updating the model", function()
    local model = first
    for _ = 1, 246 do
        local x = choose(model, 1)
        model = model:update(x, surro.evaluate(ishigami.f, x))
    end
end)

local x, y = runs.of(g, 512, 1)
local model
time("the default fit to 512 runs of 10 inputs", function() model = surro.fit(x, y, "blm", g.inputs) end)
time("its indices with calibrated intervals", function() model:sobol() end)
