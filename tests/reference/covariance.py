#!/usr/bin/python3
"""Writes OpenTURNS's conditional covariances of Kriging models."""
import numpy as np
import openturns as ot

from generate import write


def case(kernel, model, trend, lengths, n):
    d, rng = len(lengths), np.random.default_rng(n)
    x = np.array([(rng.permutation(n) + rng.uniform(0.2, 0.8, n)) / n for _ in range(d)]).T.round(4)
    points = rng.uniform(-0.2, 1.2, (5, d)).round(4)
    y = np.cos(5 * x).sum(1).round(6)
    factory = getattr(ot, trend.capitalize() + "BasisFactory")
    algorithm = ot.KrigingAlgorithm(x, y[:, None], model, factory(d).build())
    algorithm.setOptimizeParameters(False)
    algorithm.run()
    result = algorithm.getResult()
    return {"spec": {"method": "kriging", "kernel": kernel, "trend": trend, "lengths": lengths,
                     "variance": result.getCovarianceModel().getAmplitude()[0] ** 2},
            "x": x, "y": y, "points": points, "means": np.ravel(result.getConditionalMean(points)),
            "covariance": np.array(result.getConditionalCovariance(points))}


write("covariance", [
    case("matern", ot.MaternModel([0.4], [1.0], 2.5), "constant", [0.4], 6),
    case("gaussian", ot.SquaredExponential([0.3, 0.5], [1.0]), "linear", [0.3, 0.5], 10),
    case("gaussian", ot.SquaredExponential([0.4, 0.2], [1.0]), "quadratic", [0.4, 0.2], 14)])
