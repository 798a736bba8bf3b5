"""How many sites can be served against the speed that each is guaranteed.

A contention scales every site's air time alike and leaves the queues as they are, so one plan gives the whole
curve: a site is served once the load as far as its place has come down to 1.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sgdc_core.arrays import IntArray
from sgdc_core.planning.allocation import FULL
from sgdc_core.scenario import guaranteed
from sgdc_core.selection.selection import Selection

USUAL_CONTENTIONS = (1, 2, 4, 5, 10, 20, 30, 40, 60)
_STEPS = 3
_DRAWN = (*range(1, 12), *range(12, 22, 2), 22, 25, 27, *range(30, 50, 5), 50, 60, 70, 80, 100)


def served_at(selection: Selection, contentions: Sequence[float]) -> IntArray:
    """How many of the selected sites are served at each contention."""
    loads = np.sort(selection.plan.allocation.load_to_here[selection.mask])
    limits = FULL * np.array(contentions) / selection.plan.setup.scenario.contention
    return np.searchsorted(loads, limits, "right")


def usual_steps(selection: Selection) -> list[float]:
    """The next few usual contentions, of those that each serve more than the one before."""
    today = selection.plan.setup.scenario.contention
    higher = [each for each in USUAL_CONTENTIONS if each > today]
    gains = np.diff(served_at(selection, [today, *higher]))
    useful = [float(each) for each, gain in zip(higher, gains, strict=True) if gain > 0]
    return useful[:_STEPS]


def curve(selection: Selection) -> pd.DataFrame:
    """`guaranteed_mbps` and the `sites` that are served, for contentions around today's.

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
