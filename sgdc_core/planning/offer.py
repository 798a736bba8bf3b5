"""What one place gets under a plan: a listed site's own lot, or that of one added at the end."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.columns import OUTCOMES
from sgdc_core.planning.allocation import FULL, allocate, guaranteed
from sgdc_core.planning.dishes import dish_options
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.evaluate import Evaluation, evaluate


class Offer(NamedTuple):
    outcome: str
    dish_m: float  # the one to install; if the site is not connected, the largest that is allowed
    sold_mbps: float
    guaranteed_mbps: float
    holds: int  # sites like this one in an empty beam; 0 unless it is a candidate
    room: int  # more such sites, after the listed ones
    listed_in_beam: int
    largest_dish_m: float  # what `holds` and `room` are counted with


def _offer(
    plan: SitePlan, beam_index: int, outcome: int, dish: int, sold_mbps: float, air_time: float
) -> Offer:
    scenario, name = plan.setup.scenario, OUTCOMES[outcome]
    dishes_m = plan.options.up_to(scenario.max_dish_m).dishes_m
    beams = plan.beams
    return Offer(
        name,
        dishes_m[dish if name == "connected" else -1].item(),
        sold_mbps,
        guaranteed(sold_mbps, scenario),
        holds=int(FULL // air_time) if air_time else 0,
        room=max(int((FULL - beams["demand"].iat[beam_index]) // air_time), 0) if air_time else 0,
        listed_in_beam=int(beams["sites"].iat[beam_index]) if beam_index >= 0 else 0,
        largest_dish_m=dishes_m[-1].item(),
    )


def listed_offer(plan: SitePlan, row: int) -> Offer:
    shared = plan.allocation
    lot = (
        shared.outcome[row],
        shared.dish[row],
        plan.sold_mbps[row].item(),
        shared.least_air_time[row].item(),
    )
    return _offer(plan, plan.options.beam_index[row], *lot)


def new_offer(plan: SitePlan, place: Evaluation) -> Offer:
    """The place joins its beam's queue last, with the scenario's plan."""
    setup = plan.setup
    options = plan.options.up_to(setup.scenario.max_dish_m)
    new = dish_options(place.results, setup, options.dishes_m.tolist())
    ahead = np.flatnonzero((options.beam_index == new.beam_index[0]) & plan.allocation.candidate)
    shared = allocate(
        options.take(ahead).followed_by(new),
        np.append(plan.valid[ahead], place.results["status"].iat[0] != "invalid"),
        np.append(plan.sold_mbps[ahead], setup.scenario.plan_mbps),
        np.append(plan.demand.priority[ahead], np.inf),
        setup,
    )
    lot = shared.outcome[-1], shared.dish[-1], setup.scenario.plan_mbps, shared.least_air_time[-1].item()
    return _offer(plan, new.beam_index[0], *lot)


def with_offered_dish(place: Evaluation, offer: Offer, lang: str) -> Evaluation:
    """The place's link with the dish that the offer speaks of."""
    if offer.dish_m == place.setup.scenario.dish_m or offer.outcome == "invalid":
        return place
    sites: pd.DataFrame = place.results[["name", "lat_deg", "lon_deg", "altitude_m"]]
    return replace(evaluate(sites, place.setup.with_settings(dish_m=offer.dish_m), lang), own=place.own)
