"""A plan run on every bundled layout of beams, to tell which of its answers depend on the guess.

The layouts are even grids that all fit the public facts. A share of them is no probability.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.planning.dishes import DishOptions, concatenate_options, dish_options, dishes_for
from sgdc_core.planning.existing import ExistingLinks
from sgdc_core.planning.plan import SitePlan
from sgdc_core.satellite.beams import BeamLayout, modelled_layout, other_layouts
from sgdc_core.satellite.satellite import Satellite
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import trace_blocks
from sgdc_core.sites.setup import Setup

SURE_PCT = 90  # this share of the layouts, or more, is nearly all
NEVER_PCT = 10  # and this share, or less, is nearly none
LAYOUT_GROUPS = ("sure", "uncertain", "never")


class LayoutLinks(NamedTuple):
    """What a plan needs of the links on one other layout. It outlasts a change of the plan's terms."""

    layout: BeamLayout
    options: DishOptions
    existing: ExistingLinks | None


def has_other_layouts(setup: Setup) -> bool:
    """Whether the beams are the bundled guess. A user's own beams have no others to be set beside."""
    return setup.layout.beams is modelled_layout().beams


def _existing_on(
    existing: ExistingLinks | None, setup: Setup, satellites: list[Satellite]
) -> list[ExistingLinks | None]:
    """The sites that are already connected, with their beams and rates under each satellite."""
    if existing is None:
        return [None] * len(satellites)
    traces = list(trace_blocks(existing.sites.listing, setup))
    found: list[ExistingLinks | None] = []
    for satellite in satellites:
        moved = [chain.with_other_beams(trace, satellite) for trace in traces]
        found.append(ExistingLinks.of(existing.sites, moved))
    return found


def layout_links(
    plan: SitePlan, progress: chain.Progress | None = None, layouts: Sequence[BeamLayout] | None = None
) -> list[LayoutLinks]:
    """The list's links on each of the other bundled layouts, or on the `layouts` given."""
    if layouts is None:
        layouts = other_layouts()
    satellites = [plan.setup.with_layout(layout).working_satellite for layout in layouts]
    dishes_m = dishes_for(plan.setup.scenario)
    blocks: list[list[DishOptions]] = [[] for _ in layouts]
    for rows, trace in zip(chain.blocks(len(plan.listing)), plan.traces(), strict=True):
        for number, satellite in enumerate(satellites):
            moved = chain.with_other_beams(trace, satellite)
            blocks[number].append(dish_options(moved.link, moved.beam_index, dishes_m, with_cure=False))
            if progress:
                done = rows.start + (rows.stop - rows.start) * (number + 1) // len(layouts)
                progress(done, len(plan.listing))
    links = []
    for layout, existing in zip(layouts, _existing_on(plan.existing, plan.setup, satellites), strict=True):
        links.append(LayoutLinks(layout, concatenate_options(blocks.pop(0)), existing))
    return links


def served_on(plan: SitePlan, links: LayoutLinks) -> BoolArray:
    """Whether each site is served on another layout, with all else as it is."""
    setup = plan.setup.with_layout(links.layout)
    return SitePlan(
        plan.listing, plan.requirements, links.options, setup, links.existing
    ).allocation.connected


def with_layouts(
    plan: SitePlan, links: Sequence[LayoutLinks] | None = None, progress: chain.Progress | None = None
) -> SitePlan:
    """The same plan, with `served_by_layout`. On the user's own beams it is returned as it is.

    `links` is `layout_links`, if at hand.
    """
    if not has_other_layouts(plan.setup):
        return plan
    links = links or layout_links(plan, progress)
    served = [plan.allocation.connected]
    for each in links:
        served.append(served_on(plan, each))
        if progress:  # so that a caller can stop the work
            progress(len(plan.listing), len(plan.listing))
    return replace(plan, served_by_layout=np.array(served))


def layout_groups(layouts_pct: FloatArray, is_served: BoolArray) -> dict[str, BoolArray]:
    """For each of `LAYOUT_GROUPS`, whether each site is in it. An invalid row is in none.

    A site is safe to commit to, and so "sure", only if the plan itself serves it too.
    """
    is_sure = is_served & (layouts_pct >= SURE_PCT)
    return {
        "sure": is_sure,
        "uncertain": (layouts_pct > NEVER_PCT) & ~is_sure,
        "never": layouts_pct <= NEVER_PCT,
    }
