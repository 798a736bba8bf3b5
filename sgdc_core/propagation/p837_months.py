"""ITU-R P.837-7 Annex 1: how often a rain rate is exceeded in each month."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from sgdc_core.arrays import FloatArray, Floats
from sgdc_core.propagation.p1144 import bilinear

DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_MOST_RAINY_PCT = 70
_RATES_MM_H = np.geomspace(1e3, 1e-3, 2000)


class Months(NamedTuple):
    """One place's rain, from January to December."""

    raining_pct: FloatArray  # P₀
    mean_rate_mm_h: FloatArray  # r, while it rains

    def exceeded_pct(self, rate_mm_h: Floats) -> FloatArray:
        return self.raining_pct * ndtr(-(np.log(rate_mm_h / self.mean_rate_mm_h) + 0.7938) / 1.26)

    def rate_mm_h(self, percent_time: Floats) -> FloatArray:
        """The rate exceeded for each share of the year; next to none where it rains less often than that."""
        exceeded_pct = np.average(self.exceeded_pct(_RATES_MM_H[:, None]), axis=1, weights=DAYS)
        return np.asarray(np.interp(percent_time, exceeded_pct, _RATES_MM_H))


def months_from(rainfall_mm: FloatArray, temperature_c: FloatArray) -> Months:
    hours = 24 * DAYS
    rate_mm_h = 0.5874 * np.exp(0.0883 * np.maximum(temperature_c, 0))
    rate_mm_h = np.maximum(rate_mm_h, 100 * rainfall_mm / (_MOST_RAINY_PCT * hours))
    return Months(100 * rainfall_mm / (hours * rate_mm_h), rate_mm_h)


def months_at(lat_deg: float, lon_deg: float) -> Months:
    """From P.837-7's monthly rainfall and P.1510-1's monthly temperature."""
    point = np.array([lat_deg]), np.array([lon_deg])
    rainfall_mm = bilinear("p837-7-months", "rainfall_mm", *point)[:, 0]
    return months_from(rainfall_mm, bilinear("p1510-months", "temperature_k", *point)[:, 0] - 273.15)
