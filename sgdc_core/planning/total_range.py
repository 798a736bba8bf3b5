"""The range of a list's total: how many sites fit when one unknown moves.

Where the beams point is left out, since not all of a list's sites can be at an edge. The contention is added.
"""

from dataclasses import replace
from typing import NamedTuple

from sgdc_core.language import Message
from sgdc_core.planning.dishes import DishOptions, moved_dish_options
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.ranges import Move, clipped_moves
from sgdc_core.words.sureness import move_clause


class TotalRange(NamedTuple):
    own: int
    moved: dict[Move, int]

    def ends(self, with_contention: bool = True) -> tuple[int, int]:
        counts = [
            count for move, count in self.moved.items() if with_contention or move.unknown != "contention"
        ]
        return min(self.own, *counts), max(self.own, *counts)

    def sentences(self) -> list[Message]:
        low, high = self.ends()
        if low == high:
            return [Message("sure.total_firm")]
        sentences = [Message("sure.total", low=low, high=high)]
        if low < self.own:
            sentences.append(
                Message("sure.total_fewest", cause=move_clause(min(self.moved, key=self.moved.__getitem__)))
            )
        if (narrow := self.ends(with_contention=False)) != (low, high):
            key = "sure.total_set_firm" if narrow[0] == narrow[1] else "sure.total_set"
            sentences.append(Message(key, low=narrow[0], high=narrow[1]))
        return sentences


def total_range(plan: SitePlan, options: dict[Move, DishOptions] | None = None) -> TotalRange:
    """`options` is `moved_dish_options`, if at hand: it outlasts a change of speed or contention."""
    options = options or moved_dish_options(plan.links.results, plan.setup)
    plans = {move: replace(plan, options=each) for move, each in options.items()}
    contention = plan.setup.scenario.contention
    for move in clipped_moves("contention", contention / 2, contention * 2):
        plans[move] = plan.with_settings(contention=float(move.value))
    return TotalRange(
        plan.counts["connected"], {move: each.counts["connected"] for move, each in plans.items()}
    )
