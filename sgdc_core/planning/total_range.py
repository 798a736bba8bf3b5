"""The range of a list's total: how many sites can be served when one unknown moves.

Where the beams point is left out, since not all of a list's sites can be at an edge. The contention is added,
and with the modelled layout the interference between beams.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from sgdc_core.budget.link import Link
from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.dishes import DishOptions, dish_options, dishes_for, end_to_end
from sgdc_core.planning.plan import SitePlan
from sgdc_core.satellite.beams import MODELLED, BeamLayout
from sgdc_core.sites.chain import Progress, Trace
from sgdc_core.sites.ranges import Move, clipped_moves, setting_links

INTERFERENCE_DB = 3.0


class TotalRange(NamedTuple):
    own: int
    moved: dict[Move, int]

    def ends(self, with_contention: bool = True) -> tuple[int, int]:
        counts = [
            count for move, count in self.moved.items() if with_contention or move.unknown != "contention"
        ]
        return min(self.own, *counts), max(self.own, *counts)

    def worst_move(self) -> Move:
        """The move that leaves the fewest sites served."""
        return min(self.moved, key=self.moved.__getitem__)


def _moved_links(state: Trace, layout: BeamLayout) -> Iterator[tuple[Move, Link]]:
    yield from setting_links(state, layout)
    for side, change_db in (
        (("low", -INTERFERENCE_DB), ("high", INTERFERENCE_DB)) if layout.source == MODELLED else ()
    ):
        yield Move("beam_ci", side, INTERFERENCE_DB), replace(state.link, ci_db=state.link.ci_db + change_db)


def moved_dish_options(plan: SitePlan, progress: Progress | None = None) -> dict[Move, DishOptions]:
    """With each of the link's unknowns moved in turn."""
    dishes_m, blocks = dishes_for(plan.setup.scenario), defaultdict(list)
    for state in plan.states(progress):
        for move, link in _moved_links(state, plan.setup.working_layout):
            blocks[move].append(dish_options(link, state.beam_index, dishes_m, with_cure=False))
    return {move: end_to_end(each) for move, each in blocks.items()}


def total_range(chosen: Chosen, options: dict[Move, DishOptions] | None = None) -> TotalRange:
    """How many of the selected sites are served, as things are and after each move.

    `options` is `moved_dish_options`, if at hand: it outlasts a change of speed, contention, share, order or
    selection.
    """
    plan, contention = chosen.plan, chosen.plan.setup.scenario.contention
    moved = {
        move: chosen.under(replace(plan, options=each)).served
        for move, each in (options or moved_dish_options(plan)).items()
    }
    for move in clipped_moves("contention", contention / 2, contention * 2):
        moved[move] = chosen.under(plan.with_settings(contention=float(move.value))).served
    return TotalRange(chosen.served, moved)
