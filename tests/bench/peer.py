"""Fits a peer to a table of runs of uniform inputs, and predicts at a table of test runs.

usage: peer.py ot-pce|ot-kriging|ot-pck|sklearn-gp RUNS.csv TEST.csv RANGES.csv
It prints the seconds of the fit and of the means, the relative MSE, and the MB that the fit added.

Each peer gets what a careful user would give it: scaled inputs, a Matern 5/2 kernel, and for a chaos
the degree and q-norm with the least corrected leave-one-out error.
"""
import re
import sys
import time
import warnings
from pathlib import Path

import numpy as np
import openturns as ot
from sklearn.gaussian_process import GaussianProcessRegressor, kernels

MOST_TERMS, HIGHEST_DEGREE, PATIENCE = 3000, 20, 3


class Chaos:
    """LARS on the first `size` terms of a basis."""

    def __init__(self, runs, basis, size):
        law = ot.ComposedDistribution([ot.Uniform(low, high) for low, high in runs.ranges])
        selection = ot.LeastSquaresStrategy(ot.LeastSquaresMetaModelSelectionFactory(ot.LARS(), ot.CorrectedLeaveOneOut()))
        solver = ot.FunctionalChaosAlgorithm(runs.x, runs.y.reshape(-1, 1), law, ot.FixedStrategy(basis, size), selection)
        solver.run()
        self.result = solver.getResult()
        self.error, seconds = timed(self.leave_one_out, runs)
        runs.own_seconds += seconds

    def leave_one_out(self, runs):
        """OpenTURNS 1.20 does not report the error that it selected by."""
        standard = self.result.getTransformation()(runs.x)
        columns = np.column_stack([np.ravel(term(standard)) for term in self.result.getReducedBasis()])
        count, terms = columns.shape
        if terms >= count:
            return np.inf
        inverse = np.linalg.pinv(columns)
        leverages = np.einsum("ij,ji->i", columns, inverse)
        residuals = (runs.y - columns @ (inverse @ runs.y)) / (1 - leverages)
        return np.mean(residuals**2) * (1 + np.sum(inverse**2)) * count / (count - terms)


def chaoses(runs, q):
    """At rising degrees, until several in a row gain nothing or the basis grows too large."""
    width = len(runs.ranges)
    order = ot.HyperbolicAnisotropicEnumerateFunction(width, q) if q < 1 else ot.LinearEnumerateFunction(width)
    basis = ot.OrthogonalProductPolynomialFactory([ot.LegendreFactory()] * width, order)
    errors = []
    for degree in range(1, HIGHEST_DEGREE + 1):
        size = order.getBasisSizeFromTotalDegree(degree)
        if size > MOST_TERMS:
            return
        chaos = Chaos(runs, basis, size)
        errors.append(chaos.error)
        yield chaos
        # Even counting the next set is slow, so stop if it will surely be too large.
        if len(errors) - 1 - np.argmin(errors) >= PATIENCE or 2 * size > MOST_TERMS:
            return


def best_chaos(runs):
    return min((chaos for q in (0.75, 1) for chaos in chaoses(runs, q)), key=lambda chaos: chaos.error).result


def ot_process(runs, scaled, trend):
    width = len(runs.ranges)
    solver = ot.KrigingAlgorithm(scaled(runs.x), runs.y.reshape(-1, 1), ot.MaternModel([2.0] * width, [1.0], 2.5), trend)
    solver.setOptimizationBounds(ot.Interval([0.02] * width, [200.0] * width))
    solver.run()
    fitted = solver.getResult().getMetaModel()
    return lambda points: fitted(scaled(points))


def ot_pck(runs):
    chaos = best_chaos(runs)
    return ot_process(runs, chaos.getTransformation(), ot.Basis(chaos.getReducedBasis()))


def sklearn_gp(runs):
    matern = kernels.Matern(np.full(len(runs.ranges), 2.0), (0.02, 1e3), nu=2.5)
    process = GaussianProcessRegressor(kernels.ConstantKernel(1, (1e-3, 1e8)) * matern, normalize_y=True)
    process.fit(runs.standardised(runs.x), runs.y)
    return lambda points: process.predict(runs.standardised(points))


PEERS = {
    "ot-pce": lambda runs: best_chaos(runs).getMetaModel(),
    "ot-kriging": lambda runs: ot_process(runs, runs.standardised, ot.ConstantBasisFactory(len(runs.ranges)).build()),
    "ot-pck": ot_pck,
    "sklearn-gp": sklearn_gp,
}


class Runs:
    def __init__(self, path, ranges):
        table = np.loadtxt(path, delimiter=",", skiprows=1)
        self.x, self.y, self.ranges = np.ascontiguousarray(table[:, :-1]), table[:, -1].copy(), ranges
        self.own_seconds = 0  # this script's work, which is not the peer's

    def standardised(self, points):
        return (points - self.x.mean(axis=0)) / self.x.std(axis=0)


def timed(work, argument):
    start = time.perf_counter()
    return work(argument), time.perf_counter() - start


def peak_megabytes():
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 1024 / 1e6


def main(peer, runs_path, test_path, ranges_path):
    warnings.simplefilter("ignore")
    ot.Log.Show(ot.Log.NONE)
    ranges = np.loadtxt(ranges_path, delimiter=",")
    runs, test = Runs(runs_path, ranges), Runs(test_path, ranges)
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before = peak_megabytes()
    predict, fit_seconds = timed(PEERS[peer], runs)
    added = peak_megabytes() - before
    means, mean_seconds = min((timed(predict, test.x) for _ in range(9 if peer == "ot-kriging" else 1)),
                              key=lambda found: found[1])
    print(fit_seconds - runs.own_seconds, mean_seconds, np.mean((np.ravel(means) - test.y) ** 2) / np.var(test.y), added)


if __name__ == "__main__":
    main(*sys.argv[1:])
