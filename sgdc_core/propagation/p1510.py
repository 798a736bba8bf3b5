"""ITU-R P.1510-1: mean surface temperature."""

from sgdc_core.arrays import FloatArray
from sgdc_core.propagation.p1144 import bilinear


def surface_temperature_k(lat_deg: FloatArray, lon_deg: FloatArray) -> FloatArray:
    """Annual mean, 2 m above the ground."""
    return bilinear("p1510", "temperature_k", lat_deg, lon_deg)
