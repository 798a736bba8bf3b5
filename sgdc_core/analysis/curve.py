"""How many sites can be served against the speed that each is guaranteed.

One plan gives the whole curve: see `SitePlan.served_with_capacity`.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sgdc_core.arrays import IntArray
from sgdc_core.scenario import guaranteed
from sgdc_core.selection.selection import Selection

USUAL_CONTENTIONS = (1, 2, 4, 5, 10, 20, 30, 40, 60)
_STEPS = 3
_DRAWN = (*range(1, 12), *range(12, 22, 2), 22, 25, 27, *range(30, 50, 5), 50, 60, 70, 80, 100)


def served_at(selection: Selection, contentions: Sequence[float]) -> IntArray:
    """How many of the selected sites are served at each contention."""
    plan = selection.plan
    today = plan.setup.scenario.contention
    return np.array(
        [np.sum(selection.mask & plan.served_with_capacity(each / today)) for each in contentions]
    )


def usual_steps(selection: Selection) -> list[float]:
    """The next few usual contentions, of those that each serve more than all before."""
    today = selection.plan.setup.scenario.contention
    higher = [each for each in USUAL_CONTENTIONS if each > today]
    gains = np.diff(np.maximum.accumulate(served_at(selection, [today, *higher])))
    useful = [float(each) for each, gain in zip(higher, gains, strict=True) if gain > 0]
    return useful[:_STEPS]


def curve(selection: Selection) -> pd.DataFrame:
    """`guaranteed_mbps` and the `sites` that are served, for contentions around the current.

    If the sites are sold different speeds, the guarantee is that of the median one.
    """
    scenario = selection.plan.setup.scenario
    today = scenario.contention
    highest = max([4 * today, *usual_steps(selection)])
    contentions = sorted({today, *(each for each in _DRAWN if today / 2.5 <= each <= highest)})
    sold_mbps = scenario.plan_mbps
    if len(selection):
        sold_mbps = float(np.median(selection.plan.sold_mbps[selection.mask]))
    speeds = [guaranteed(sold_mbps, scenario.replace(contention=each)) for each in contentions]
    return pd.DataFrame({"guaranteed_mbps": speeds, "sites": served_at(selection, contentions)}, contentions)
