"""What each dish that a site could be given would achieve there."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.budget.link import Link
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.scenario import Scenario
from sgdc_core.sites.chain import Trace


@dataclass(frozen=True)
class DishOptions:
    """What each dish achieves at each site. The last two fields have a column for each dish."""

    dishes_m: FloatArray  # from the smallest
    beam_index: IntArray
    curable: BoolArray  # the largest stock dish meets the target, whether or not it is allowed
    feed_misses_target: BoolArray
    meets_target: BoolArray
    clear_mbps: FloatArray  # the whole beam's forward rate

    def up_to(self, max_dish_m: float) -> "DishOptions":
        """The options without the dishes over a limit. The smallest always stays."""
        count = max(int((self.dishes_m <= max_dish_m).sum()), 1)
        return replace(
            self,
            dishes_m=self.dishes_m[:count],
            meets_target=self.meets_target[:, :count],
            clear_mbps=self.clear_mbps[:, :count],
        )

    def take(self, rows: IntArray) -> "DishOptions":
        """The options of some of the sites."""
        return DishOptions(self.dishes_m, *(getattr(self, name)[rows] for name in _BY_SITE))


_BY_SITE = [each.name for each in fields(DishOptions) if each.name != "dishes_m"]


def dishes_for(scenario: Scenario, max_dish_m: float | None = None) -> list[float]:
    """The scenario's dish, and the stock ones above it up to the limit."""
    limit_m = scenario.max_dish_m if max_dish_m is None else max_dish_m
    return [scenario.dish_m, *(dish_m for dish_m in STOCK_DISHES_M if scenario.dish_m < dish_m <= limit_m)]


def dish_options(
    link: Link, beam_index: IntArray, dishes_m: Sequence[float], with_cure: bool = True
) -> DishOptions:
    """What each of the dishes achieves on this link. `with_cure` False saves the work behind `curable`."""
    links = [link.with_dish(dish_m) for dish_m in dishes_m]
    meets_target = np.column_stack([each.meets_target for each in links])
    clear_mbps = np.column_stack([each.forward_mbps() for each in links])
    curable = meets_target[:, -1].copy()
    missing = np.flatnonzero(~curable & (beam_index >= 0))
    if with_cure and dishes_m[-1] < STOCK_DISHES_M[-1] and len(missing):
        curable[missing] = link.take(missing).with_dish(STOCK_DISHES_M[-1]).meets_target
    return DishOptions(
        np.array(dishes_m), beam_index, curable, link.feed_misses_target, meets_target, clear_mbps
    )


def concatenate_options(blocks: Iterable[DishOptions]) -> DishOptions:
    """The options of several blocks of sites, as one."""
    blocks = list(blocks)
    columns = {}
    for name in _BY_SITE:
        columns[name] = np.concatenate([getattr(block, name) for block in blocks])
    return DishOptions(blocks[0].dishes_m, **columns)


def dish_options_of(traces: Iterable[Trace], dishes_m: Sequence[float]) -> DishOptions:
    """What each of the dishes achieves at the sites of all these traces."""
    return concatenate_options(dish_options(trace.link, trace.beam_index, dishes_m) for trace in traces)
