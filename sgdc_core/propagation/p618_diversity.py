"""ITU-R P.618-13 and -14 §2.2.4.1: the outage of two earth stations that back each other up."""

from statistics import NormalDist, linear_regression
from typing import NamedTuple

import numpy as np

from sgdc_core.arrays import FloatArray

FIT_PERCENTAGES = np.array([0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10])
_NORMAL = NormalDist()
_STEPS = 200  # of the integral below, which is then good to a part in 100,000


def _score(probability: float) -> float:
    """The value that a standard normal variable exceeds with this probability."""
    return -_NORMAL.inv_cdf(probability)


class Station(NamedTuple):
    rain_probability_pct: float
    rain_db: FloatArray  # exceeded for each of FIT_PERCENTAGES
    threshold_db: float  # the rain attenuation at which the station fails

    def fade_score(self) -> float:
        """The threshold as a standard score of the log-normal law that fits the fades while it rains."""
        raining = self.rain_probability_pct > FIT_PERCENTAGES
        scores = [_score(percent / self.rain_probability_pct) for percent in FIT_PERCENTAGES[raining]]
        sigma, mean = linear_regression(scores, np.log(self.rain_db[raining]).tolist())
        return float((np.log(self.threshold_db) - mean) / sigma)


def _both_exceed(a: float, b: float, correlation: float) -> float:
    """P(X > a and Y > b) for standard normal variables, by Plackett's integral over the correlation."""
    r = correlation * (np.arange(_STEPS) + 0.5) / _STEPS
    density = np.exp(-(a * a + b * b - 2 * r * (a * b)) / (2 * (1 - r * r))) / (
        2 * np.pi * np.sqrt(1 - r * r)
    )
    return float(_NORMAL.cdf(-a) * _NORMAL.cdf(-b) + correlation * density.mean())


def joint_outage_pct(first: Station, second: Station, distance_km: float) -> float:
    """The share of the year in which rain exceeds both stations' thresholds at once."""
    rain_correlation = 0.7 * np.exp(-distance_km / 60) + 0.3 * np.exp(-((distance_km / 700) ** 2))
    fade_correlation = 0.94 * np.exp(-distance_km / 30) + 0.06 * np.exp(-((distance_km / 500) ** 2))
    rain_first, rain_second = (_score(station.rain_probability_pct / 100) for station in (first, second))
    both_raining = _both_exceed(rain_first, rain_second, rain_correlation)
    return 100 * both_raining * _both_exceed(first.fade_score(), second.fade_score(), fade_correlation)
