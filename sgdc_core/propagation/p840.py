"""ITU-R P.840-7: attenuation by clouds."""

from sgdc_core.arrays import FloatArray
from sgdc_core.propagation.p1144 import bilinear

PERCENTAGES = (1, 2, 3, 5)


def liquid_water_kg_m2(lat_deg: FloatArray, lon_deg: FloatArray) -> FloatArray:
    """Columnar liquid water reduced to 0 °C, one row for each of `PERCENTAGES`."""
    return bilinear("p840", "liquid_kg_m2", lat_deg, lon_deg)


def zenith_attenuation_db(liquid_kg_m2: FloatArray, freq_ghz: float) -> FloatArray:
    """Rayleigh absorption, with the double-Debye permittivity of water at 0 °C."""
    chill = 300 / 273.15 - 1
    static = 77.66 + 103.3 * chill
    middle, optical = 0.0671 * static, 3.52
    principal_ghz = 20.20 - 146 * chill + 316 * chill**2
    secondary_ghz = 39.8 * principal_ghz
    permittivity = (
        optical
        + (static - middle) / (1 - 1j * freq_ghz / principal_ghz)
        + (middle - optical) / (1 - 1j * freq_ghz / secondary_ghz)
    )
    eta = (2 + permittivity.real) / permittivity.imag
    return liquid_kg_m2 * (0.819 * freq_ghz / (permittivity.imag * (1 + eta**2)))
