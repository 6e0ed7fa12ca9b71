#!/usr/bin/python3
"""Writes Matérn correlations from SciPy's Bessel K, and radial Kriging from OpenTURNS."""
import numpy as np
import openturns as ot
from scipy import special

from generate import kriging_case, write


def matern(nu):
    h = np.array([1e-14, 5e-10, 2e-9, 1e-6, 1e-3, 0.03, 0.2499, 0.25, 0.7, 1, 1.9, 4.4, 11, 60, 700])
    x = np.sqrt(2 * nu) * h
    scale = 2 ** (1 - nu) / special.gamma(nu) * x**nu
    return {"nu": nu, "h": h, "r": scale * special.kv(nu, x), "by_length": scale * x * special.kv(nu - 1, x)}


def radial_kriging():
    def case(kernel, model, trend, lengths, n):
        return kriging_case({**kernel, "form": "radial"}, model, trend, lengths, n)

    three, five = [0.3, 0.5, 0.4], [0.4, 1.1, 0.7, 2, 0.9]
    return [case({"method": "matern", "nu": nu}, ot.MaternModel(lengths, [1.5], nu), trend, lengths, n)
            for nu, trend, lengths, n in [(2.5, "constant", three, 20), (1.5, "linear", five, 35),
                                          (0.8, "constant", three, 21), (4, "linear", five, 36)]] + [
        case({"method": "exponential"}, ot.ExponentialModel(three, [1.5]), "constant", three, 22),
        case({"method": "gaussian"}, ot.SquaredExponential(three, [1.5]), "constant", three, 23)]


if __name__ == "__main__":
    write("kernels", {"matern": [matern(nu) for nu in (0.001, 0.1, 0.49, 0.75, 0.999, 1, 1.2, 2, 3.5, 7.3, 18)],
                      "kriging": radial_kriging()})
