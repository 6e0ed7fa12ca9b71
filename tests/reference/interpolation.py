#!/usr/bin/python3
"""Writes interpolation.json: SciPy's Delaunay simplices, and its linear and radial interpolants."""
import numpy as np
from generate import write
from scipy.interpolate import LinearNDInterpolator, RBFInterpolator
from scipy.spatial import Delaunay


def case(n, d):
    rng = np.random.default_rng(d)
    x, points = rng.uniform(size=(n, d)).round(4), rng.uniform(size=(8, d)).round(4)
    y = (np.sin(7 * x[:, 0]) + x.sum(1) ** 2).round(6)
    inside = np.array([rng.dirichlet(np.full(n, 0.1)) @ x for _ in range(8)])
    return {"x": x, "y": y, "simplices": sorted(np.sort(Delaunay(x).simplices + 1).tolist()),
            "inside": inside, "linear": LinearNDInterpolator(x, y)(inside), "points": points,
            "rbf": [RBFInterpolator(x, y, kernel=kernel, degree=1)(points)
                    for kernel in ("linear", "thin_plate_spline", "cubic")]}


write("interpolation", [case(30, 2), case(25, 3), case(16, 4)])
