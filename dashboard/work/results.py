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
from sgdc_core.analysis.total_range import MovedLinks, TotalRange, moved_links, total_range
from sgdc_core.country.network import Network, assess_network
from sgdc_core.io.site_lists.named import existing_in, listing_of
from sgdc_core.language import Message, once_each
from sgdc_core.planning.demand import demand_of
from sgdc_core.planning.dishes import DishOptions, dish_options_of, dishes_for
from sgdc_core.planning.existing import ExistingLinks
from sgdc_core.planning.layouts import has_other_layouts, layout_links, with_layouts
from sgdc_core.planning.offer import Offer, PlaceAnswer, answer_for, listed_answer
from sgdc_core.planning.plan import Requirements, SitePlan, traces_under
from sgdc_core.planning.rules import PlanRequest
from sgdc_core.planning.usable import usable_request
from sgdc_core.report.story import Story
from sgdc_core.scenario import Scenario, link_scenario
from sgdc_core.selection.filtering import select
from sgdc_core.selection.selection import Selection
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import trace_blocks
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.ranges import Effect, Move, effects
from sgdc_core.sites.setup import Setup
from sgdc_core.words.existing_sentences import existing_warnings
from sgdc_core.words.place_sentences import offer_sentences, offer_tone, short_verdict
from sgdc_core.words.site_labels import site_labels
from sgdc_core.words.sureness import is_close
from sgdc_core.words.verdict import without_state

MOST_COMPARED = 8
_MOST_KEPT = 100_000  # sites whose traces stay in memory


class Answer(NamedTuple):
    """What a place gets, and its link with the dish that goes with that.

    It is whole before any of it is drawn: the browser redraws the page for each part that comes late.
    """

    offer: Offer
    site: pd.Series
    setup: Setup
    trace: chain.Trace
    moved: dict[Move, Effect]
    is_close: bool  # one wrong assumption would change whether the target is met
    verdict: list[Message]  # in two lines
    sentences: list[Message]  # in full
    tone: str


def listing(work: Work) -> Listing:
    """The work's list as a `Listing`."""
    return work.cached("listing", work.sites_version, lambda: listing_of(work.sites))


def _path_settings(scenario: Scenario) -> tuple[object, ...]:
    """The values of the settings that a site's geometry and climate depend on."""
    return tuple(getattr(scenario, name) for name in chain.PATH_SETTINGS)


def _kept_traces(work: Work, setup: Setup) -> Sequence[chain.Trace] | None:
    """The list's traces under the work's own setup; None if it is too long, or `setup` has other paths."""
    path_settings = _path_settings(work.scenario)
    if len(work.sites) > _MOST_KEPT or _path_settings(setup.scenario) != path_settings:
        return None

    def compute() -> list[chain.Trace]:
        with work.progress("app.computing") as show:
            return list(trace_blocks(listing(work), work.setup, show))

    return work.cached("traces", (work.sites_version, work.layout, path_settings), compute)


def _link_inputs(work: Work, setup: Setup) -> tuple[object, ...]:
    """All that decides what each dish achieves at each site."""
    return (
        work.sites_version,
        setup.working_satellite,
        link_scenario(setup.scenario),
        tuple(dishes_for(setup.scenario)),
    )


def _requirements(work: Work, slot: str, request: PlanRequest) -> tuple[Requirements, list[Message]]:
    """What the list and the request ask of a plan, and why any part of the request was left out."""

    def compute() -> tuple[Requirements, list[Message]]:
        sites = listing(work)
        usable, errors = usable_request(sites, request)
        demand = work.cached("demand", sites, lambda: demand_of(sites.own))
        return Requirements.of(sites, usable, demand), once_each(error.message for error in errors)

    return work.cached(f"{slot} terms", (work.sites_version, request), compute)


def unusable_request(work: Work) -> list[Message]:
    """Why any part of the work's request cannot be applied to its list."""
    _, causes = _requirements(work, "own", work.request)
    return causes


def _existing(work: Work, setup: Setup) -> ExistingLinks | None:
    """The sites that are already connected, with their beams and rates under a setup."""
    if work.existing is None:
        return None
    table, repeats = work.existing.sites, work.request.repeats
    sites = work.cached("existing sites", (work.existing, repeats), lambda: existing_in(table, repeats))
    if sites is None:
        return None
    scenario = link_scenario(setup.scenario)
    slot = "own existing" if scenario == link_scenario(work.scenario) else "other existing"
    inputs = (sites, setup.working_satellite, scenario)
    return work.cached(slot, inputs, lambda: ExistingLinks.traced(sites, setup))


def _plan(work: Work, slot: str, setup: Setup, request: PlanRequest) -> SitePlan:
    """The list's plan. It is kept under `slot`, "own" or "other", so that neither displaces the other."""
    sites = listing(work)
    kept = _kept_traces(work, setup)
    inputs = _link_inputs(work, setup)

    def compute_options() -> DishOptions:
        with work.progress("app.computing") as show:
            traces = traces_under(sites, setup, kept, show)
            return dish_options_of(traces, dishes_for(setup.scenario))

    shares_links = inputs == _link_inputs(work, work.setup)
    options = work.cached("own options" if shares_links else "other options", inputs, compute_options)
    requirements, _ = _requirements(work, slot, request)
    existing = _existing(work, setup)

    def compute_plan() -> SitePlan:
        return SitePlan(sites, requirements, options, setup, existing, kept=kept)

    return work.cached(f"{slot} plan", (requirements, setup, existing), compute_plan)


def site_plan(work: Work) -> SitePlan:
    """The list's plan under the work's settings and request."""
    return _plan(work, "own", work.setup, work.request)


def existing_notices(work: Work) -> list[Message]:
    """The warnings about the sites that are already connected."""
    plan = site_plan(work)
    inputs = plan.existing, plan.requirements, work.gateways_down, work.scenario.contention
    return work.cached("existing notices", inputs, lambda: existing_warnings(plan))


def other_plan(work: Work, scenario: Scenario, request: PlanRequest) -> SitePlan:
    """The same list's plan under other settings and another request, to compare with."""
    return _plan(work, "other", replace(work.setup, scenario=scenario), request)


def _layout_inputs(work: Work) -> object:
    """All that the list's links on the other layouts depend on."""
    return _link_inputs(work, work.setup), site_plan(work).existing


def plan_with_layouts(work: Work) -> SitePlan:
    """`site_plan`, with what the other layouts of beams would serve. For a long list, this takes seconds."""
    plan = site_plan(work)
    if not has_other_layouts(plan.setup):
        return plan

    def compute() -> SitePlan:
        with work.progress("layouts.computing") as show:
            links = work.cached("layout links", _layout_inputs(work), lambda: layout_links(plan, show))
            return with_layouts(plan, links, show)

    return work.cached("plan with layouts", plan, compute)


def filtered(work: Work) -> Selection:
    """The sites that pass the filters, whatever is ticked."""
    plan = plan_with_layouts(work) if work.filters.layout_groups else site_plan(work)
    return work.cached("filtered", (plan, work.filters), lambda: select(plan, work.filters))


def selection(work: Work) -> Selection:
    """The ticked sites, or those that pass the filters if none is ticked."""
    plan = site_plan(work)
    if not work.ticked:
        return filtered(work)
    rows = work.ticked_rows
    if not len(rows):  # the ticked sites have been removed
        return filtered(work)
    return work.cached("ticked", (plan, work.ticked), lambda: select(plan, work.filters, rows))


def _story(work: Work, slot: str, sites: Selection) -> Story:
    """The story of some sites. It is kept under `slot`."""

    def find_range(sites: Selection) -> TotalRange:
        def compute() -> dict[Move, MovedLinks]:
            with work.progress("sure.computing") as show:
                return moved_links(sites.plan, show)

        inputs = _link_inputs(work, sites.plan.setup), sites.plan.existing
        return total_range(sites, work.cached("moved links", inputs, compute))

    facts = work.cached(f"{slot} facts", sites, lambda: Facts(sites, find_range))
    today = dt.date.today()  # the setup's date is the one chosen for the sun outages
    return work.cached(f"{slot} story", (facts, work.lang, today), lambda: Story(facts, work.lang, today))


def story(work: Work) -> Story:
    """What the pages say of the selection at once."""
    return _story(work, "quick", selection(work))


def full_story(work: Work) -> Story:
    """`story`, with what depends on the guessed beams. The report and the slides tell this one."""
    sites = selection(work)
    plan = plan_with_layouts(work)
    return _story(
        work, "full", work.cached("full selection", (sites, plan), lambda: replace(sites, plan=plan))
    )


def _answer(found: PlaceAnswer) -> Answer:
    moved = effects(found.trace)
    close = is_close(found.site, moved)
    return Answer(
        *found, moved, close, short_verdict(found, close), offer_sentences(found), offer_tone(found)
    )


def answer(work: Work) -> Answer:
    """All that the Map page says of the selected point."""
    plan = site_plan(work)

    def compute() -> Answer:
        row = work.listed_row()
        if row is not None and not plan.valid[row]:
            row = None
        return _answer(answer_for(plan, Listing.of(work.point.frame()), work.lang, row))

    return work.cached("answer", (work.point, work.point_row, plan, work.lang), compute)


def comparable(work: Work) -> dict[int, str]:
    """The selected sites' rows and short names, if there are two to eight of them; else nothing."""
    sites = selection(work)
    if work.has_no_list or not 2 <= len(sites) <= MOST_COMPARED or not sites.plan.valid[sites.rows].all():
        return {}
    labels = site_labels(sites.plan.listing, sites.rows, work.lang)
    short = [without_state(label) for label in labels]
    return dict(zip(sites.rows.tolist(), short if len(set(short)) == len(short) else labels, strict=True))


def compared(work: Work) -> list[Answer]:
    """The answer for each of the `comparable` sites."""
    plan, rows = site_plan(work), tuple(comparable(work))
    return work.cached(
        "compared",
        (plan, rows, work.lang),
        lambda: [_answer(listed_answer(plan, row, work.lang)) for row in rows],
    )


def network(work: Work) -> Network:
    """What each beam and gateway carries under the list's plan."""
    plan = site_plan(work)
    return work.cached("network", plan, lambda: assess_network(plan))
