"""The work's answers, each computed once for its inputs.

From the slowest to the quickest: the list, its geometry and climate, what each dish achieves, the queue, the
allocation and the selection. A change computes only the steps that come after it.
"""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from dashboard.work.state import Work
from sgdc_core.analysis.facts import Facts
from sgdc_core.analysis.total_range import TotalRange, moved_dish_options, total_range
from sgdc_core.io.site_lists.named import listing_of
from sgdc_core.language import Message
from sgdc_core.planning.demand import demand_of
from sgdc_core.planning.dishes import DishOptions, dish_options_of, dishes_for
from sgdc_core.planning.offer import Offer, answer_for
from sgdc_core.planning.plan import Requirements, SitePlan, traces_under
from sgdc_core.planning.rules import PlanRequest
from sgdc_core.report.story import Story
from sgdc_core.scenario import Scenario, link_scenario
from sgdc_core.selection.filtering import select
from sgdc_core.selection.selection import Selection
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import trace_blocks
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.ranges import Effect, Move, effects, rate_range
from sgdc_core.sites.setup import Setup
from sgdc_core.words.place_sentences import offer_sentences, offer_tone
from sgdc_core.words.rule_warnings import usable_request
from sgdc_core.words.sureness import firmness

_MOST_KEPT = 100_000  # sites whose traces stay in memory


class Answer(NamedTuple):
    """What the selected point gets, and its link with the dish that goes with that.

    It is whole before any of it is drawn: the browser redraws the page for each part that comes late.
    """

    offer: Offer
    site: pd.Series
    setup: Setup
    trace: chain.Trace
    moved: dict[Move, Effect]
    sentences: list[Message]
    tone: str
    firmness: list[Message]
    rate_range: tuple[float, float]  # the beam's, in clear sky


def listing(work: Work) -> Listing:
    return work.memo("listing", work.sites_version, lambda: listing_of(work.sites))


def _path_settings(scenario: Scenario) -> tuple[object, ...]:
    return tuple(getattr(scenario, name) for name in chain.PATH_SETTINGS)


def _kept_traces(work: Work, setup: Setup) -> Sequence[chain.Trace] | None:
    if len(work.sites) > _MOST_KEPT or _path_settings(setup.scenario) != _path_settings(work.scenario):
        return None

    def compute() -> list[chain.Trace]:
        with work.progress("app.computing") as show:
            return list(trace_blocks(listing(work), work.setup, show))

    return work.memo("traces", (work.sites_version, work.layout, _path_settings(work.scenario)), compute)


def _link_inputs(work: Work, setup: Setup) -> tuple[object, ...]:
    return (
        work.sites_version,
        setup.working_satellite,
        link_scenario(setup.scenario),
        tuple(dishes_for(setup.scenario)),
    )


def _terms(work: Work, slot: str, request: PlanRequest) -> tuple[Requirements, list[Message]]:
    """And why any of the aims was left out."""

    def compute() -> tuple[Requirements, list[Message]]:
        sites = listing(work)
        usable, causes = usable_request(sites, request)
        return Requirements.of(
            sites, usable, work.memo("demand", sites, lambda: demand_of(sites.own))
        ), causes

    return work.memo(f"{slot} terms", (work.sites_version, request), compute)


def unusable_request(work: Work) -> list[Message]:
    return _terms(work, "own", work.request)[1]


def _plan(work: Work, slot: str, setup: Setup, request: PlanRequest) -> SitePlan:
    sites, kept, inputs = listing(work), _kept_traces(work, setup), _link_inputs(work, setup)

    def compute() -> DishOptions:
        with work.progress("app.computing") as show:
            return dish_options_of(traces_under(sites, setup, kept, show), dishes_for(setup.scenario))

    shares_links = inputs == _link_inputs(work, work.setup)
    options = work.memo("own options" if shares_links else "other options", inputs, compute)
    terms, _ = _terms(work, slot, request)
    return work.memo(
        f"{slot} plan", (terms, setup), lambda: SitePlan(sites, terms, options, setup, kept=kept)
    )


def site_plan(work: Work) -> SitePlan:
    return _plan(work, "own", work.setup, work.request)


def other_plan(work: Work, scenario: Scenario, request: PlanRequest) -> SitePlan:
    """The same list, to compare with."""
    return _plan(work, "other", replace(work.setup, scenario=scenario), request)


def filtered(work: Work) -> Selection:
    """The sites that pass the filters, whatever is ticked."""
    plan = site_plan(work)
    return work.memo("filtered", (plan, work.filters), lambda: select(plan, work.filters))


def selection(work: Work) -> Selection:
    """The selection."""
    plan = site_plan(work)
    if not work.ticked or not len(rows := work.ticked_rows):
        return filtered(work)
    return work.memo("ticked", (plan, work.ticked), lambda: select(plan, work.filters, rows))


def story(work: Work) -> Story:
    """What the pages, the report and the slides say of the selection."""

    def find_range(sites: Selection) -> TotalRange:
        def compute() -> dict[Move, DishOptions]:
            with work.progress("sure.computing") as show:
                return moved_dish_options(sites.plan, show)

        return total_range(sites, work.memo("moved options", _link_inputs(work, sites.plan.setup), compute))

    sites = selection(work)
    facts = work.memo("facts", sites, lambda: Facts(sites, find_range))
    today = dt.date.today()  # the setup's date is the one chosen for the sun outages
    return work.memo("story", (facts, work.lang, today), lambda: Story(facts, work.lang, today))


def answer(work: Work) -> Answer:
    plan = site_plan(work)

    def compute() -> Answer:
        row = work.listed_row()
        found = answer_for(
            plan,
            Listing.of(work.point.frame()),
            work.lang,
            row if row is not None and plan.valid[row] else None,
        )
        moved = effects(found.trace)
        low, high = rate_range(found.site["forward_clear_mbps"], moved)
        sentences, firm = offer_sentences(found), firmness(found.site, moved)
        return Answer(*found, moved, sentences, offer_tone(found), firm, (low.item(), high.item()))

    return work.memo("answer", (work.point, work.point_row, plan, work.lang), compute)
