"""What each dish that a site could be given would achieve there."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, Columns, FloatArray, IntArray
from sgdc_core.budget.link import Link
from sgdc_core.budget.service import STOCK_DISHES_M, meets_target
from sgdc_core.scenario import Scenario, outage_pct
from sgdc_core.sites import chain
from sgdc_core.sites.ranges import Move, setting_links
from sgdc_core.sites.setup import Setup


class DishOptions(NamedTuple):
    """A row for each site and a column for each dish, smallest first."""

    dishes_m: FloatArray
    beam_index: IntArray
    meets_target: BoolArray
    clear_mbps: FloatArray  # the whole beam's forward rate
    faded_mbps: FloatArray

    def up_to(self, max_dish_m: float) -> "DishOptions":
        count = max(int((self.dishes_m <= max_dish_m).sum()), 1)
        return DishOptions(self.dishes_m[:count], self.beam_index, *(each[:, :count] for each in self[2:]))  # type: ignore[arg-type]

    def take(self, rows: IntArray) -> "DishOptions":
        return DishOptions(self.dishes_m, *(each[rows] for each in self[1:]))  # type: ignore[arg-type]

    def followed_by(self, others: "DishOptions") -> "DishOptions":
        return DishOptions(self.dishes_m, *map(np.concatenate, zip(self[1:], others[1:], strict=True)))  # type: ignore[arg-type]


def dishes_for(scenario: Scenario, max_dish_m: float | None = None) -> list[float]:
    """The scenario's dish, and the stock ones above it up to the limit."""
    limit_m = scenario.max_dish_m if max_dish_m is None else max_dish_m
    return [scenario.dish_m, *(dish_m for dish_m in STOCK_DISHES_M if scenario.dish_m < dish_m <= limit_m)]


def _achieved(link: Link, dishes_m: Sequence[float]) -> Columns:
    links, percent = [link.with_dish(dish_m) for dish_m in dishes_m], outage_pct(link.scenario)
    return {
        "meets_target": np.column_stack([meets_target(each) for each in links]),
        "clear_mbps": np.column_stack([each.budget("forward").mbps for each in links]),
        "faded_mbps": np.column_stack([each.budget("forward", percent).mbps for each in links]),
    }


def _traces(results: pd.DataFrame, setup: Setup, progress: chain.Progress | None) -> Iterator[chain.Trace]:
    valid = (results["status"] != "invalid").to_numpy()
    points = np.where(valid, results[["lat_deg", "lon_deg", "altitude_m"]].to_numpy(dtype=float).T, np.nan)
    for rows in chain.blocks(len(results), progress):
        lat_deg, lon_deg, altitude_m = points[:, rows]
        yield chain.trace(lat_deg, lon_deg, altitude_m, setup.scenario, setup.working_layout)


def _joined(dishes_m: Sequence[float], blocks: list[Columns]) -> DishOptions:
    return DishOptions(
        np.array(dishes_m), **{name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
    )


def dish_options(results: pd.DataFrame, setup: Setup, dishes_m: Sequence[float]) -> DishOptions:
    """For rows of `Evaluation.results`."""
    states = _traces(results, setup, None)
    return _joined(
        dishes_m, [{"beam_index": state.beam_index, **_achieved(state.link, dishes_m)} for state in states]
    )


def moved_dish_options(
    results: pd.DataFrame, setup: Setup, progress: chain.Progress | None = None
) -> dict[Move, DishOptions]:
    """With each of the settings that are unknowns moved in turn."""
    dishes_m, blocks = dishes_for(setup.scenario), defaultdict(list)
    for state in _traces(results, setup, progress):
        for move, link in setting_links(state, setup.working_layout):
            blocks[move].append({"beam_index": state.beam_index, **_achieved(link, dishes_m)})
    return {move: _joined(dishes_m, each) for move, each in blocks.items()}
