"""The work's answers, each computed once for its inputs."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from dashboard.work.state import Work
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.planning.dishes import DishOptions, moved_dish_options
from sgdc_core.planning.offer import Offer, listed_offer, new_offer, with_offered_dish
from sgdc_core.planning.plan import SitePlan, plan_list
from sgdc_core.planning.total_range import TotalRange, total_range
from sgdc_core.scenario import Scenario, link_scenario
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import evaluate
from sgdc_core.sites.ranges import Effect, Move, with_ranges
from sgdc_core.sites.setup import Setup


class Answer(NamedTuple):
    """What the selected point gets, and its link with the dish that goes with that."""

    offer: Offer
    site: pd.Series  # with the range columns
    setup: Setup
    state: chain.Trace
    moved: dict[Move, Effect]


def site_plan(work: Work, other: Scenario | None = None) -> SitePlan:
    """The list under the work's scenario, or under another. A change of terms computes no link again."""
    slot = "other" if other else "own"
    setup = replace(work.setup, scenario=other or work.scenario)
    links_setup = replace(setup, scenario=link_scenario(setup.scenario))

    def compute() -> SitePlan:
        with work.progress("app.computing") as show:
            return plan_list(evaluate(work.sites, links_setup, work.lang, show), STOCK_DISHES_M[-1])

    links = work.memo(f"{slot} links", (work.sites_version, links_setup, work.lang), compute)
    return work.memo(f"{slot} plan", (links, setup), lambda: replace(links, setup=setup))


def range_of_total(work: Work) -> TotalRange:
    plan = site_plan(work)

    def compute() -> dict[Move, DishOptions]:
        with work.progress("sure.computing") as show:
            return moved_dish_options(plan.links.results, plan.setup, show)

    options = work.memo(
        "moved options", (work.sites_version, plan.links.setup, work.scenario.max_dish_m), compute
    )
    return work.memo("total range", plan, lambda: total_range(plan, options))


def answer(work: Work) -> Answer:
    plan = site_plan(work)

    def compute() -> Answer:
        place, row = evaluate(work.point.frame(), work.setup, work.lang), work.listed_row()
        offer = listed_offer(plan, row) if row is not None and plan.valid[row] else new_offer(plan, place)
        link = with_offered_dish(place, offer, work.lang)
        state = link.trace()
        site, moved = with_ranges(link.results.iloc[0], state, link.setup.working_layout)
        return Answer(offer, site, link.setup, state, moved)

    return work.memo("answer", (work.point, work.point_row, plan), compute)
