"""When in the year a link is out."""

import numpy as np

from sgdc_core.arrays import FloatArray
from sgdc_core.budget.service import HOURS_IN_YEAR
from sgdc_core.propagation.p837_months import DAYS, months_at


def outage_hours_by_month(lat_deg: float, lon_deg: float, outage_pct: float) -> FloatArray:
    """The year's outage, shared out as the rain rate that is exceeded as often as the link is out.

    That sharing is our approximation, not ITU-R's. P.841's worst month, each year's own, is higher.
    """
    months = months_at(lat_deg, lon_deg)
    weights = DAYS * months.exceeded_pct(months.rate_mm_h(outage_pct))
    if not weights.any():  # a desert with no rain on the map
        weights = DAYS
    return outage_pct / 100 * HOURS_IN_YEAR * weights / np.sum(weights)
