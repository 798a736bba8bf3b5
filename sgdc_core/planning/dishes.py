"""What each dish that a site could be given would achieve there."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.budget.link import Link
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.scenario import Scenario


@dataclass(frozen=True)
class DishOptions:
    """A row for each site, and in the last two a column for each dish, smallest first."""

    dishes_m: FloatArray
    beam_index: IntArray
    curable: BoolArray  # the largest stock dish meets the target, whether or not it is allowed
    meets_target: BoolArray
    clear_mbps: FloatArray  # the whole beam's forward rate

    def up_to(self, max_dish_m: float) -> "DishOptions":
        count = max(int((self.dishes_m <= max_dish_m).sum()), 1)
        return replace(
            self,
            dishes_m=self.dishes_m[:count],
            meets_target=self.meets_target[:, :count],
            clear_mbps=self.clear_mbps[:, :count],
        )

    def take(self, rows: IntArray) -> "DishOptions":
        return DishOptions(self.dishes_m, *(getattr(self, name)[rows] for name in _BY_SITE))


_BY_SITE = [each.name for each in fields(DishOptions) if each.name != "dishes_m"]


def dishes_for(scenario: Scenario, max_dish_m: float | None = None) -> list[float]:
    """The scenario's dish, and the stock ones above it up to the limit."""
    limit_m = scenario.max_dish_m if max_dish_m is None else max_dish_m
    return [scenario.dish_m, *(dish_m for dish_m in STOCK_DISHES_M if scenario.dish_m < dish_m <= limit_m)]


def dish_options(
    link: Link, beam_index: IntArray, dishes_m: Sequence[float], with_cure: bool = True
) -> DishOptions:
    links = [link.with_dish(dish_m) for dish_m in dishes_m]
    meets = np.column_stack([each.meets_target for each in links])
    curable = meets[:, -1].copy()
    if (
        with_cure
        and dishes_m[-1] < STOCK_DISHES_M[-1]
        and len(short := np.flatnonzero(~curable & (beam_index >= 0)))
    ):
        curable[short] = link.take(short).with_dish(STOCK_DISHES_M[-1]).meets_target
    clear_mbps = np.column_stack([each.forward_mbps() for each in links])
    return DishOptions(np.array(dishes_m), beam_index, curable, meets, clear_mbps)


def end_to_end(blocks: Iterable[DishOptions]) -> DishOptions:
    blocks = list(blocks)
    columns = (np.concatenate([getattr(block, name) for block in blocks]) for name in _BY_SITE)
    return DishOptions(blocks[0].dishes_m, *columns)
