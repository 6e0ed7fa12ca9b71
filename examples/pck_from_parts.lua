-- PC-Kriging from its parts: terms, LARS, a kernel matrix, and generalised least squares.
local case = surro.functions.ishigami
local X = surro.design(case.inputs, { "lhs", n = 64, seed = 1 })
local y = surro.evaluate(case.f, X)
local degree, kernel, lengths = 6, surro.kernel("matern"), { 2.5, 1.5, 3 }

-- The trend: those terms that least-angle regression keeps.
local candidates = surro.terms(case.inputs, { degree = degree })
local terms = candidates:select(surro.select("lars", candidates:matrix(X), y, candidates))
local F = terms:matrix(X)

-- With R = L L', generalised least squares is the ordinary kind on L^-1 F and L^-1 y.
local R = kernel:matrix(X, X, lengths)
local L = R:cholesky()
local beta = L:solve(F):solve(L:solve(y))
local weights = R:solve(y - F:dot(beta))

local function predict(points)
    return terms:matrix(points):dot(beta) + kernel:matrix(points, X, lengths):dot(weights)
end

-- The bundled method, held to the same candidates and length scales.
local pck = surro.fit(X, y, { "pck", mode = "sequential", degree = degree, q = 1, guard_tails = false,
    kernel = kernel, lengths = lengths }, case.inputs)
local points = surro.design(case.inputs, { "random", n = 1000, seed = 2 })
print(("%d of %d terms; pck has %d"):format(#terms, #candidates, #pck:expansion().terms))
print(("largest difference from pck: %.1e"):format((predict(points) - pck:predict(points)):map(math.abs):max()))
print(("relative MSE: %.1e"):format(surro.metric("rel_mse", surro.evaluate(case.f, points), predict(points))))
