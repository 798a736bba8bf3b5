"""ITU-R P.835-6: the mean annual global reference atmosphere, up to 11 km."""

from sgdc_core.arrays import FloatArray


def standard_pressure_hpa(altitude_km: FloatArray) -> FloatArray:
    geopotential_km = 6356.766 * altitude_km / (6356.766 + altitude_km)
    return 1013.25 * (1 - 6.5 * geopotential_km / 288.15) ** (34.1632 / 6.5)
