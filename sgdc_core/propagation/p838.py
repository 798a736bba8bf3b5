"""ITU-R P.838-3: specific attenuation in rain."""

from typing import NamedTuple

import numpy as np

from sgdc_core.arrays import FloatArray, Floats, sin_and_cos


class _Fit(NamedTuple):
    """One of Tables 1 to 4: Gaussian terms (a, b, c) and a straight line, in log₁₀ f."""

    terms: tuple[tuple[float, float, float], ...]
    slope: float
    intercept: float

    def at(self, log_f: FloatArray) -> FloatArray:
        bumps = sum(a * np.exp(-(((log_f - b) / c) ** 2)) for a, b, c in self.terms)
        return bumps + self.slope * log_f + self.intercept


_LOG_K_H = _Fit(
    (
        (-5.33980, -0.10008, 1.13098),
        (-0.35351, 1.26970, 0.45400),
        (-0.23789, 0.86036, 0.15354),
        (-0.94158, 0.64552, 0.16817),
    ),
    -0.18961,
    0.71147,
)
_LOG_K_V = _Fit(
    (
        (-3.80595, 0.56934, 0.81061),
        (-3.44965, -0.22911, 0.51059),
        (-0.39902, 0.73042, 0.11899),
        (0.50167, 1.07319, 0.27195),
    ),
    -0.16398,
    0.63297,
)
_ALPHA_H = _Fit(
    (
        (-0.14318, 1.82442, -0.55187),
        (0.29591, 0.77564, 0.19822),
        (0.32177, 0.63773, 0.13164),
        (-5.37610, -0.96230, 1.47828),
        (16.1721, -3.29980, 3.43990),
    ),
    0.67849,
    -1.95537,
)
_ALPHA_V = _Fit(
    (
        (-0.07771, 2.33840, -0.76284),
        (0.56727, 0.95545, 0.54039),
        (-0.20238, 1.14520, 0.26809),
        (-48.2991, 0.791669, 0.116226),
        (48.5833, 0.791459, 0.116479),
    ),
    -0.053739,
    0.83433,
)


def specific_attenuation_db_km(
    rain_mm_h: Floats, freq_ghz: Floats, elevation_deg: Floats, tilt_deg: Floats
) -> FloatArray:
    """γ = k·R^α. The polarisation tilt is 0° for horizontal, 90° for vertical and 45° for circular."""
    log_f = np.log10(freq_ghz)
    k_h, k_v = 10 ** _LOG_K_H.at(log_f), 10 ** _LOG_K_V.at(log_f)
    horizontal_share = (1 + sin_and_cos(elevation_deg)[1] ** 2 * np.cos(2 * np.radians(tilt_deg))) / 2
    horizontal, vertical = k_h * horizontal_share, k_v * (1 - horizontal_share)
    k = horizontal + vertical
    alpha = (horizontal * _ALPHA_H.at(log_f) + vertical * _ALPHA_V.at(log_f)) / k
    return k * rain_mm_h**alpha
