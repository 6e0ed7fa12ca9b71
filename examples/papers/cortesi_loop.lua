-- Cortesi et al. (2019), Algorithm 1, on their TEST 1: run, fit PDD-Kriging, estimate its error, and refine
-- the design until that is acceptable.
--   surro examples/papers/cortesi_loop.lua [quick|paper]
local choose = require "choose"
local common = require "cortesi_common"
local figures = require "figures"

local setting = choose {
    quick = { target = 0.95, budget = 124, test_size = 2000 },
    paper = { target = 0.999, budget = 304, test_size = 100000 },
}
local front = common.case(surro.functions.front, setting.test_size)
local x = common.design(front, 24, 1, true)

local result = surro.enrich {
    inputs = front.inputs,
    f = front.f,
    x = x,
    y = surro.evaluate(front.f, x),
    model = { "pdd_kriging", degree = 5, interactions = 2 },
    extend = { "mesh", n = 10 },
    target = setting.target,
    budget = setting.budget,
}
print(result)
figures.save("cortesi_loop_mesh", surro.plot.contour(result.model, { mesh = true }))

local errors = result.model:validate(front.points, front.truth)
print(("On new points: Q² %.4f, RMSE %.3g"):format(errors.q2, errors.rmse))
