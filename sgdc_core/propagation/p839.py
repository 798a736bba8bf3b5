"""ITU-R P.839-4: rain height."""

from sgdc_core.arrays import FloatArray
from sgdc_core.propagation.p1144 import bilinear


def rain_height_km(lat_deg: FloatArray, lon_deg: FloatArray) -> FloatArray:
    """Above sea level: the mean 0 °C isotherm plus 360 m."""
    return bilinear("p839", "isotherm_km", lat_deg, lon_deg) + 0.36
