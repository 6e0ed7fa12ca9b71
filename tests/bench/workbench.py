"""NumPy's least time, in seconds, for one expression of workbench.lua."""
import sys
import timeit

import numpy as np

random = np.random.default_rng(0)
names = {"np": np, "a": random.random(10**6), "b": random.random(10**6), "row": random.random(8),
         "T": np.asfortranarray(random.random((10**6, 8))), "tall": np.asfortranarray(random.random((10**5, 50))),
         "y": random.random(10**5), "A": random.random((1000, 1000)), "B": random.random((1000, 1000)),
         "v": random.random(1000)}
print(min(timeit.repeat(sys.argv[1], globals=names, number=5, repeat=5)) / 5)
