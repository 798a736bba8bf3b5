"""The range of a list's total: how many sites can be served when one unknown moves.

One site's move to a beam's edge is left out, since not all of a list's sites can be at one. The contention is
added. So is the interference between modelled beams, and their layout if the plan was run on the others.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from sgdc_core.analysis.layout_facts import layout_facts
from sgdc_core.budget.link import Link
from sgdc_core.planning.dishes import DishOptions, concatenate_options, dish_options, dishes_for
from sgdc_core.planning.existing import ExistingLinks
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.chain import Progress, Trace
from sgdc_core.sites.evaluate import trace_blocks
from sgdc_core.sites.ranges import Move, clipped_moves, setting_links

INTERFERENCE_DB = 3.0


class TotalRange(NamedTuple):
    """How many sites are served as things are, and after each move."""

    own: int
    moved: dict[Move, int]

    def ends(self, with_contention: bool = True) -> tuple[int, int]:
        """The lowest and the highest count, with or without the moves of the contention."""
        counts = [self.own]
        for move, count in self.moved.items():
            if with_contention or move.unknown != "contention":
                counts.append(count)
        return min(counts), max(counts)

    def worst_move(self) -> Move:
        """The move that leaves the fewest sites served."""
        return min(self.moved, key=self.moved.__getitem__)


def _links_after_moves(trace: Trace) -> Iterator[tuple[Move, Link]]:
    """Each move that changes the link, with the link after it."""
    yield from setting_links(trace)
    if trace.link.satellite.layout.is_a_model:
        yield Move("beam_ci", "low", INTERFERENCE_DB), trace.link.with_ci_changed(-INTERFERENCE_DB)
        yield Move("beam_ci", "high", INTERFERENCE_DB), trace.link.with_ci_changed(INTERFERENCE_DB)


class MovedLinks(NamedTuple):
    """What a plan needs of the links after one move."""

    options: DishOptions
    existing: ExistingLinks | None


def _moved_existing(plan: SitePlan) -> dict[Move, ExistingLinks]:
    """The sites that are already connected, with their rates after each move; nothing if there are none."""
    if plan.existing is None:
        return {}
    sites = plan.existing.sites
    links = defaultdict(list)
    for trace in trace_blocks(sites.listing, plan.setup):
        for move, link in _links_after_moves(trace):
            links[move].append(link)
    return {move: replace(plan.existing, clear_mbps=sites.forward_mbps(each)) for move, each in links.items()}


def moved_links(plan: SitePlan, progress: Progress | None = None) -> dict[Move, MovedLinks]:
    """What the listed and the existing sites achieve, after each move that changes the link."""
    dishes_m = dishes_for(plan.setup.scenario)
    blocks = defaultdict(list)
    for trace in plan.traces(progress):
        for move, link in _links_after_moves(trace):
            blocks[move].append(dish_options(link, trace.beam_index, dishes_m, with_cure=False))
    existing = _moved_existing(plan)
    return {move: MovedLinks(concatenate_options(each), existing.get(move)) for move, each in blocks.items()}


def total_range(selection: Selection, links: dict[Move, MovedLinks] | None = None) -> TotalRange:
    """How many of the selected sites are served, as things are and after each move.

    `links` is `moved_links`, if at hand: it outlasts a change of the plan's terms, order or selection.
    """
    plan = selection.plan
    moved = {}
    for move, (options, existing) in (links or moved_links(plan)).items():
        moved[move] = selection.under(plan.varied(options=options, existing=existing)).served
    contention = plan.setup.scenario.contention
    for move in clipped_moves("contention", contention / 2, contention * 2):
        moved[move] = selection.under(plan.with_settings(contention=float(move.value))).served
    layouts = layout_facts(selection)
    if layouts:
        moved[Move("layout", "low", layouts.layouts)] = layouts.low
        moved[Move("layout", "high", layouts.layouts)] = layouts.high
    return TotalRange(selection.served, moved)
