#!/usr/bin/python3
"""Writes the moments and Sobol' indices of test functions, by quadrature on full grids."""
import itertools

import numpy as np
from scipy import special

from generate import write


def uniform(*edges):
    x, w = special.roots_legendre(200)
    pieces = list(zip(edges, edges[1:]))
    return (np.concatenate([a + (b - a) * (x + 1) / 2 for a, b in pieces]),
            np.concatenate([w * (b - a) / 2 / (edges[-1] - edges[0]) for a, b in pieces]))


def normal():
    x, w = special.roots_hermitenorm(140)
    return x, w / w.sum()


def analyse(f, rule):
    x, w = rule
    y = f(x[:, None], x[None, :])
    mean = w @ y @ w
    variance = w @ (y - mean) ** 2 @ w
    first = np.array([w @ (y @ w - mean) ** 2, w @ (w @ y - mean) ** 2]) / variance
    return {"mean": mean, "variance": variance, "first": first, "total": 1 - first[::-1]}


def front(a, b):
    s = 10 * a - 2
    return np.sign(s) / (1 + s**-2) * np.cos(5 * a * a) * np.cos(b * b) * (b - 3) ** 2


def morris():
    """It is linear in each w, so the two levels mean - sd and mean + sd make an exact rule."""
    x, weights = uniform(0, 1)
    w = []
    for k in range(20):
        values = 2 * (1.1 * x / (x + 0.1) - 0.5) if k in (2, 4, 6) else 2 * x - 1
        mean = weights @ values
        levels = mean + np.sqrt(weights @ (values - mean) ** 2) * np.array([-1, 1])
        w.append(levels.reshape([2 if axis == k else 1 for axis in range(20)]))
    y = sum((-15 if j < 6 else (-1) ** (i + j)) * w[i] * w[j] for i, j in itertools.combinations(range(20), 2))
    y += sum((20 if i < 10 else -(-1) ** i) * w[i] for i in range(20))
    y += 5 * w[0] * w[1] * w[2] * w[3] - 10 * sum(a * b * c for a, b, c in itertools.combinations(w[:5], 3))
    halves = [(y.take(1, k) - y.take(0, k)).ravel() / 2 for k in range(20)]
    return {"mean": y.mean(), "variance": y.var(), "first": [h.mean() ** 2 / y.var() for h in halves],
            "total": [(h**2).mean() / y.var() for h in halves]}


if __name__ == "__main__":
    write("functions", {
        "rosenbrock": analyse(lambda a, b: (a - 1) ** 2 + 100 * (a * a - b) ** 2, uniform(-2, 2)),
        "rastrigin": analyse(lambda a, b: 10 - a * a - b * b + 5 * (np.cos(2 * np.pi * a) + np.cos(2 * np.pi * b)),
                             normal()),
        "morris": morris(),
        "front": analyse(front, uniform(-1, 0.2, 1))})
