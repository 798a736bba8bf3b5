"""When in the year a link is out, and in what rain."""

import math

import numpy as np

from sgdc_core.arrays import FloatArray
from sgdc_core.budget.service import HOURS_IN_YEAR
from sgdc_core.propagation.p618 import MIN_PERCENT
from sgdc_core.propagation.p837_months import DAYS, months_at

_LEAST_RAIN_MM_H = 1.0  # a link that fails in less is lost to cloud and gas as much as to rain


def outage_rain_mm_h(lat_deg: float, lon_deg: float, outage_pct: float) -> float:
    """The rain rate that is exceeded as often as the link is out, by ITU-R P.837-7 Annex 1.

    NaN where the outage is unknown or too rare for the model, and where rain does not explain it.
    """
    if math.isnan(outage_pct) or 100 - outage_pct >= 100 - MIN_PERCENT:
        return math.nan
    rate_mm_h = float(months_at(lat_deg, lon_deg).rate_mm_h(outage_pct))
    return rate_mm_h if rate_mm_h >= _LEAST_RAIN_MM_H else math.nan


def outage_hours_by_month(lat_deg: float, lon_deg: float, outage_pct: float) -> FloatArray:
    """The year's outage, shared out as the rain rate that is exceeded as often as the link is out.

    That sharing is our approximation, not ITU-R's. P.841's worst month, each year's own, is higher.
    """
    months = months_at(lat_deg, lon_deg)
    weights = DAYS * months.exceeded_pct(months.rate_mm_h(outage_pct))
    if not weights.any():  # a desert with no rain on the map
        weights = DAYS
    return outage_pct / 100 * HOURS_IN_YEAR * weights / np.sum(weights)
