"""ITU-R P.1511-2: topography, on a grid of 1/12°."""

import numpy as np

from sgdc_core.arrays import FloatArray
from sgdc_core.propagation.p1144 import load_map, on_map, weighted_sum


def terrain_altitude_m(lat_deg: FloatArray, lon_deg: FloatArray) -> FloatArray:
    """Height above mean sea level. The cubic's undershoot along the coast is cut off at zero."""
    lattice, layers = load_map("p1511")
    return np.maximum(weighted_sum(layers["altitude_m"], lattice.bicubic(*on_map(lat_deg, lon_deg))), 0)
