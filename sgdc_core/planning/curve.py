"""How many sites can be served against the speed that each is guaranteed.

A contention scales every site's air time alike and leaves the queues as they are, so one plan gives the whole
curve: a site is served once the load as far as its place has come down to 1.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sgdc_core.arrays import IntArray
from sgdc_core.planning.allocation import FULL, guaranteed
from sgdc_core.planning.chosen import Chosen

USUAL_CONTENTIONS = (1, 2, 4, 5, 10, 20, 30, 40, 60)
_STEPS = 3
_DRAWN = (*range(1, 12), *range(12, 22, 2), 22, 25, 27, *range(30, 50, 5), 50, 60, 70, 80, 100)


def served_at(chosen: Chosen, contentions: Sequence[float]) -> IntArray:
    """How many of the selected sites are served at each contention."""
    loads = np.sort(chosen.plan.allocation.load_to_here[chosen.mask])
    return np.searchsorted(
        loads, FULL * np.array(contentions) / chosen.plan.setup.scenario.contention, "right"
    )


def usual_steps(chosen: Chosen) -> list[float]:
    """The next few usual contentions, of those that each serve more than the one before."""
    today = chosen.plan.setup.scenario.contention
    higher = [each for each in USUAL_CONTENTIONS if each > today]
    gains = np.diff(served_at(chosen, [today, *higher]))
    return [float(each) for each, gain in zip(higher, gains, strict=True) if gain][:_STEPS]


def curve(chosen: Chosen) -> pd.DataFrame:
    """`guaranteed_mbps` and `sites` by contention, around today's. Of several speeds, the median's."""
    scenario = chosen.plan.setup.scenario
    today, highest = scenario.contention, max([4 * scenario.contention, *usual_steps(chosen)])
    contentions = sorted({today, *(each for each in _DRAWN if today / 2.5 <= each <= highest)})
    sold_mbps = (
        float(np.median(chosen.plan.sold_mbps[chosen.mask])) if chosen.mask.any() else scenario.plan_mbps
    )
    speeds = [guaranteed(sold_mbps, scenario.replace(contention=each)) for each in contentions]
    return pd.DataFrame({"guaranteed_mbps": speeds, "sites": served_at(chosen, contentions)}, contentions)
