"""`plan_sites`: which sites of a list fit, with which dish and at what speed.

A site's outcome is decided here alone. Pages, exports and the report all read it from a `SitePlan`.
"""

import datetime as dt
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.columns import OUTCOMES, PLAN_COLUMNS
from sgdc_core.language import Message
from sgdc_core.planning.allocation import Allocation, allocate, room_for
from sgdc_core.planning.by_beam import sum_by_beam
from sgdc_core.planning.demand import Demand, demand_of
from sgdc_core.planning.dishes import DishOptions, dish_options, dishes_for, end_to_end
from sgdc_core.planning.own_columns import cells_of, numbers_of
from sgdc_core.planning.queue import Queue
from sgdc_core.planning.rules import Aims, parse_rules, rules_as_text
from sgdc_core.planning.unread import unread_notices
from sgdc_core.satellite.beams import BeamLayout
from sgdc_core.scenario import Scenario
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import Evaluation, evaluate, traces
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.setup import Setup, checked_setup


@dataclass(frozen=True, eq=False)
class Terms:
    """What a list's own columns ask, under some aims. No setting changes it."""

    aims: Aims
    demand: Demand
    queue: Queue
    counted: FloatArray | None  # each site's number in the column to count; 0 where it has none

    @classmethod
    def of(cls, listing: Listing, aims: Aims, demand: Demand | None = None) -> "Terms":
        """An `InputError` if a rule or the count names a column that will not do."""
        demand = demand or demand_of(listing.own)
        counted = np.nan_to_num(numbers_of(cells_of(listing.own, aims.count))) if aims.count else None
        return cls(aims, demand, Queue.of(listing, demand.priority, aims.first), counted)


def states_under(
    listing: Listing, setup: Setup, kept: Sequence[chain.Trace] | None, progress: chain.Progress | None = None
) -> Iterator[chain.Trace]:
    """From traces that were `kept`, under any setup that `chain.link_under` allows; else traced anew."""
    if kept is None:
        return traces(listing, setup, progress)
    return (
        replace(state, link=chain.link_under(state, setup.scenario, setup.working_layout))
        for state, _ in zip(kept, chain.blocks(len(listing), progress), strict=True)
    )


def options_of(states: Iterable[chain.Trace], dishes_m: Sequence[float]) -> DishOptions:
    return end_to_end(dish_options(state.link, state.beam_index, dishes_m) for state in states)


@dataclass(frozen=True, eq=False)
class SitePlan:
    listing: Listing
    terms: Terms
    options: DishOptions  # may hold more dishes than the scenario allows
    setup: Setup
    # Work that is at hand, and need not be done again.
    links: Evaluation | None = None
    kept: Sequence[chain.Trace] | None = None

    def with_settings(self, **changes: float) -> "SitePlan":
        """For any of `PLAN_SETTINGS`."""
        return replace(self, setup=self.setup.with_settings(**changes))

    def states(self, progress: chain.Progress | None = None) -> Iterator[chain.Trace]:
        return states_under(self.listing, self.setup, self.kept, progress)

    @property
    def valid(self) -> BoolArray:
        return self.listing.valid

    @cached_property
    def sold_mbps(self) -> FloatArray:
        return self.terms.demand.sold_mbps(self.setup.scenario.plan_mbps)

    @cached_property
    def allocation(self) -> Allocation:
        return allocate(self.options, self.valid, self.sold_mbps, self.terms.queue, self.setup)

    @cached_property
    def dish_m(self) -> FloatArray:
        """The one to install; where a site is not connected, the largest that is allowed."""
        shared, dishes_m = self.allocation, self.options.up_to(self.setup.scenario.max_dish_m).dishes_m
        return dishes_m[np.where(shared.connected, shared.dish, -1)]

    @cached_property
    def beams(self) -> pd.DataFrame:
        """A row for each beam, in the layout's order. A `load` or `demand` of 1 fills the list's share."""
        shared = self.allocation
        weights = {
            "sites": np.ones(len(shared.dish)),
            "candidates": shared.candidate,
            "connected": shared.connected,
            "demand": shared.least_air_time,
            "load": shared.air_time,
            "short_mbps": shared.guaranteed_mbps * (shared.candidate & ~shared.connected),
        }
        layout = self.setup.layout
        sums = {name: sum_by_beam(self.options.beam_index, each, layout) for name, each in weights.items()}
        counts = {name: sums[name].astype(int) for name in ("sites", "candidates", "connected")}
        # More sites like the beam's own candidates; so none where the list has none.
        mean_air_time = np.where(counts["candidates"], sums["demand"], np.inf) / np.maximum(
            counts["candidates"], 1
        )
        room = room_for(mean_air_time, sums["demand"])
        return pd.DataFrame(
            sums | counts | {"full": counts["connected"] < counts["candidates"], "room": room}
        )

    def columns(self, rows: IntArray) -> pd.DataFrame:
        """`PLAN_COLUMNS`, for some rows."""
        shared, beam_index = self.allocation, self.options.beam_index[rows]
        load, demand = (np.append(self.beams[name], np.nan)[beam_index] for name in ("load", "demand"))
        connected = shared.connected[rows]
        guaranteed_mbps = np.where(connected, shared.guaranteed_mbps[rows], np.nan)
        columns = {
            "plan_outcome": pd.array(OUTCOMES, dtype="str").take(shared.outcome[rows]),
            "plan_dish_m": np.where(connected, self.dish_m[rows], np.nan),
            "plan_guaranteed_mbps": guaranteed_mbps,
            "plan_busy_mbps": np.minimum(guaranteed_mbps / np.minimum(load, 1), self.sold_mbps[rows]),
            "plan_beam_demand": demand,
            "ibge_municipality": self.listing.at_position("name", rows),
            "ibge_municipality_code": self.listing.at_position("ibge_code", rows),
        }
        return pd.DataFrame(columns, rows)

    def evaluation(
        self,
        lang: str = "en",
        rows: IntArray | None = None,
        progress: chain.Progress | None = None,
        ranges: bool = False,
    ) -> Evaluation:
        """The links of every row or of some, with the plan's columns added."""
        every = np.arange(len(self.listing))
        rows = every if rows is None else rows
        is_whole = np.array_equal(rows, every)
        if self.links is not None:
            links = self.links if is_whole else self.links.rows(rows)
        elif is_whole:
            links = evaluate(self.listing, self.setup, lang, progress, ranges, self.states())
        else:
            links = evaluate(self.listing.take(rows), self.setup, lang, progress, ranges)
        results = pd.concat([links.results, self.columns(rows)], axis=1)
        added = (*links.added, *PLAN_COLUMNS)
        return Evaluation(self.setup, results, links.own, added, rules_as_text(self.terms.aims.first))

    def notices(self) -> list[Message]:
        """Of the cells that could not be used as the list or the aims ask."""
        return self.terms.demand.notices(self.listing.names) + unread_notices(self.listing, self.terms.aims)


def plan_list(
    listing: Listing,
    setup: Setup,
    aims: Aims = Aims(),
    max_dish_m: float | None = None,
    progress: chain.Progress | None = None,
) -> SitePlan:
    """Give a `max_dish_m` above the scenario's to ask later what larger dishes would do."""
    terms = Terms.of(listing, aims)
    options = options_of(traces(listing, setup, progress), dishes_for(setup.scenario, max_dish_m))
    return SitePlan(listing, terms, options, setup)


def plan_with_links(
    listing: Listing,
    setup: Setup,
    aims: Aims,
    max_dish_m: float | None = None,
    progress: chain.Progress | None = None,
    lang: str = "en",
    ranges: bool = False,
) -> SitePlan:
    """For a plan whose every column will be wanted: each block of sites is traced once, for both."""
    terms, dishes_m, blocks = Terms.of(listing, aims), dishes_for(setup.scenario, max_dish_m), []

    def states() -> Iterator[chain.Trace]:
        for state in traces(listing, setup):
            blocks.append(dish_options(state.link, state.beam_index, dishes_m))
            yield state

    links = evaluate(listing, setup, lang, progress, ranges, states())
    return SitePlan(listing, terms, end_to_end(blocks), setup, links)


def plan_sites(
    sites: pd.DataFrame,
    scenario: Scenario | None = None,
    *,
    beams: BeamLayout | None = None,
    date: dt.date | None = None,
    ranges: bool = False,
    gateways_down: Iterable[str] = (),
    first: Iterable[str] = (),
) -> pd.DataFrame:
    """Which sites fit in their beams: the table of `evaluate_sites`, then the plan's columns.

    `sites` may have its own `plan_mbps` and a `priority` (1 goes first). An unusable value gets the default
    and a warning. `gateways_down` names gateways that are off; Salvador stands in for the first.
    `first` has rules for the queue, after the priority: "remote", "spread", "is:COLUMN=VALUE" (also with
    !=, <, <=, > or >=), "most:COLUMN" and "least:COLUMN".

    >>> sites = pd.DataFrame({"lat_deg": [-15.8] * 3, "lon_deg": -47.88, "priority": [3, 1, 2]})
    >>> plan_sites(sites, Scenario(plan_mbps=200, contention=1))["plan_outcome"].tolist()
    ['beam_full', 'connected', 'connected']
    """
    setup, aims = checked_setup(scenario, beams, date, gateways_down), Aims(parse_rules(first))
    planned = plan_with_links(Listing.of(sites), setup, aims, ranges=ranges)
    for notice in planned.notices():
        warnings.warn(notice.text("en"), stacklevel=2)
    return planned.evaluation().table().set_axis(sites.index)
