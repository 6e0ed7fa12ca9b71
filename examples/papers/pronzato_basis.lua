-- Pronzato (2017), section 4.6, Tables 1 and 2 and Figures 1 to 3: the eigenfunctions, and the prior that they make.
--     surro examples/papers/pronzato_basis.lua
local figures = require "figures"

local MATERN, NAMES = { "matern", nu = 1.5 }, { "P0", "P1", "P2", "phi1", "phi2", "phi3" }
local u = surro.design({ "uniform" }, { "grid", n = 20000, centred = true })

---Three polynomials, then three eigenfunctions, at the points x.
---@param nodes integer
---@param theta number
---@param x surro.Matrix
---@return surro.Matrix
local function functions_at(nodes, theta, x)
    local spec = { "eigen", kernel = MATERN, theta = theta, degree = 2, nodes = nodes, grid = "endpoint" }
    return surro.matrix(surro.terms({ "uniform" }, { degree = 5, basis = spec }):matrix(x), NAMES)
end

for number, nodes in ipairs { 20, 100 } do
    local values = functions_at(nodes, 2, u)
    local products = values:transpose():dot(values) / #u
    print(("Table %d: inner products on [0, 1], from %d nodes\n    " .. ("%9s"):rep(6)):format(number, nodes,
        table.unpack(NAMES)))
    for i, name in ipairs(NAMES) do
        print(("%-4s" .. ("%9.4f"):rep(6)):format(name, table.unpack(products:map(math.abs):row(i))))
    end
    print()
end

---A model that stands for the prior: its outputs play no part, but for their scale.
---@param d integer
---@param theta number
---@param terms integer
---@return surro.Model
local function prior(d, theta, terms)
    local inputs = { table.unpack({ "uniform", "uniform", "uniform" }, 1, d) }
    local spec = { "blm", preset = "paper", degree = 2, theta = theta, terms = terms }
    return surro.fit(surro.design(inputs, { "lhs", n = 64 }), surro.random(1):normal(64), spec, inputs)
end

---@param model surro.Model
---@return surro.Matrix the eigenvalues, the largest first
local function eigenvalues(model)
    return (model:expansion().prior_variances / model:describe().scale):sort(1, { descending = true })
end

---@param count integer
---@return surro.Matrix
local function ranks(count)
    return surro.design({ { "uniform", name = "rank", min = 1, max = count } }, { "grid", n = count })
end

local x, spectra = surro.design({ { "uniform", name = "x" } }, { "grid", n = 101 }), ranks(11)
for _, theta in ipairs { 2, 20 } do
    figures.save("pronzato_figure_1_theta_" .. theta, surro.plot.lines(
        x:join(functions_at(100, theta, surro.matrix(x, "x1")):select { 4, 5, 6 }), { title = "theta = " .. theta }))
    spectra = spectra:with("theta = " .. theta, eigenvalues(prior(1, theta, 11)))
    print(("theta = %2d: 64 terms capture %.4f of the prior in 2 inputs, and %.4f in 3"):format(theta,
        prior(2, theta, 64):describe().rho, prior(3, theta, 64):describe().rho))
end
figures.save("pronzato_figure_1_eigenvalues", surro.plot.lines(spectra, { label = "eigenvalue", log = "y" }))
figures.save("pronzato_figure_2", surro.plot.lines(ranks(25):with("eigenvalue", eigenvalues(prior(2, 2, 25))),
    { log = "y" }))

local grid = surro.design({ "uniform", "uniform" }, { "grid", n = 2500 })
for _, terms in ipairs { 25, 125 } do
    local path = grid:with("path", prior(2, 2, terms):sample(grid, { prior = true, seed = 1 }))
    figures.save("pronzato_figure_3_" .. terms,
        surro.plot.scatter(path, "x1", "x2", { colour = "path", title = terms .. " terms" }))
end
