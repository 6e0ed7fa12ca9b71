#!/usr/bin/python3
"""Writes laws.json: SciPy's values for the laws, with extreme shapes, far tails and bounds."""
import numpy as np
from scipy import integrate, stats

from generate import write

P = np.array([1e-100, 1e-20, 1e-6, 0.01, 0.3, 0.5, 0.8, 0.999])
SAMPLE = [3.1, 1.2, 2.5, 7.4, 2.5, 4, 1.9]


def laws():
    yield {"method": "lognormal", "log_mean": -1, "log_sd": 2}, stats.lognorm(2, scale=np.exp(-1))
    yield {"method": "loguniform", "min": 1e-6, "max": 50}, stats.loguniform(1e-6, 50)
    yield {"method": "triangular", "min": 0, "mode": 1, "max": 5}, stats.triang(0.2, 0, 5)
    yield {"method": "gamma", "shape": 2.5, "rate": 4}, stats.gamma(2.5, scale=0.25)
    yield {"method": "gumbel", "location": -2, "scale": 3}, stats.gumbel_r(-2, 3)
    for shape in (0.2, 1, 3.5, 60):
        yield {"method": "weibull", "shape": shape, "scale": 3}, stats.weibull_min(shape, scale=3)
    for shape in (0.001, 0.05, 1, 14.9, 15, 300, 1e5):
        yield {"method": "gamma", "shape": shape, "scale": 3}, stats.gamma(shape, scale=3)
    for a, b in ((0.001, 2), (0.01, 0.01), (0.5, 0.5), (1, 1), (2, 5), (40, 0.3), (0.7, 1e5), (3e3, 2e4)):
        yield {"method": "beta", "alpha": a, "beta": b, "max": 2}, stats.beta(a, b, scale=2)


def whole(spec, law):
    """Pairs of a point and its cdf: SciPy's forward functions are sounder than its inverses."""
    with np.errstate(all="ignore"):
        x = np.r_[law.ppf(P), law.isf([1e-5, 1e-30, 1e-150])]
    x = x[(x > max(1e-290, law.a * (1 + 1e-3))) & (x < law.support()[1] * (1 - 1e-4))]
    return {"spec": spec, "moments": [law.mean(), law.std()], "x": x,
            "pdf": np.exp(law.logpdf(x)), "cdf": law.cdf(x), "survival": law.sf(x)}


def truncated(spec, law, low, high, reach):
    """Moments by adaptive quadrature of the density, from `low` up to `reach`."""
    def integral(f):
        return integrate.quad(lambda x: f(x) * np.exp(law.logpdf(x) - law.logpdf(reach / 2 + low / 2)),
                              low, reach, epsabs=0, epsrel=1e-13, limit=500)[0]

    mass = integral(lambda x: 1)
    mean = integral(lambda x: x) / mass
    return {"spec": {**spec, "bounds": [low, high]},
            "moments": [mean, np.sqrt(integral(lambda x: (x - mean) ** 2) / mass)]}


def bounded():
    normal, huge = ({"method": "normal"}, stats.norm()), np.finfo(float).max
    return [truncated(*normal, -1, 2, 2), truncated(*normal, 0, huge, 12), truncated(*normal, 25, huge, 28),
            truncated(*normal, -21, -20, -20), truncated(*normal, 1, 1.001, 1.001),
            truncated({"method": "gamma", "shape": 3}, stats.gamma(3), 200, huge, 260),
            truncated({"method": "lognormal", "log_mean": 0, "log_sd": 1}, stats.lognorm(1), 1e4, 2e4, 2e4),
            truncated({"method": "beta", "alpha": 2, "beta": 50}, stats.beta(2, 50), 0.9, 1, 1),
            truncated({"method": "triangular", "mode": 0.5}, stats.triang(0.5), 0.25, 0.75, 0.75)]


if __name__ == "__main__":
    write("laws", {"whole": [whole(*case) for case in laws()], "bounded": bounded(),
                   "empirical": {"sample": SAMPLE, "p": P, "linear": np.quantile(SAMPLE, P),
                                 "steps": np.quantile(SAMPLE, P, method="inverted_cdf")}})
