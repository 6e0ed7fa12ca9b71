"""The absorption rate of the inner tissue of a 2-D body near a line source, by FDTD with Meep.

usage: dosimetry.py DISTANCE ANGLE FAT [CELLS_PER_CM]     (metres, degrees, metres)

The body is our own simple model, not the anatomical one of Kersaudy et al.: nested discs, with round
numbers of about the right size for the tissues. It is no basis for judging anyone's exposure.
"""
import math
import sys

import meep as mp
import numpy as np

FREQUENCY = 900e6  # Hz
CURRENT = 1e-3  # A, peak
LIGHT, EPSILON_0 = 299792458.0, 8.8541878128e-12
IMPEDANCE = 1 / (EPSILON_0 * LIGHT)
UNIT = 0.01  # Meep's unit of length, in metres

# Relative permittivity, conductivity in S/m, density in kg/m3.
FAT = (5.5, 0.05, 910)
MUSCLE = (55, 0.95, 1090)
INNER = (60, 1.3, 1030)
MUSCLE_RADIUS, INNER_RADIUS, INNER_OFFSET = 0.08, 0.035, 0.025  # the inner tissue lies towards angle 0
HALF_WIDTH, ABSORBER = 0.27, 0.05


def disc(radius, tissue, offset=0.0):
    permittivity, conductivity, _ = tissue
    loss = conductivity * UNIT * IMPEDANCE / permittivity
    return mp.Cylinder(radius / UNIT, center=mp.Vector3(offset / UNIT),
                       material=mp.Medium(epsilon=permittivity, D_conductivity=loss))


def inner_field(distance, angle, geometry, resolution):
    """The peak electric field, in V/m, in each cell of the inner tissue."""
    frequency = FREQUENCY * UNIT / LIGHT
    pulse = mp.GaussianSource(frequency, fwidth=frequency)
    place = mp.Vector3(math.cos(angle), math.sin(angle)) * (distance / UNIT)
    side, span = 2 * (HALF_WIDTH + ABSORBER) / UNIT, 2 * INNER_RADIUS / UNIT
    simulation = mp.Simulation(cell_size=mp.Vector3(side, side), resolution=resolution, geometry=geometry,
                               boundary_layers=[mp.PML(ABSORBER / UNIT)], sources=[mp.Source(pulse, mp.Ez, place)])
    fields = simulation.add_dft_fields([mp.Ez], [frequency], center=mp.Vector3(INNER_OFFSET / UNIT),
                                       size=mp.Vector3(span, span))
    simulation.run(until_after_sources=8 / frequency)
    x, y, _, _ = simulation.get_array_metadata(dft_cell=fields)
    inside = np.hypot(*np.meshgrid(np.array(x) * UNIT - INNER_OFFSET, np.array(y) * UNIT, indexing="ij")) < INNER_RADIUS
    current = pulse.fourier_transform(frequency) / 2  # real fields are driven by the pulse's real part
    per_current = np.abs(simulation.get_dft_array(fields, mp.Ez, 0) / current)
    return per_current[inside] * IMPEDANCE * CURRENT / UNIT


def absorption_rate(field, tissue):
    """Equation 4 of the paper: equation 1, sigma E^2 / (2 rho), as absorbed power over mass, in W/kg."""
    _, conductivity, density = tissue
    return np.sum(conductivity * field**2) / (2 * density * field.size)


if __name__ == "__main__":
    distance, degrees, fat, resolution = (float(word) for word in (sys.argv[1:] + ["3"])[:4])
    mp.verbosity(0)
    body = [disc(MUSCLE_RADIUS + fat, FAT), disc(MUSCLE_RADIUS, MUSCLE), disc(INNER_RADIUS, INNER, INNER_OFFSET)]
    rate = absorption_rate(inner_field(distance, math.radians(degrees), body, resolution), INNER)
    with open("sar.txt", "w", encoding="ascii") as result:
        print(float(rate), file=result)
