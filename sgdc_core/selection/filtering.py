"""The selection: the ticked rows if there are any, else those that pass the filters, else the whole list."""

import numpy as np

from sgdc_core.arrays import BoolArray, IntArray
from sgdc_core.columns import OUTCOMES
from sgdc_core.geo.places import fold
from sgdc_core.numerals import numbers_in
from sgdc_core.planning.layouts import layout_groups
from sgdc_core.planning.own_columns import has_value
from sgdc_core.planning.plan import SitePlan
from sgdc_core.satellite.beams import BeamLayout
from sgdc_core.selection.criteria import DOUBTS, NEAR_EXISTING, SUSPECT, Filters, Ticks
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import Listing


def matching(sites: Listing, text: str) -> BoolArray:
    """The rows that have every word, in their name, municipality or own columns."""
    found = np.ones(len(sites), dtype=bool)
    for word in fold(text).split():
        found &= sites.searchable.str.contains(word, regex=False).to_numpy()
    return found


def beam_indices(layout: BeamLayout, ids: tuple[str, ...]) -> list[int]:
    """The places in the layout of the beams with these ids."""
    return [index for index, beam in enumerate(layout.beams) if str(beam.beam_id) in ids]


def _passing(plan: SitePlan, filters: Filters) -> BoolArray:
    """The sites with a row that passes every filter but those that follow the outcome."""
    sites = plan.listing
    checked = sites.checked
    kept = matching(sites, filters.text)
    if not checked.example.all():  # the examples are no part of a list that has sites of its own
        kept &= ~checked.example
    if filters.states:
        kept &= sites.state.isin(filters.states)
    if filters.beams:
        kept &= np.isin(plan.options.beam_index, beam_indices(plan.setup.layout, filters.beams))
    if filters.box:
        kept &= checked.valid & filters.in_box(checked.lat_deg, checked.lon_deg)
    for column, values in filters.values:
        kept &= has_value(sites.own[column], values) if column in sites.own else False
    for wanted in filters.ranges:
        kept &= wanted.holds(numbers_in(sites.own[wanted.column])) if wanted.column in sites.own else False
    return plan.repeats.any_row(kept) & plan.is_site


def _as_criteria(filters: Filters) -> tuple[Filters, ...]:
    """The filters as a selection's criteria; none if they narrow nothing, as a search for "?" does not."""
    return (filters,) if filters.but("text", fold(filters.text)) else ()


def _in_layout_groups(plan: SitePlan, names: tuple[str, ...]) -> BoolArray:
    """Whether each site is in one of these groups. None is, unless the plan was run on the other layouts."""
    if plan.layouts_pct is None:
        return np.zeros(len(plan.listing), dtype=bool)
    groups = layout_groups(plan.layouts_pct, plan.allocation.connected)
    return np.any([groups[name] for name in names], axis=0)


def select(plan: SitePlan, filters: Filters, ticked: IntArray | None = None) -> Selection:
    """The ticked rows if there are any, and else the rows that pass the filters."""
    if ticked is not None and len(ticked):
        mask = np.zeros(len(plan.listing), dtype=bool)
        mask[plan.repeats.first_row[ticked]] = True
        return Selection(plan, mask, (Ticks(int(mask.sum())),))
    mask = _passing(plan, filters)
    criteria = _as_criteria(filters)
    doubtful = plan.listing.checked.suspect & (SUSPECT in filters.outcomes)
    if NEAR_EXISTING in filters.outcomes:
        doubtful |= plan.is_near_existing
    if filters.outcomes and set(filters.outcomes) <= set(DOUBTS):
        mask &= doubtful
        lasting = filters.but("layout_groups", ())
    else:
        lasting = filters.but("layout_groups", ()).but("outcomes", ())
    if lasting == filters:
        return Selection(plan, mask, criteria)

    # The other filters follow the plan's outcomes, and so a change of the plan is counted without them.
    unfiltered = Selection(plan, mask, _as_criteria(lasting))
    if filters.outcomes:
        mask = mask & (np.isin(OUTCOMES, filters.outcomes)[plan.allocation.outcome] | doubtful)
    if filters.layout_groups:
        mask = mask & _in_layout_groups(plan, filters.layout_groups)
    return Selection(plan, mask, criteria, unfiltered)


def first_empty_selection(plan: SitePlan, filters: Filters) -> Selection | None:
    """The empty selection of the first filter that no site passes; None if each alone matches some."""
    for alone in filters.one_by_one():
        selection = select(plan, alone)
        if selection.is_narrowed and not len(selection):
            return selection
    return None
