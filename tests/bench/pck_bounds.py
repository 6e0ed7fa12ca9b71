"""Whether PC-Kriging loses to Kriging on Morris in another implementation too, and under DiceKriging's bounds.

usage: pck_bounds.py TEST.csv RUNS.csv...     (the inputs are on [0, 1], and the output is the last column)

The terms are those of OpenTURNS' LARS. The Kriging is written here: Matern 5/2, by likelihood.
"""
import sys

import numpy as np
from scipy import linalg, optimize

from peer import Runs, best_chaos

LONGEST = {"2 ranges (DiceKriging)": 2.0, "87 ranges (surro)": 87.0}


def correlation(a, b, lengths):
    """Also the slope of its logarithm by that of each length."""
    h = np.sqrt(5) * np.abs(a[:, None] - b[None]) / lengths
    factor = 1 + h + h * h / 3
    return np.prod(factor * np.exp(-h), axis=2), h * h * (1 + h) / (3 * factor)


def solve(x, y, trend, lengths):
    r, slopes = correlation(x, x, lengths)
    inverse = linalg.inv(r + 1e-10 * np.eye(len(x)))
    beta = linalg.solve(trend.T @ inverse @ trend, trend.T @ inverse @ y)
    weights = inverse @ (y - trend @ beta)
    variance = (y - trend @ beta) @ weights / len(x)
    gradient = np.einsum("ij,ijk->k", (inverse - np.outer(weights, weights) / variance) * r, slopes)
    return len(x) * np.log(variance) - np.linalg.slogdet(inverse)[1], gradient, beta, weights


def kriging_error(runs, test, terms, longest):
    trend, width = terms(runs.x), runs.x.shape[1]
    best = min((optimize.minimize(lambda t: solve(runs.x, runs.y, trend, np.exp(t))[:2], np.full(width, np.log(start)),
                                  jac=True, bounds=[(np.log(0.01), np.log(longest))] * width) for start in (0.7, 2)),
               key=lambda found: found.fun)
    beta, weights = solve(runs.x, runs.y, trend, np.exp(best.x))[2:]
    predicted = terms(test.x) @ beta + correlation(test.x, runs.x, np.exp(best.x))[0] @ weights
    return np.mean((predicted - test.y) ** 2) / np.var(test.y)


def errors_of(runs, test):
    chaos = best_chaos(runs)
    trends = [lambda x: np.ones((len(x), 1)),
              lambda x: np.hstack([term(chaos.getTransformation()(x)) for term in chaos.getReducedBasis()])]
    alone = np.mean((np.ravel(chaos.getMetaModel()(test.x)) - test.y) ** 2) / np.var(test.y)
    return [[alone] + [kriging_error(runs, test, terms, longest) for terms in trends] for longest in LONGEST.values()]


if __name__ == "__main__":
    tests, *designs = (Runs(path, [(0, 1)] * 20) for path in sys.argv[1:])
    for name, medians in zip(LONGEST, np.median([errors_of(each, tests) for each in designs], axis=0)):
        print(f"{len(designs[0].y)} runs, lengths up to {name}:", "PCE {:.3f}, Kriging {:.3f}, FPC {:.3f}".format(*medians))
