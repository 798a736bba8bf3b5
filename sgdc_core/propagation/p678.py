"""ITU-R P.678-3: how much an exceedance probability varies from year to year."""

from statistics import NormalDist

import numpy as np

MINUTES_IN_YEAR = 525_960
CLIMATIC_RATIO = 0.15  # r_c. Its map is in no package; over Brazil it runs from 0.09 to 0.32.


def yearly_sigma_pct(percent_time: float) -> float:
    """The standard deviation of single years about a long-term `percent_time`."""
    p = percent_time / 100
    lags_s = 60 * np.arange(1, MINUTES_IN_YEAR)
    correlated = 1 + 2 * np.exp(-0.0265 * lags_s ** (0.286 - 0.0396 * np.log(p))).sum()
    return 100 * float(np.sqrt((CLIMATIC_RATIO * p) ** 2 + p * (1 - p) * correlated / MINUTES_IN_YEAR))


def chance_of_exceeding(percent_time: float, allowed_pct: float) -> float:
    """The chance that one year's share is over `allowed_pct`."""
    return NormalDist().cdf((percent_time - allowed_pct) / yearly_sigma_pct(percent_time))
