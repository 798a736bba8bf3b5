"""ITU-R P.840-7 and P.840-9: attenuation by clouds."""

import math

from sgdc_core.arrays import FloatArray
from sgdc_core.propagation.p1144 import bilinear

PERCENTAGES = (1, 2, 3, 5)
# Edition 9's map is in no package. At 5% of the time this one value stands in for it over Brazil.
LIQUID_9_KG_M2 = 0.28


def liquid_water_kg_m2(lat_deg: FloatArray, lon_deg: FloatArray) -> FloatArray:
    """Columnar liquid water reduced to 0 °C, one row for each of `PERCENTAGES`."""
    return bilinear("p840", "liquid_kg_m2", lat_deg, lon_deg)


def _rayleigh_db_kg_m2(freq_ghz: float, temperature_k: float) -> float:
    """Absorption by small drops, with the double-Debye permittivity of water."""
    chill = 300 / temperature_k - 1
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
    return 0.819 * freq_ghz / (permittivity.imag * (1 + eta**2))


def absorption_7_db_kg_m2(freq_ghz: float) -> float:
    """Edition 7's coefficient, for water reduced to 0 °C."""
    return _rayleigh_db_kg_m2(freq_ghz, 273.15)


def absorption_9_db_kg_m2(freq_ghz: float) -> float:
    """Edition 9's K_L, for the water as it is."""
    first = 0.1522 * math.exp(-((freq_ghz + 23.9589) ** 2) / 3299.1)
    second = 11.51 * math.exp(-((freq_ghz - 219.2096) ** 2) / 2.7595e6)
    return _rayleigh_db_kg_m2(freq_ghz, 273.75) * (first + second - 10.4912)
