"""How often the link is up, and the dish that it needs."""

import numpy as np

from sgdc_core.arrays import Columns, FloatArray
from sgdc_core.budget.link import Link
from sgdc_core.propagation.p618 import MAX_PERCENT, MIN_PERCENT
from sgdc_core.propagation.p841 import worst_month_pct

STOCK_DISHES_M = (0.8, 1.0, 1.2, 1.5, 1.8)
HOURS_IN_YEAR = 365.25 * 24


def smallest_dish_m(link: Link) -> FloatArray:
    """The smallest stock dish that meets the target; NaN where none does."""
    smallest_m = np.full_like(link.range_km, np.nan)
    rows = np.arange(len(smallest_m))
    for dish_m in STOCK_DISHES_M:
        enough = link.with_dish(dish_m).meets_target
        smallest_m[rows[enough]] = dish_m
        if not len(wanting := np.flatnonzero(~enough & np.isfinite(link.beam_offset_db))):
            break
        link, rows = link.take(wanting), rows[wanting]
    return smallest_m


def _both_ways_pct(forward_pct: FloatArray, return_pct: FloatArray) -> FloatArray:
    """The same rain fades both directions, so the outage is the weaker one's, not the sum. NaN over 5%."""
    outage = np.maximum(forward_pct, return_pct)
    return np.where(np.isinf(outage), np.nan, outage)


def _forward_pct_beside(link: Link, return_pct: FloatArray) -> FloatArray:
    """The forward link's outage, but 0 where it is clearly under the return link's, as is usual."""
    forward_pct = np.zeros_like(return_pct)
    outlasts = link.closes("forward", np.clip(0.99 * return_pct, MIN_PERCENT, MAX_PERCENT))
    if len(rows := np.flatnonzero(~outlasts | (return_pct < 2 * MIN_PERCENT) | np.isinf(return_pct))):
        forward_pct[rows] = link.take(rows).outage_pct("forward")
    return forward_pct


def _up_pct(terminal_outage_pct: FloatArray, feed_outage_pct: FloatArray) -> FloatArray:
    """The share of the year with both up, as they stand under different weather. NaN under 95%."""
    up_pct = (100 - terminal_outage_pct) * (1 - feed_outage_pct / 100)
    return np.where(up_pct >= 100 - MAX_PERCENT, up_pct, np.nan)


def availability_pct(link: Link, return_pct: FloatArray) -> FloatArray:
    """`link_availability_pct` alone, given the return link's outage."""
    return _up_pct(_both_ways_pct(_forward_pct_beside(link, return_pct), return_pct), link.feed_outage_pct)


def availability(link: Link) -> Columns:
    """The share of the year in which the feed and both directions are up: NaN under 95%, at most 99.999%."""
    return_pct = link.return_outage_pct
    forward_pct = _forward_pct_beside(link, return_pct)
    terminal_pct = _both_ways_pct(forward_pct, return_pct)
    up_pct = _up_pct(terminal_pct, link.feed_outage_pct)
    limited_by = np.full(len(up_pct), None)
    limited_by[forward_pct > return_pct] = "forward"
    limited_by[return_pct > forward_pct] = "return"
    return {
        "link_availability_pct": up_pct,
        "outage_hours": (100 - up_pct) / 100 * HOURS_IN_YEAR,
        "worst_month_pct": 100 - worst_month_pct(100 - up_pct),
        "limited_by": limited_by,
        "terminal_outage_pct": terminal_pct,
        "feed_outage_pct": link.feed_outage_pct,
        "feed_misses_target": link.feed_misses_target,
    }
