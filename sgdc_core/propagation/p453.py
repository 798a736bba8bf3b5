"""ITU-R P.453-13: radio refractivity."""

from sgdc_core.arrays import FloatArray
from sgdc_core.propagation.p1144 import bilinear


def wet_refractivity(lat_deg: FloatArray, lon_deg: FloatArray) -> FloatArray:
    """Median wet term of the surface refractivity, in N-units."""
    return bilinear("p453", "wet_refractivity", lat_deg, lon_deg)
