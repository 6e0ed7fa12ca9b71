#!/usr/bin/python3
"""Writes the values from OpenTURNS, SciPy and scikit-learn that the tests compare with, as JSON in this folder.

The tests do not run it. It needs Debian's python3-openturns, python3-scipy and python3-sklearn.
"""
import json
import pathlib

import numpy as np
import openturns as ot
from scipy import stats
from sklearn.linear_model import lars_path


def write(name, data):
    path = pathlib.Path(__file__).with_name(name + ".json")
    path.write_text(json.dumps(data, default=lambda array: np.asarray(array).tolist()) + "\n")


def kriging_case(kernel, model, trend, lengths, n):
    d, rng = len(lengths), np.random.default_rng(n)
    x = np.array([(rng.permutation(n) + rng.uniform(0.2, 0.8, n)) / n for _ in range(d)]).T.round(4)
    points = rng.uniform(-0.1, 1.1, (6, d)).round(4)
    y = (np.sin(7 * x[:, 0]) + x.sum(1) ** 2).round(6)
    factory = {"constant": ot.ConstantBasisFactory, "linear": ot.LinearBasisFactory}[trend]
    algorithm = ot.KrigingAlgorithm(x, y[:, None], model, factory(d).build())
    algorithm.setOptimizeParameters(False)
    algorithm.run()
    result = algorithm.getResult()
    return {"spec": {"method": "kriging", "kernel": kernel, "trend": trend, "lengths": lengths,
                     "variance": result.getCovarianceModel().getAmplitude()[0] ** 2},
            "x": x, "y": y, "points": points,
            "means": np.ravel(result.getMetaModel()(points)),
            "variances": [result.getConditionalMarginalVariance(p) for p in points]}


def kriging():
    def matern(nu):
        return {"method": "matern", "nu": nu}, ot.MaternModel([0.3], [1.5], nu)

    lengths = [0.3, 0.5, 0.4]
    return [kriging_case(*matern(2.5), "constant", [0.3], 8),
            kriging_case(*matern(1.5), "linear", [0.3], 9),
            kriging_case("exponential", ot.AbsoluteExponential([0.3], [1.5]), "constant", [0.3], 10),
            kriging_case("gaussian", ot.SquaredExponential(lengths, [1.5]), "constant", lengths, 20),
            kriging_case("gaussian", ot.SquaredExponential(lengths, [1.5]), "linear", lengths, 21)]


def sobol():
    rows, columns = [0, 1, 2, 3, 7, 100, 1023, 20000], [0, 1, 2, 3, 9, 39, 499, 1110]
    points = stats.qmc.Sobol(1111, scramble=False).random_base2(15)
    return {"rows": rows, "columns": columns, "points": points[np.ix_(rows, columns)]}


def normal():
    p = [1e-300, 1e-20, 1e-6, 0.01, 0.3, 0.4999999, 0.5, 0.8, 1 - 1e-12]
    return {"p": p, "quantiles": stats.norm.ppf(p)}


def lasso():
    """The terms that are active when the path first has 1, 2, ... of them; the constant is term 1."""
    rng = np.random.default_rng(3)
    x, y = rng.random((12, 20)).round(3), rng.random(12).round(3)
    centred = x - x.mean(0)
    path = lars_path(centred / np.linalg.norm(centred, axis=0), y - y.mean(), method="lasso")[2]
    supports = [np.flatnonzero(abs(before) + abs(after) > 1e-12) + 2 for before, after in zip(path.T, path.T[1:])]
    return {"x": x, "y": y, "supports": [next(s for s in supports if len(s) == count) for count in range(1, 10)]}


if __name__ == "__main__":
    for make in (kriging, sobol, normal, lasso):
        write(make.__name__, make())
