"""Prints the absorption rate of one lossy disc near a line current: by the example's FDTD, then exactly."""
import math

import numpy as np
from scipy.special import h1vp, hankel1, jv, jvp

import dosimetry as body

DISTANCE = 0.2
permittivity, conductivity, density = body.INNER
omega, a = 2 * math.pi * body.FREQUENCY, body.INNER_RADIUS
k = omega / body.LIGHT
k_inside = k * np.sqrt(permittivity + 1j * conductivity / (omega * body.EPSILON_0))

# Cylindrical waves, matched in value and slope at the surface. They are orthogonal around the disc.
radii = (np.arange(400) + 0.5) / 400 * a
mean_square = 0
for n in range(-15, 16):
    wronskian = jv(n, k * a) * h1vp(n, k * a) - jvp(n, k * a) * hankel1(n, k * a)
    matching = k * jv(n, k_inside * a) * h1vp(n, k * a) - k_inside * jvp(n, k_inside * a) * hankel1(n, k * a)
    amplitude = hankel1(n, k * (DISTANCE - body.INNER_OFFSET)) * k * wronskian / matching
    mean_square += np.average(abs(amplitude * jv(n, k_inside * radii)) ** 2, weights=radii)

field = body.inner_field(DISTANCE, 0, [body.disc(a, body.INNER, body.INNER_OFFSET)], 3)
print("rates", body.absorption_rate(field, body.INNER),
      conductivity * mean_square * (k * body.IMPEDANCE * body.CURRENT / 4) ** 2 / (2 * density))
