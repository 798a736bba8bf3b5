"""What one place gets under a plan: as a listed site, or as one more at the end of the list."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.arrays import IntArray
from sgdc_core.columns import DETAIL_COLUMNS, OUTCOMES, Outcome
from sgdc_core.planning.allocation import Allocation, Applicants, allocate, room_for
from sgdc_core.planning.demand import site_cost_brl
from sgdc_core.planning.dishes import concatenate_options, dish_options
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.queue import spread_groups
from sgdc_core.sites.chain import Trace
from sgdc_core.sites.evaluate import evaluate, trace_blocks
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.setup import Setup


class Offer(NamedTuple):
    """One place's outcome, dish and speed, and the room in its beam."""

    outcome: str
    dish_m: float  # the one to install; if the site is not connected, the largest that is allowed
    sold_mbps: float
    guaranteed_mbps: float
    place: int  # in its beam's queue
    fitting_in_beam: int
    # How many sites like this one fit, each with `largest_dish_m`; 0 unless it is a candidate.
    holds: int  # with none of the list's in the beam
    holds_in_government_share: int
    room: int  # after the listed ones
    largest_dish_m: float
    listed_in_beam: int
    existing_in_beam: int


class PlaceAnswer(NamedTuple):
    """A place's offer, and its link with the dish that goes with that."""

    offer: Offer
    site: pd.Series  # a row of `Evaluation.results`
    setup: Setup  # with the offer's dish
    trace: Trace


def _offer(plan: SitePlan, allocation: Allocation, row: int, beam_index: IntArray, sold_mbps: float) -> Offer:
    """The offer to one row of an allocation. `beam_index` is that of each of the allocation's rows."""
    dishes_m = plan.allowed_options.dishes_m
    own_beam = beam_index[row]
    beam = plan.beams.iloc[own_beam] if own_beam >= 0 else defaultdict(int)
    dish = allocation.dish[row] if allocation.connected[row] else -1
    air_time = allocation.least_air_time[row].item() or np.inf
    government_share = plan.setup.satellite.government_share_pct / 100
    return Offer(
        outcome=OUTCOMES[allocation.outcome[row]],
        dish_m=dishes_m[dish].item(),
        sold_mbps=sold_mbps,
        guaranteed_mbps=allocation.guaranteed_mbps[row].item(),
        place=int(allocation.place[row]),
        fitting_in_beam=int(np.sum(beam_index[allocation.ranked_rows] == own_beam)),
        holds=int(room_for(air_time, beam["existing_load"])),
        holds_in_government_share=int(
            room_for(air_time / government_share, beam["existing_load"] / government_share)
        ),
        room=int(room_for(air_time, beam["demand"])),
        largest_dish_m=dishes_m[-1].item(),
        listed_in_beam=int(beam["sites"]),
        existing_in_beam=int(beam["existing"]),
    )


def listed_offer(plan: SitePlan, row: int) -> Offer:
    """The offer to a site of the list, given any of its rows."""
    row = plan.repeats.first_row[row]
    return _offer(plan, plan.allocation, row, plan.options.beam_index, plan.sold_mbps[row].item())


def _rivals(plan: SitePlan, place: Listing, beam_index: int) -> IntArray:
    """The candidates that can affect what a new place gets."""
    kinds = [rule.kind for rule in plan.request.first]
    if plan.setup.scenario.budget_brl or "share" in kinds:  # the whole country has a part in those
        return np.flatnonzero(plan.allocation.candidate)
    matters = plan.options.beam_index == beam_index
    if "spread" in kinds:  # a site's turn depends on its neighbours in other beams too
        municipality = spread_groups(plan.listing)
        matters = np.isin(municipality, np.append(municipality[matters], spread_groups(place)))
    return np.flatnonzero(matters & plan.allocation.candidate)


def new_offer(plan: SitePlan, place: Listing, trace: Trace) -> Offer:
    """The offer to a place that joins the list as its last row, at the scenario's speed."""
    sold_mbps = plan.setup.scenario.plan_mbps
    rows = _rivals(plan, place, trace.beam_index[0])
    own_options = dish_options(trace.link, trace.beam_index, plan.allowed_options.dishes_m.tolist())
    options = concatenate_options([plan.allowed_options.take(rows), own_options])
    scenario = plan.setup.scenario
    no_rival = np.zeros(len(rows), dtype=bool)
    sites = Applicants(
        options,
        ruled_out={
            Outcome.INVALID: np.append(no_rival, ~place.valid),
            Outcome.OUTSIDE_BRAZIL: np.append(no_rival, place.where.abroad),
        },
        sold_mbps=np.append(plan.sold_mbps[rows], sold_mbps),
        cost_brl=np.append(plan.cost_brl[rows], site_cost_brl(np.array([scenario.monthly_brl]), scenario)),
        queue=plan.queue.joined_by(rows, place),
    )
    allocation = allocate(sites, plan.setup, plan.existing_load)
    return _offer(plan, allocation, len(rows), options.beam_index, sold_mbps)


def answer_for(plan: SitePlan, place: Listing, lang: str, row: int | None = None) -> PlaceAnswer:
    """The answer for one place, which is the listed site `row` or else joins the list."""
    (trace,) = trace_blocks(place, plan.setup)
    offer = new_offer(plan, place, trace) if row is None else listed_offer(plan, row)
    setup = plan.setup.with_settings(dish_m=offer.dish_m)
    trace = replace(trace, link=trace.link.with_dish(offer.dish_m))
    site = evaluate(place, setup, lang, added=DETAIL_COLUMNS, traces=[trace]).results.iloc[0]
    return PlaceAnswer(offer, site, setup, trace)


def listed_answer(plan: SitePlan, row: int, lang: str) -> PlaceAnswer:
    """The answer for a site of the list."""
    return answer_for(plan, plan.listing.take(np.array([row])), lang, row)
