"""What one place gets under a plan: a listed site's own lot, or that of one added at the end of the list."""

from typing import NamedTuple

import numpy as np

from sgdc_core.columns import OUTCOMES
from sgdc_core.planning.allocation import FULL, Allocation, allocate, room_for
from sgdc_core.planning.dishes import dish_options, end_to_end
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.chain import Trace
from sgdc_core.sites.listing import Listing


class Offer(NamedTuple):
    outcome: str
    dish_m: float  # the one to install; if the site is not connected, the largest that is allowed
    sold_mbps: float
    guaranteed_mbps: float
    air_time: float  # with the largest dish allowed; 0 unless it is a candidate
    place: int  # in its beam's queue
    served_in_beam: int
    room: int  # more such sites, after the listed ones
    listed_in_beam: int
    largest_dish_m: float  # what `holds` and `room` are counted with

    def holds(self, share: float = 1) -> int:
        """Sites like this one in an empty beam, or in a part of the scenario's share of it."""
        return int(FULL * share // self.air_time) if self.air_time else 0


def _offer(
    plan: SitePlan, shared: Allocation, row: int, beam_index: int, sold_mbps: float, served: int
) -> Offer:
    dishes_m, beams = plan.options.up_to(plan.setup.scenario.max_dish_m).dishes_m, plan.beams
    outcome, air_time = OUTCOMES[shared.outcome[row]], shared.least_air_time[row].item()
    return Offer(
        outcome,
        dishes_m[shared.dish[row] if outcome == "connected" else -1].item(),
        sold_mbps,
        shared.guaranteed_mbps[row].item(),
        air_time,
        place=int(shared.place[row]),
        served_in_beam=served,
        room=int(room_for(air_time, beams["demand"].iat[beam_index])) if air_time else 0,
        listed_in_beam=int(beams["sites"].iat[beam_index]) if beam_index >= 0 else 0,
        largest_dish_m=dishes_m[-1].item(),
    )


def listed_offer(plan: SitePlan, row: int) -> Offer:
    beam_index = plan.options.beam_index[row]
    served = int(plan.beams["connected"].iat[beam_index]) if beam_index >= 0 else 0
    return _offer(plan, plan.allocation, row, beam_index, plan.sold_mbps[row].item(), served)


def new_offer(plan: SitePlan, place: Listing, state: Trace) -> Offer:
    """The place is taken as the list's last row, at the scenario's speed. `state` is its trace."""
    setup, queue, beam_index = plan.setup, plan.terms.queue, state.beam_index[0]
    options = plan.options.up_to(setup.scenario.max_dish_m)
    matters = options.beam_index == beam_index
    if queue.municipality is not None:  # a site's turn depends on its neighbours in other beams too
        matters = np.isin(queue.municipality, np.append(queue.municipality[matters], place.holder))
    rows = np.flatnonzero(matters & plan.allocation.candidate)
    together = end_to_end(
        [options.take(rows), dish_options(state.link, state.beam_index, options.dishes_m.tolist())]
    )
    shared = allocate(
        together,
        np.append(plan.valid[rows], place.valid),
        np.append(plan.sold_mbps[rows], setup.scenario.plan_mbps),
        queue.joined_by(rows, place, plan.terms.aims.first),
        setup,
    )
    served = int((shared.connected & (together.beam_index == beam_index)).sum())
    return _offer(plan, shared, len(rows), beam_index, setup.scenario.plan_mbps, served)
