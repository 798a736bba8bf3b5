"""How sure a result is: what it becomes when one unknown moves, with the rest as set.

A range runs from the lowest result to the highest. It is not a confidence interval, and the sizes of the
moves are assumptions.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, Columns, FloatArray
from sgdc_core.budget import service
from sgdc_core.budget.link import Link
from sgdc_core.satellite.beams import EDGE_DB, MODELLED, BeamLayout
from sgdc_core.scenario import SETTINGS, Scenario
from sgdc_core.sites import chain

POINTING = "pointing"  # where the beam really points; the other unknowns are settings


class Move(NamedTuple):
    unknown: str
    side: str  # "low" or "high" for a number; for a choice, the other choice
    value: float | str


class Effect(NamedTuple):
    availability_pct: FloatArray
    forward_mbps: FloatArray  # in clear sky
    meets_target: BoolArray
    forward_cnir_db: FloatArray  # in clear sky


def clipped_moves(name: str, low: float, high: float) -> list[Move]:
    setting = SETTINGS[name]
    return [Move(name, "low", max(low, setting.low)), Move(name, "high", min(high, setting.high))]


def setting_moves(scenario: Scenario) -> list[Move]:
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


def setting_links(state: chain.Trace, layout: BeamLayout) -> Iterator[tuple[Move, Link]]:
    scenario = state.link.scenario
    for move in setting_moves(scenario):
        yield move, chain.link_under(state, scenario.replace(**{move.unknown: move.value}), layout)


def _pointing_links(link: Link, layout: BeamLayout) -> Iterator[tuple[Move, Link]]:
    """The wanted gain at the beam's edge and at its peak, with the interfering power as it is."""
    for side, gain_db in (("low", EDGE_DB), ("high", 0.0)) if layout.source == MODELLED else ():
        change_db = gain_db - link.beam_offset_db
        moved = replace(link, beam_offset_db=link.beam_offset_db + change_db, ci_db=link.ci_db + change_db)
        yield Move(POINTING, side, gain_db), moved


_FORWARD_ONLY = ("eirp_dbw", "system_noise_k")  # the unknowns that leave the return link alone


def effects(state: chain.Trace, layout: BeamLayout) -> dict[Move, Effect]:
    unmoved_pct, found = state.link.outage_pct("return"), {}
    for move, link in (*_pointing_links(state.link, layout), *setting_links(state, layout)):
        return_pct = unmoved_pct if move.unknown in _FORWARD_ONLY else link.outage_pct("return")
        availability_pct = 100 - service.both_ways_pct(
            service.forward_pct_beside(link, return_pct), return_pct
        )
        clear = link.budget("forward")
        found[move] = Effect(availability_pct, clear.mbps, service.meets_target(link), clear.cnir_db)
    return found


def range_columns(own: Columns, moved: dict[Move, Effect]) -> Columns:
    """`own` is the scenario's own `chain.quantities`. `verdict_firm` is 1, 0 or NaN."""
    availability_pct, forward_mbps, meets, _ = (np.array(each) for each in zip(*moved.values(), strict=True))
    availability_pct = np.vstack([availability_pct, own["link_availability_pct"]])
    forward_mbps = np.vstack([forward_mbps, own["forward_clear_mbps"]])
    firm = (meets == own["meets_target"]).all(axis=0)
    return {
        # An empty availability is one under 95%, so it is the lowest and never the highest.
        "availability_low_pct": availability_pct.min(axis=0),
        "availability_high_pct": np.fmax.reduce(availability_pct),
        "forward_low_mbps": forward_mbps.min(axis=0),
        "forward_high_mbps": forward_mbps.max(axis=0),
        "verdict_firm": np.where(np.isnan(own["forward_clear_mbps"]), np.nan, firm),
    }


def with_ranges(
    site: pd.Series, state: chain.Trace, layout: BeamLayout
) -> tuple[pd.Series, dict[Move, Effect]]:
    """One site's result with the range columns, and the effects behind them."""
    moved = effects(state, layout)
    own = {
        name: np.array([site[name]])
        for name in ("link_availability_pct", "forward_clear_mbps", "meets_target")
    }
    ends = {name: values.item() for name, values in range_columns(own, moved).items()}
    return pd.Series(site.to_dict() | ends), moved
