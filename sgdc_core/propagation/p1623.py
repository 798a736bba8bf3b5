"""ITU-R P.1623-1 §2.2: how many fades last longer than a given time."""

import math

import numpy as np

from sgdc_core.arrays import FloatArray, Floats

FREQUENCIES_GHZ = (10, 50)
HIGHEST_ELEVATION_DEG = 60  # that the method is stated for; above it, the result is extrapolated
_erfc = np.vectorize(math.erfc, otypes=[float])  # SciPy's would double the time that a command takes to start


def fades_longer_than(
    duration_s: Floats, fade_db: Floats, elevation_deg: Floats, freq_ghz: Floats, faded_s: Floats
) -> FloatArray:
    """The number of fades deeper than `fade_db` that last over `duration_s`, which is at least 1.

    `faded_s` is the whole time in which the fade is that deep. NaN outside `FREQUENCIES_GHZ`.
    """
    lowest_ghz, highest_ghz = FREQUENCIES_GHZ
    freq_ghz = np.where((freq_ghz >= lowest_ghz) & (freq_ghz <= highest_ghz), freq_ghz, np.nan)
    fade_db = np.where(fade_db > 0, fade_db, np.nan)
    # Short fades follow a power law, with the exponent gamma; long ones are log-normal, with sigma.
    gamma = 0.055 * freq_ghz**0.65 * fade_db**-0.003
    sigma = 1.85 * freq_ghz**-0.05 * fade_db**-0.027
    by_time_s = 80 * elevation_deg**-0.4 * freq_ghz**1.4 * fade_db**-0.39  # D₀
    by_count_s = by_time_s * np.exp(-(sigma**2))  # D₂
    exponent = (0.885 * gamma - 0.814) * sigma**2 + (-1.05 * gamma**2 + 2.23 * gamma - 1.61) * sigma - 0.39
    boundary_s = by_time_s * np.exp(exponent)  # Dₜ

    def tail(longer_than_s: Floats, mean_s: FloatArray) -> FloatArray:
        return _erfc(np.log(longer_than_s / mean_s) / (sigma * math.sqrt(2))) / 2

    long_by_count = tail(boundary_s, by_count_s)
    long_time = np.sqrt(by_time_s * by_count_s) * (1 - gamma) * tail(boundary_s, by_time_s)
    short_share = 1 / (1 + long_time / (boundary_s * gamma * long_by_count))  # k
    fades = faded_s * short_share * (1 - gamma) / (gamma * boundary_s ** (1 - gamma))
    as_long_ones = boundary_s**-gamma * tail(duration_s, by_count_s) / long_by_count
    return fades * np.where(duration_s <= boundary_s, duration_s**-gamma, as_long_ones)
