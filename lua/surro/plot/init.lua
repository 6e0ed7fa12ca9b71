-- surro.plot. Each function gives a plot, which prints as text and has :save(path).
local data = require "surro.plot.data"
local fit = require "surro.plot.fit"
local indices = require "surro.plot.indices"
local series = require "surro.plot.series"
local shape = require "surro.plot.shape"
local spelling = require "surro.spelling"

return setmetatable({
    scatter = data.scatter,
    histogram = data.histogram,
    pairs = data.pairs,
    predictions = fit.predictions,
    residuals = fit.residuals,
    distribution = fit.distribution,
    samples = fit.samples,
    indices = indices.indices,
    posterior = indices.posterior,
    effects = shape.effects,
    contour = shape.contour,
    study = series.study,
    lines = series.lines,
}, { __index = spelling.missed })
