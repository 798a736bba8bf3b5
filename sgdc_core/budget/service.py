"""How often the link is up, why it fails, and the terminal that it needs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sgdc_core.arrays import Columns, FloatArray
from sgdc_core.budget.link import Link
from sgdc_core.propagation.p618 import MAX_PERCENT, MIN_PERCENT
from sgdc_core.propagation.p841 import worst_month_pct
from sgdc_core.propagation.p1623 import fades_longer_than
from sgdc_core.satellite.modcods import DIRECTIONS

STOCK_DISHES_M = (0.8, 1.0, 1.2, 1.5, 1.8)
TERMINAL_DISHES_M = (*STOCK_DISHES_M, 2.4)
AMPLIFIERS_W = (3.0, 6.0, 12.0)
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


def weakness(link: Link, limited_by: NDArray[np.object_], terminal_pct: FloatArray) -> Columns:
    """The weaker direction, what it has to spare at the target, and how often it drops.

    `limited_by` and `terminal_pct`, the terminal's own outage, are from `availability`.
    """
    forward_db, return_db = (link.spare_db(each, link.allowed_outage_pct) for each in DIRECTIONS)
    # Where both outages are beyond the model's range, the spare decibels decide.
    is_forward = np.where(limited_by.astype(bool), limited_by == "forward", forward_db < return_db)
    is_known = np.isfinite(return_db) | limited_by.astype(bool)
    outage_pct = np.where(terminal_pct > MIN_PERCENT, terminal_pct, np.nan)
    down_db, up_db = (
        path.exceeded(outage_pct).total_db - path.clear.gas_db for path in (link.downlink, link.uplink)
    )
    over_1min, over_5min = fades_longer_than(
        duration_s=np.array([[60.0], [300.0]]),
        fade_db=np.where(is_forward, down_db, up_db),
        elevation_deg=np.degrees(np.arcsin(link.uplink.sin_elevation)),
        freq_ghz=np.where(is_forward, link.downlink.freq_ghz, link.uplink.freq_ghz),
        faded_s=outage_pct / 100 * HOURS_IN_YEAR * 3600,
    )
    return {
        "weaker_link": np.array([None, "return", "forward"])[is_known * (1 + is_forward)],
        "spare_db": np.where(is_forward, forward_db, return_db),
        "fades_over_1min": over_1min,
        "fades_over_5min": over_5min,
    }


class Terminal(NamedTuple):
    """A dish and an amplifier, and what they achieve at one site."""

    dish_m: float
    tx_power_w: float
    link_availability_pct: float
    meets_target: bool


def terminals(link: Link) -> list[Terminal]:
    """Each usual terminal at a link's only site: by dish from the smallest, and within that by amplifier."""
    found = []
    for dish_m in TERMINAL_DISHES_M:
        for power_w in AMPLIFIERS_W:
            trial = link.with_dish(dish_m).with_amplifier(power_w)
            up_pct = availability_pct(trial, trial.return_outage_pct).item()
            found.append(Terminal(dish_m, power_w, up_pct, trial.meets_target.item()))
    return found


def advised_terminal(link: Link) -> dict[str, float]:
    """The settings with which a link's only site would meet a target that it misses; empty if none would.

    A stock dish comes first, and then the smallest dish that will do with a stronger amplifier.
    """
    own = link.scenario
    if link.meets_target.item():
        return {}
    dish_m = smallest_dish_m(link).item()
    if dish_m > own.dish_m:
        return {"dish_m": dish_m}
    for dish_m in (own.dish_m, *(each for each in STOCK_DISHES_M if each > own.dish_m)):
        for power_w in (each for each in AMPLIFIERS_W if each > own.tx_power_w):
            if link.with_dish(dish_m).with_amplifier(power_w).meets_target.item():
                return {"dish_m": dish_m, "tx_power_w": power_w}
    return {}
