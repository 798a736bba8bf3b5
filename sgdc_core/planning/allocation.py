"""Who fits: each beam's air time, shared out among the sites in its queue. docs/plan.md has the rules."""

from typing import NamedTuple

import numpy as np

from sgdc_core.arrays import BoolArray, FloatArray, Floats, IntArray
from sgdc_core.columns import Outcome
from sgdc_core.planning.dishes import DishOptions
from sgdc_core.planning.queue import Queue
from sgdc_core.scenario import Scenario, guaranteed
from sgdc_core.sites.setup import Setup

FULL = 1 + 1e-9  # a load of exactly 1 fits, whatever the rounding


class Applicants(NamedTuple):
    """The sites that ask for a place. Every array has an entry for each."""

    options: DishOptions
    ruled_out: dict[Outcome, BoolArray]  # the sites that no link could get served, under each cause in turn
    sold_mbps: FloatArray
    cost_brl: FloatArray
    queue: Queue


class Allocation(NamedTuple):
    """What each site gets. Every field but the last has an entry for each site."""

    outcome: IntArray  # an `Outcome`
    dish: IntArray  # its column in the `DishOptions`, if it is connected
    guaranteed_mbps: FloatArray
    least_air_time: FloatArray  # with its largest dish; 0 unless it is a candidate
    air_time: FloatArray  # with the dish to install; 0 unless it is connected
    place: IntArray  # in its beam's queue, from 1; 0 unless it is a candidate
    load_to_here: FloatArray  # of its beam as far as this site, with the largest dishes; else infinite
    national_queue: IntArray  # the candidates' rows, in order

    @property
    def candidate(self) -> BoolArray:
        """Whether each site's link is good enough, so that it stands in a queue."""
        return self.outcome >= Outcome.BEAM_FULL

    @property
    def connected(self) -> BoolArray:
        """Whether each site is served."""
        return self.outcome == Outcome.CONNECTED

    @property
    def ranked_rows(self) -> IntArray:
        """The rows of the sites that fit in their beams, in the order in which money is spent on them."""
        return self.national_queue[self.load_to_here[self.national_queue] <= FULL]

    @property
    def beam_full(self) -> BoolArray:
        """Whether each site is left out for lack of room in its beam."""
        return self.outcome == Outcome.BEAM_FULL


def air_time_of(guaranteed_mbps: Floats, rate_mbps: FloatArray, scenario: Scenario) -> FloatArray:
    """The part that a site takes of the list's share of its beam, where the beam has this rate."""
    return guaranteed_mbps / (rate_mbps * (scenario.capacity_share_pct / 100))


def room_for(air_time: Floats, demand: Floats) -> IntArray:
    """How many more sites, each taking `air_time`, fit in a beam whose candidates ask for `demand`."""
    return np.maximum(np.floor_divide(FULL - demand, air_time), 0).astype(np.intp)


def _fewest_larger_dishes(air_time: FloatArray, room: float) -> IntArray:
    """A dish for each of one beam's connected sites, with as few enlarged as lets them fit in `room`.

    `air_time` has a row for each site and a column for each dish. It is infinite where a dish will not do.
    """
    sites = np.arange(len(air_time))
    dish = np.isfinite(air_time).argmax(axis=1)  # the smallest that will do
    excess = air_time[sites, dish].sum() - room
    if excess <= 0 or not len(sites):
        return dish
    best = air_time.argmin(axis=1)
    saving = air_time[sites, dish] - air_time[sites, best]
    by_saving = np.argsort(-saving, kind="stable")
    count = min(int(np.searchsorted(np.cumsum(saving[by_saving]), excess)), len(sites) - 1)
    enlarged = by_saving[:count]
    dish[enlarged] = best[enlarged]
    # The last site is enlarged no further than the rest of the excess asks.
    last = by_saving[count]
    still_needed = min(excess - saving[enlarged].sum(), saving[last])
    dish[last] = np.argmax(air_time[last, dish[last]] - air_time[last] >= still_needed)
    return dish


def _outcomes_before_queueing(
    options: DishOptions, will_do: BoolArray, ruled_out: dict[Outcome, BoolArray], setup: Setup
) -> IntArray:
    """Each site's first obstacle. A site with none is `BEAM_FULL` until its beam is found to have room."""
    obstacles = {
        **ruled_out,
        Outcome.NO_COVERAGE: options.beam_index < 0,
        Outcome.GATEWAY_DOWN: setup.is_lost(options.beam_index),
        Outcome.BELOW_TARGET: ~options.meets_target.any(axis=1),
        Outcome.PLAN_TOO_FAST: ~will_do.any(axis=1),
    }
    return np.select(list(obstacles.values()), list(obstacles), Outcome.BEAM_FULL)


def _split_by_beam(national_queue: IntArray, beam_index: IntArray) -> dict[int, IntArray]:
    """The queue of each beam that has one."""
    by_beam = national_queue[np.argsort(beam_index[national_queue].astype(np.int16), kind="stable")]
    starts = np.flatnonzero(np.diff(beam_index[by_beam])) + 1
    return {int(beam_index[waiting[0]]): waiting for waiting in np.split(by_beam, starts) if len(waiting)}


def running_total_brl(cost_brl: FloatArray) -> FloatArray:
    """The sum of the costs as far as each one. It is added up in cents, and so is exact."""
    return np.cumsum(np.round(100 * cost_brl)) / 100


def paid_for(ranked_rows: IntArray, cost_brl: FloatArray, scenario: Scenario) -> IntArray:
    """The first of these rows, until the next would pass the budget. With no budget, all of them."""
    if not scenario.budget_brl:
        return ranked_rows
    return ranked_rows[running_total_brl(cost_brl[ranked_rows]) <= scenario.budget_brl]


def allocate(sites: Applicants, setup: Setup, existing_load: FloatArray) -> Allocation:
    """Each site's outcome and dish. `existing_load` is what is already taken of each beam.

    A beam takes its queue until the next site would overfill it. The budget then cuts across all beams.
    """
    scenario = setup.scenario
    options = sites.options.up_to(scenario.max_dish_m)
    guaranteed_mbps = guaranteed(sites.sold_mbps, scenario)
    will_do = options.meets_target & (options.clear_mbps >= sites.sold_mbps[:, None])
    rate_mbps = np.where(will_do, options.clear_mbps, 1)
    air_time_by_dish = np.where(will_do, air_time_of(guaranteed_mbps[:, None], rate_mbps, scenario), np.inf)
    outcome = _outcomes_before_queueing(options, will_do, sites.ruled_out, setup)
    is_candidate = outcome == Outcome.BEAM_FULL
    least_air_time = np.where(is_candidate, air_time_by_dish.min(axis=1), 0)
    national_queue = sites.queue.in_order(np.flatnonzero(is_candidate))
    beam_queues = _split_by_beam(national_queue, options.beam_index)

    place = np.zeros(len(outcome), dtype=np.intp)
    load_to_here = np.full(len(outcome), np.inf)
    for beam, waiting in beam_queues.items():
        place[waiting] = np.arange(1, len(waiting) + 1)
        load_to_here[waiting] = existing_load[beam] + np.cumsum(least_air_time[waiting])

    ranked_rows = national_queue[load_to_here[national_queue] <= FULL]
    outcome[ranked_rows] = Outcome.OVER_BUDGET
    outcome[paid_for(ranked_rows, sites.cost_brl, scenario)] = Outcome.CONNECTED

    dish = np.zeros(len(outcome), dtype=np.intp)
    air_time = np.zeros(len(outcome))
    for beam, waiting in beam_queues.items():
        connected = waiting[outcome[waiting] == Outcome.CONNECTED]
        dish[connected] = _fewest_larger_dishes(air_time_by_dish[connected], FULL - existing_load[beam])
        air_time[connected] = air_time_by_dish[connected, dish[connected]]
    return Allocation(
        outcome, dish, guaranteed_mbps, least_air_time, air_time, place, load_to_here, national_queue
    )
