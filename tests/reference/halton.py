#!/usr/bin/python3
"""Writes halton.json: some of SciPy's unscrambled Halton points in 1,000 dimensions."""
from generate import write
from scipy.stats import qmc

ROWS, COLUMNS = [0, 1, 2, 7, 100, 541, 9999], [0, 1, 2, 9, 99, 999]

points = qmc.Halton(1000, scramble=False).random(max(ROWS) + 1)
write("halton", {"rows": ROWS, "columns": COLUMNS, "points": points[ROWS][:, COLUMNS]})
