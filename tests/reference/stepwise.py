#!/usr/bin/python3
"""Writes stepwise.json: Algorithms 2 and 3 of Cortesi et al., with every regression solved anew."""
import itertools

import numpy as np
from scipy.special import eval_legendre

from generate import write

INPUTS = 4
CASES = [  # runs, degree, interactions, selector
    (60, 3, 3, {"method": "stepwise_variance"}),
    (60, 4, 2, {"method": "stepwise_variance", "threshold": 1e-3}),
    (60, 3, 2, {"method": "stepwise_variance", "screening": 0.9}),
    (16, 5, 2, {"method": "stepwise_variance", "threshold": 1e-2}),
    (60, 4, 3, {"method": "stepwise_error"}),
    (60, 3, 2, {"method": "stepwise_error", "threshold": 1e-3}),
    (60, 3, 3, {"method": "stepwise_error", "screening": 0.95}),
    (60, 3, 3, {"method": "stepwise_error", "target": 0.97}),
    (60, 3, 2, {"method": "stepwise_error", "max_terms": 9}),
    (16, 5, 2, {"method": "stepwise_error"}),
]


def simulator(x):
    return np.exp(x[:, 0] * (1 + x[:, 1])) + np.sin(3 * x[:, 1]) + x[:, 2] * (0.5 + x[:, 0] * x[:, 3])


def candidates(degree, interactions):
    """Each is a tuple of (input, degree), in the order of the offers."""
    terms = [tuple(zip(inputs, degrees))
             for order in range(1, interactions + 1)
             for inputs in itertools.combinations(range(INPUTS), order)
             for degrees in itertools.product(range(1, degree + 1), repeat=order)]
    return sorted(terms, key=lambda t: (len(t), sum(j for _, j in t), max(j for _, j in t), t))


def columns(terms, x):
    values = np.ones((len(x), 1 + len(terms)))
    for t, term in enumerate(terms, 1):
        for k, j in term:
            values[:, t] *= np.sqrt(2 * j + 1) * eval_legendre(j, x[:, k])
    return values


def solve(terms, x, y):
    return np.linalg.lstsq(columns(terms, x), y, rcond=None)[0]


def q2(terms, x, y):
    a = columns(terms, x)
    hat = a @ np.linalg.pinv(a)
    return 1 - np.mean(((y - hat @ y) / (1 - np.diag(hat))) ** 2) / y.var()


def prune(terms, x, y, options):
    if options["method"] == "stepwise_variance":
        squares = solve(terms, x, y)[1:] ** 2
        return [t for t, s in zip(terms, squares) if s / squares.sum() >= options.get("threshold", 1e-5)]
    for term in list(terms):
        rest = [t for t in terms if t != term]
        if q2(terms, x, y) - q2(rest, x, y) < options.get("threshold", 1e-8):
            terms = rest
    return terms


def offer(terms, offers, most, x, y, options):
    for term in offers:
        if 1 + len(terms) < most:
            terms = terms + [term]
            if q2(terms, x, y) >= options.get("target", np.inf):
                break
            terms = prune(terms, x, y, options)
    return terms


def screen(terms, x, y, share):
    variances = np.bincount([t[0][0] for t in terms], solve(terms, x, y)[1:] ** 2, INPUTS)
    order = np.argsort(-variances)
    return set(order[:1 + np.searchsorted(np.cumsum(variances[order]) / variances.sum(), share)])


def select(x, y, degree, interactions, options):
    most = options.get("max_terms", len(x) - 2)
    terms = candidates(degree, 1)
    offers = candidates(degree, interactions)[len(terms):]
    if 1 + len(terms) > most:
        terms = offer([], terms, most, x, y, options)
    if "screening" in options:
        active = screen(terms, x, y, options["screening"])
        assert len(active) < INPUTS
        offers = [t for t in offers if all(k in active for k, _ in t)]
    return offer(prune(terms, x, y, options), offers, most, x, y, options)


def main():
    random = np.random.default_rng(1)
    x, points = (random.uniform(-1, 1, (n, INPUTS)).round(4) for n in (60, 4))
    y, cases = simulator(x).round(6), []
    for n, degree, interactions, options in CASES:
        terms = select(x[:n], y[:n], degree, interactions, options)
        means = columns(terms, points) @ solve(terms, x[:n], y[:n])
        cases.append({"runs": n, "degree": degree, "interactions": interactions, "selector": options,
                      "terms": 1 + len(terms), "means": means.tolist()})
    write("stepwise", {"x": x.tolist(), "y": y.tolist(), "points": points.tolist(), "cases": cases})


if __name__ == "__main__":
    main()
