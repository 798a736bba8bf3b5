"""How sure a result is: what it becomes when one unknown moves, with the rest as set.

A range runs from the lowest result to the highest. It is not a confidence interval, and the sizes of the
moves are assumptions.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.arrays import Columns, FloatArray, Floats
from sgdc_core.budget import service
from sgdc_core.budget.link import Budget, Link
from sgdc_core.satellite.beams import EDGE_DB
from sgdc_core.scenario import SETTINGS, Scenario
from sgdc_core.sites import chain

POINTING = "pointing"  # where the beam really points; the other unknowns are settings


class Move(NamedTuple):
    """One unknown, set to another value."""

    unknown: str
    side: str  # "low" or "high" for a number; for a choice, the other choice
    value: float | str


@dataclass(frozen=True, eq=False)
class Effect:
    """What the link does after a move. Each figure waits to be asked for, as a click needs only some."""

    link: Link
    same_return: Link  # itself, or one whose return link is the same and may be known already

    @cached_property
    def availability_pct(self) -> FloatArray:
        return service.availability_pct(self.link, self.same_return.return_outage_pct)

    @cached_property
    def clear(self) -> Budget:
        """The forward link in clear sky."""
        return self.link.budget("forward")


def clipped_moves(name: str, low: float, high: float) -> list[Move]:
    """A setting's move down and its move up, each kept within what the setting allows."""
    setting = SETTINGS[name]
    return [Move(name, "low", max(low, setting.low)), Move(name, "high", min(high, setting.high))]


def setting_moves(scenario: Scenario) -> list[Move]:
    """The moves of the settings that are assumed, and of the choices of rain map and edition."""
    moves = [
        *clipped_moves("eirp_dbw", scenario.eirp_dbw - 2, scenario.eirp_dbw + 2),
        *clipped_moves("satellite_gt_db_k", scenario.satellite_gt_db_k - 3, scenario.satellite_gt_db_k + 3),
        *clipped_moves("tx_power_w", scenario.tx_power_w * 2 / 3, scenario.tx_power_w * 4 / 3),
        *clipped_moves("system_noise_k", scenario.system_noise_k * 0.75, scenario.system_noise_k * 1.25),
    ]
    for name in ("rain_map", "itu_edition"):
        moves += [
            Move(name, choice, choice)
            for choice in SETTINGS[name].choices
            if choice != getattr(scenario, name)
        ]
    return moves


def setting_links(trace: chain.Trace) -> Iterator[tuple[Move, Link]]:
    """Each of `setting_moves`, with the link after it."""
    scenario = trace.link.scenario
    for move in setting_moves(scenario):
        moved = scenario.replace(**{move.unknown: move.value})
        yield move, chain.link_under(trace, moved, trace.link.satellite)


def pointing_links(link: Link) -> Iterator[tuple[Move, Link]]:
    """The link at a modelled beam's edge and at its peak, with the interfering power as it is."""
    if not link.satellite.layout.is_a_model:
        return
    for side, gain_db in (("low", EDGE_DB), ("high", 0.0)):
        change_db = gain_db - link.beam_offset_db
        moved = replace(link, beam_offset_db=link.beam_offset_db + change_db)
        yield Move(POINTING, side, gain_db), moved.with_ci_changed(change_db)


_FORWARD_ONLY = ("eirp_dbw", "system_noise_k")  # the unknowns that leave the return link alone


def effects(trace: chain.Trace) -> dict[Move, Effect]:
    """What each move does to the sites' link."""
    found = {}
    for move, link in [*pointing_links(trace.link), *setting_links(trace)]:
        same_return = trace.link if move.unknown in _FORWARD_ONLY else link
        found[move] = Effect(link, same_return)
    return found


def rate_range(own_mbps: Floats, moved: dict[Move, Effect]) -> tuple[FloatArray, FloatArray]:
    """The lowest and the highest forward rate in clear sky."""
    mbps = np.vstack([*(effect.clear.mbps for effect in moved.values()), own_mbps])
    return mbps.min(axis=0), mbps.max(axis=0)


def range_columns(own: Columns, moved: dict[Move, Effect]) -> Columns:
    """The range columns, with `verdict_firm` as 1, 0 or NaN. `own` is `chain.quantities` with no move."""
    availability_pct = np.vstack(
        [*(effect.availability_pct for effect in moved.values()), own["link_availability_pct"]]
    )
    slowest_mbps, fastest_mbps = rate_range(own["forward_clear_mbps"], moved)
    firm = np.all([effect.link.meets_target == own["meets_target"] for effect in moved.values()], axis=0)
    return {
        # An empty availability is one under 95%, so it is the lowest and never the highest.
        "availability_low_pct": availability_pct.min(axis=0),
        "availability_high_pct": np.fmax.reduce(availability_pct),
        "forward_low_mbps": slowest_mbps,
        "forward_high_mbps": fastest_mbps,
        "verdict_firm": np.where(np.isnan(own["forward_clear_mbps"]), np.nan, firm),
    }


def with_ranges(site: pd.Series, moved: dict[Move, Effect]) -> pd.Series:
    """One site's result with the range columns."""
    own = {
        name: np.array([site[name]])
        for name in ("link_availability_pct", "forward_clear_mbps", "meets_target")
    }
    ends = {name: values.item() for name, values in range_columns(own, moved).items()}
    return pd.Series(site.to_dict() | ends)
