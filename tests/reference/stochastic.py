#!/usr/bin/python3
"""Writes stochastic.json: SciPy's comparisons of samples, and the covariance route of the kl model
done the long way, by a regression in pairs of points and Nyström's formula."""
import itertools

import numpy as np
from generate import write
from scipy import stats
from scipy.spatial import distance

rng = np.random.default_rng(5)


def compared(a, b, bins):
    edges = np.histogram_bin_edges(np.concatenate([a, b]), bins)
    p, q = (np.histogram(sample, edges)[0] / len(sample) for sample in (a, b))
    test = stats.ks_2samp(a, b, method="exact")
    return {"a": a, "b": b, "bins": bins, "intersection": np.minimum(p, q).sum(),
            "hellinger": distance.euclidean(np.sqrt(p), np.sqrt(q)) / np.sqrt(2),
            "jensen_shannon": distance.jensenshannon(p, q, base=2) ** 2,
            "ks": test.statistic, "ks_p_value": test.pvalue}


def monomials(x):
    powers = [p for p in itertools.product(range(3), repeat=2) if sum(p) <= 2]
    return np.column_stack([(x ** p).prod(1) for p in powers])


def covariance_route():
    x, points = rng.uniform(0, 1, (12, 2)).round(4), rng.uniform(0, 1, (4, 2)).round(4)
    y = np.exp(x @ rng.normal(0, 1, (2, 9))).round(5)
    centred = y - y.mean(1, keepdims=True)
    psi = monomials(x)
    pairs = np.linalg.lstsq(np.kron(psi, psi), np.cov(y, bias=True).ravel(), rcond=None)[0].reshape(6, 6)
    values, vectors = np.linalg.eigh(psi @ pairs @ psi.T)
    values, vectors = values[:-5:-1], vectors[:, :-5:-1]
    extended = monomials(points) @ pairs @ psi.T @ vectors / values
    return {"x": x, "y": y, "points": points, "eigenvalues": values,
            "centred_paths": extended @ vectors.T @ centred, "covariance": extended * values @ extended.T,
            "plain_eigenvalues": np.linalg.eigvalsh(np.cov(y, bias=True))[:-5:-1],
            "quantiles": np.quantile(y, [0, 0.1, 0.5, 1], axis=1).T, "variances": y.var(1)}


write("stochastic", {
    "samples": [compared(rng.normal(0, 1, n).round(digits), rng.normal(shift, 1.2, m).round(digits), bins)
                for n, m, shift, digits, bins in
                [(50, 50, 0.2, 5, 10), (37, 80, 0.8, 5, 7), (60, 45, 0, 1, 13), (30, 20, 6, 5, 10), (1, 3, 0, 5, 2)]],
    "large": stats.ks_2samp(np.arange(20000), np.arange(20000) + 249.5, method="exact").pvalue,
    "route": covariance_route()})
