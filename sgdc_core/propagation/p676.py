"""ITU-R P.676-12 Annex 2: zenith attenuation by oxygen and water vapour, below 70 GHz.

The specific attenuations are Annex 1's sums over spectral lines. `gas_tables` makes them fast.
"""

from functools import cache

import numpy as np

from sgdc_core.arrays import FloatArray
from sgdc_core.datafiles import DATA_DIR

# Table 3: coefficient and frequency (GHz) of the oxygen lines above the 60 GHz band.
_UPPER_OXYGEN_LINES = (
    (0.1597, 118.750334),
    (0.1066, 368.498246),
    (0.1325, 424.763020),
    (0.1242, 487.249273),
    (0.0938, 715.392902),
    (0.1448, 773.839490),
    (0.1374, 834.145546),
)


@cache
def _lines(gas: str) -> FloatArray:
    """Table 1 or 2 of Annex 1, shaped (coefficient, line, 1) to broadcast against points."""
    with np.load(DATA_DIR / "climate" / "p676.npz") as file:
        return file[gas].T[..., None]


def _line_shape(f: float, centre: FloatArray, width: FloatArray, overlap: FloatArray | float) -> FloatArray:
    """Annex 1, equation 5."""
    below, above = ((width - overlap * gap) / (gap**2 + width**2) for gap in (centre - f, centre + f))
    return f / centre * (below + above)


def _oxygen_db_km(f: float, dry_hpa: FloatArray, vapour_hpa: FloatArray, theta: FloatArray) -> FloatArray:
    centre, a1, a2, a3, a4, a5, a6 = _lines("oxygen")
    strength = a1 * 1e-7 * dry_hpa * theta**3 * np.exp(a2 * (1 - theta))
    width = a3 * 1e-4 * (dry_hpa * theta ** (0.8 - a4) + 1.1 * vapour_hpa * theta)
    width = np.sqrt(width**2 + 2.25e-6)  # Zeeman splitting
    broadening = 1e-4 * (dry_hpa + vapour_hpa) * theta**0.8
    lines = (strength * _line_shape(f, centre, width, (a5 + a6 * theta) * broadening)).sum(axis=0)
    debye_width = 5.6 * broadening
    debye = 6.14e-5 / (debye_width * (1 + (f / debye_width) ** 2))
    nitrogen = 1.4e-12 * dry_hpa * theta**1.5 / (1 + 1.9e-5 * f**1.5)
    return 0.1820 * f * (lines + f * dry_hpa * theta**2 * (debye + nitrogen))


def _vapour_db_km(f: float, dry_hpa: float, vapour_hpa: FloatArray, theta: FloatArray) -> FloatArray:
    centre, b1, b2, b3, b4, b5, b6 = _lines("water_vapour")
    strength = b1 * 0.1 * vapour_hpa * theta**3.5 * np.exp(b2 * (1 - theta))
    width = b3 * 1e-4 * (dry_hpa * theta**b4 + b5 * vapour_hpa * theta**b6)
    width = 0.535 * width + np.sqrt(0.217 * width**2 + 2.1316e-12 * centre**2 / theta)  # Doppler
    return 0.1820 * f * (strength * _line_shape(f, centre, width, 0.0)).sum(axis=0)


def _oxygen_height_km(f: float, total_hpa: FloatArray, temperature_k: FloatArray) -> FloatArray:
    rp = total_hpa / 1013.25
    t1 = 5.1040 / (1 + 0.066 * rp**-2.3) * np.exp(-(((f - 59.7) / (2.87 + 12.4 * np.exp(-7.9 * rp))) ** 2))
    t2 = np.exp(2.12 * rp) * sum(
        c / ((f - centre) ** 2 + 0.025 * np.exp(2.2 * rp)) for c, centre in _UPPER_OXYGEN_LINES
    )
    rational = (15.02 * f**2 - 1353 * f + 5.333e4) / (f**3 - 151.3 * f**2 + 9629 * f - 6803)
    t3 = 0.0114 * f / (1 + 0.14 * rp**-2.6) * rational
    warmth = 0.7832 + 0.00709 * (temperature_k - 273.15)
    return np.minimum(6.1 * warmth / (1 + 0.17 * rp**-1.1) * (1 + t1 + t2 + t3), 10.7 * rp**0.3)


def zenith_oxygen_db(
    freq_ghz: float, pressure_hpa: FloatArray, temperature_k: FloatArray, density_g_m3: FloatArray
) -> FloatArray:
    """Specific attenuation of dry air at the surface times its equivalent height."""
    vapour_hpa = density_g_m3 * temperature_k / 216.7
    specific = _oxygen_db_km(freq_ghz, pressure_hpa, vapour_hpa, 300 / temperature_k)
    return specific * _oxygen_height_km(freq_ghz, pressure_hpa + vapour_hpa, temperature_k)


def zenith_vapour_db(freq_ghz: float, content_kg_m2: FloatArray) -> FloatArray:
    """§2.3, from the columnar content, before the correction for altitude."""
    density = content_kg_m2 / 2.38
    temperature_k = 14 * np.log(0.22 * density) + 3 + 273.15
    air = 845.0, density * temperature_k / 216.7, 300 / temperature_k
    return 0.0176 * content_kg_m2 * _vapour_db_km(freq_ghz, *air) / _vapour_db_km(20.6, *air)


def vapour_altitude_factor(freq_ghz: float, altitude_km: FloatArray) -> FloatArray:
    """§2.3's a·h^b + 1, which applies from 20 GHz up."""
    if freq_ghz < 20:
        return np.ones_like(altitude_km)
    peaks = ((0.2048, 22.43, 3.097), (0.2326, 183.5, 4.096), (0.2073, 325, 3.651))
    a = (
        sum(height * np.exp(-(((freq_ghz - centre) / width) ** 2)) for height, centre, width in peaks)
        - 0.1113
    )
    b = 8.741e4 * np.exp(-0.587 * freq_ghz) + 312.2 * freq_ghz**-2.38 + 0.723
    return a * np.clip(altitude_km, 0, 4) ** b + 1
