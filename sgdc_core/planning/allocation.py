"""Who fits: each beam's air time, shared out among the sites in its queue. docs/plan.md has the rules."""

from typing import NamedTuple, TypeVar

import numpy as np

from sgdc_core.arrays import BoolArray, FloatArray, Floats, IntArray
from sgdc_core.columns import OUTCOMES
from sgdc_core.planning.dishes import DishOptions
from sgdc_core.planning.queue import Queue
from sgdc_core.scenario import Scenario
from sgdc_core.sites.setup import Setup

FULL = 1 + 1e-9  # a load of exactly 1 fits, whatever the rounding
_CANDIDATE = OUTCOMES.index("beam_full")
_CONNECTED = OUTCOMES.index("connected")
_Speed = TypeVar("_Speed", float, FloatArray)


class Allocation(NamedTuple):
    """For each site."""

    outcome: IntArray  # its place in `OUTCOMES`
    dish: IntArray  # its column in the options, if it is connected
    guaranteed_mbps: FloatArray
    least_air_time: FloatArray  # with its largest dish; 0 unless it is a candidate
    air_time: FloatArray  # with the dish to install; 0 unless it is connected
    place: IntArray  # in its beam's queue, from 1; 0 unless it is a candidate
    load_to_here: FloatArray  # of the queue as far as this site, with the largest dishes; else infinite

    @property
    def candidate(self) -> BoolArray:
        return self.outcome >= _CANDIDATE

    @property
    def connected(self) -> BoolArray:
        return self.outcome == _CONNECTED


def guaranteed(sold_mbps: _Speed, scenario: Scenario) -> _Speed:
    return sold_mbps / scenario.contention


def air_time_of(guaranteed_mbps: Floats, rate_mbps: FloatArray, scenario: Scenario) -> FloatArray:
    """What a site takes of the list's share of its beam."""
    return guaranteed_mbps / (rate_mbps * (scenario.capacity_share_pct / 100))


def room_for(air_time: Floats, demand: Floats) -> IntArray:
    """How many more sites, each taking `air_time`, fit in a beam whose candidates ask for `demand`."""
    return np.maximum(np.floor_divide(FULL - demand, air_time), 0).astype(np.intp)


def _fewest_larger_dishes(air_time: FloatArray) -> IntArray:
    """A dish for each of one beam's connected sites. A dish that will not do has infinite air time."""
    sites = np.arange(len(air_time))
    dish, best = np.isfinite(air_time).argmax(axis=1), air_time.argmin(axis=1)
    excess = air_time[sites, dish].sum() - FULL
    if excess <= 0:
        return dish
    saving = air_time[sites, dish] - air_time[sites, best]
    order = np.argsort(-saving, kind="stable")
    whole = min(int(np.searchsorted(np.cumsum(saving[order]), excess)), len(order) - 1)
    dish[order[:whole]] = best[order[:whole]]
    # The last site is enlarged no further than the rest of the excess asks.
    last, still_needed = order[whole], excess - saving[order[:whole]].sum()
    dish[last] = np.argmax(air_time[last, dish[last]] - air_time[last] >= min(still_needed, saving[last]))
    return dish


def allocate(
    options: DishOptions, valid: BoolArray, sold_mbps: FloatArray, queue: Queue, setup: Setup
) -> Allocation:
    options = options.up_to(setup.scenario.max_dish_m)
    guaranteed_mbps = guaranteed(sold_mbps, setup.scenario)
    will_do = options.meets_target & (options.clear_mbps >= sold_mbps[:, None])
    rate_mbps = np.where(will_do, options.clear_mbps, 1)
    by_dish = np.where(will_do, air_time_of(guaranteed_mbps[:, None], rate_mbps, setup.scenario), np.inf)
    obstacles = [
        ~valid,
        options.beam_index < 0,
        setup.is_lost(options.beam_index),
        ~options.meets_target.any(axis=1),
        ~will_do.any(axis=1),
    ]
    outcome = np.select(obstacles, range(_CANDIDATE), _CANDIDATE)
    least_air_time = np.where(outcome == _CANDIDATE, by_dish.min(axis=1), 0)

    dish, place = np.zeros((2, len(valid)), dtype=np.intp)
    air_time, load_to_here = np.zeros(len(valid)), np.full(len(valid), np.inf)
    in_order = queue.in_order(np.flatnonzero(outcome == _CANDIDATE))
    in_order = in_order[np.argsort(options.beam_index[in_order].astype(np.int16), kind="stable")]
    for waiting in np.split(in_order, np.flatnonzero(np.diff(options.beam_index[in_order])) + 1):
        place[waiting], load_to_here[waiting] = (
            np.arange(1, len(waiting) + 1),
            np.cumsum(least_air_time[waiting]),
        )
        fitting = waiting[load_to_here[waiting] <= FULL]
        outcome[fitting], dish[fitting] = _CONNECTED, _fewest_larger_dishes(by_dish[fitting])
        air_time[fitting] = by_dish[fitting, dish[fitting]]
    return Allocation(outcome, dish, guaranteed_mbps, least_air_time, air_time, place, load_to_here)
