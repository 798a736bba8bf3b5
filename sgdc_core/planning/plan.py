"""A list's plan: which sites fit, with which dish and at what speed.

Pages, exports and the report all read a site's outcome from a `SitePlan`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.columns import CAUSES, DETAIL_COLUMNS, LAYOUTS_COLUMN, OUTCOMES, Outcome
from sgdc_core.planning.allocation import (
    FULL,
    Allocation,
    Applicants,
    allocate,
    paid_for,
    room_for,
    running_total_brl,
)
from sgdc_core.planning.by_beam import sum_by_beam
from sgdc_core.planning.demand import Demand, demand_of
from sgdc_core.planning.dishes import (
    DishOptions,
    concatenate_options,
    dish_options,
    dish_options_of,
    dishes_for,
)
from sgdc_core.planning.existing import NEAR_M, ExistingLinks, ExistingSites
from sgdc_core.planning.own_columns import site_numbers_of
from sgdc_core.planning.queue import Queue
from sgdc_core.planning.rules import PlanRequest, Rule, rules_as_text
from sgdc_core.scenario import MONEY_SETTINGS, uses_money
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import Evaluation, evaluate, trace_blocks
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.notes import with_note
from sgdc_core.sites.repeats import Repeats
from sgdc_core.sites.setup import Setup


@dataclass(frozen=True, eq=False)
class Requirements:
    """What a list's own columns ask for, under a request. No setting changes them."""

    request: PlanRequest
    demand: Demand
    repeats: Repeats
    queue: Queue
    count_values: FloatArray | None  # each site's number in the column to count; 0 where it has none

    @classmethod
    def of(cls, listing: Listing, request: PlanRequest, demand: Demand | None = None) -> "Requirements":
        """Read them from a list. Raises `InputError` if the request names a column that will not do."""
        demand = demand or demand_of(listing.own)
        repeats = Repeats.of(listing, request.repeats)
        count_values = None
        if request.count:
            count_values = np.nan_to_num(site_numbers_of(listing.own, request.count, repeats))
        return cls(
            request, demand, repeats, Queue.of(listing, demand.priority, request.first, repeats), count_values
        )


def traces_under(
    listing: Listing, setup: Setup, kept: Sequence[chain.Trace] | None, progress: chain.Progress | None = None
) -> Iterator[chain.Trace]:
    """Yield a trace for each block of the list.

    Given `kept` traces, only their links are computed again. They must be of the same list, and of a setup
    with the same geometry, climate and beams.
    """
    if kept is None:
        yield from trace_blocks(listing, setup, progress)
        return
    for trace, _ in zip(kept, chain.blocks(len(listing), progress), strict=True):
        yield replace(trace, link=chain.link_under(trace, setup.scenario, setup.working_satellite))


@dataclass(frozen=True, eq=False)
class SitePlan:
    """A list under a setup. Its allocation and its tables are computed when they are first read."""

    listing: Listing
    requirements: Requirements
    options: DishOptions  # may hold more dishes than the scenario allows
    setup: Setup
    existing: ExistingLinks | None = None  # under `setup`
    # A row for this layout and for each other bundled one, if `with_layouts` has added them.
    served_by_layout: BoolArray | None = None
    # Work that is at hand, and need not be done again.
    links: Evaluation | None = None
    kept: Sequence[chain.Trace] | None = None

    @property
    def request(self) -> PlanRequest:
        """The rules, the column to count and the title."""
        return self.requirements.request

    @property
    def demand(self) -> Demand:
        """The sites' own speeds and priorities."""
        return self.requirements.demand

    @property
    def count_values(self) -> FloatArray | None:
        """Each site's number in the column to count; None if no column is counted."""
        return self.requirements.count_values

    @property
    def valid(self) -> BoolArray:
        """Whether each row has a usable position."""
        return self.listing.valid

    @property
    def repeats(self) -> Repeats:
        """The rows that are the same site."""
        return self.requirements.repeats

    @cached_property
    def is_site(self) -> BoolArray:
        """Whether each row stands for a site, and is not one of totals or units, or a site's further row."""
        return ~self.listing.checked.skipped & ~self.repeats.is_repeat

    @cached_property
    def is_already_connected(self) -> BoolArray:
        """Whether each row's site is among the existing ones too."""
        if self.existing is None:
            return np.zeros(len(self.listing), dtype=bool)
        return self.existing.sites.overlap(self.listing).is_same

    @property
    def is_wanted(self) -> BoolArray:
        """Whether each row is a site that needs a connection, with a usable position in Brazil or at sea."""
        return self.allocation.outcome >= Outcome.NO_COVERAGE

    def varied(self, **fields: Any) -> "SitePlan":
        """The plan with some fields replaced. What it knew of other layouts is dropped."""
        return replace(self, served_by_layout=None, **fields)

    def with_settings(self, **changes: float) -> "SitePlan":
        """The plan with some of `PLAN_SETTINGS` changed. Any other setting would need new links."""
        return self.varied(setup=self.setup.with_settings(**changes))

    def with_rules(self, rules: tuple[Rule, ...]) -> "SitePlan":
        """The plan with other rules for who goes first."""
        request = replace(self.request, first=rules)
        queue = Queue.of(self.listing, self.demand.priority, rules, self.repeats)
        return self.varied(requirements=replace(self.requirements, request=request, queue=queue))

    def retraced(self, setup: Setup) -> "SitePlan":
        """The plan under a setup whose links differ, though its beams and paths are the same."""
        existing = self.existing and ExistingLinks.traced(self.existing.sites, setup)
        plan = self.varied(setup=setup, existing=existing, links=None)
        return replace(plan, options=dish_options_of(plan.traces(), dishes_for(setup.scenario)))

    def traces(self, progress: chain.Progress | None = None) -> Iterator[chain.Trace]:
        """A trace for each block of the list's rows."""
        return traces_under(self.listing, self.setup, self.kept, progress)

    @cached_property
    def allowed_options(self) -> DishOptions:
        """The options of only those dishes that the scenario allows."""
        return self.options.up_to(self.setup.scenario.max_dish_m)

    @cached_property
    def sold_mbps(self) -> FloatArray:
        """The speed that each site is sold."""
        return self.demand.sold_mbps(self.setup.scenario.plan_mbps)

    @cached_property
    def cost_brl(self) -> FloatArray:
        """What each site would cost."""
        return self.demand.cost_brl(self.setup.scenario)

    @property
    def uses_money(self) -> bool:
        """Whether the user has set a budget or a price, or the list has prices of its own."""
        return uses_money(self.setup.scenario) or self.demand.has_prices

    @property
    def outcomes(self) -> list[Outcome]:
        """The outcomes that a site can have, from `CONNECTED` down."""
        can_occur = {
            Outcome.OVER_BUDGET: bool(self.setup.scenario.budget_brl),
            Outcome.OUTSIDE_BRAZIL: bool(self.listing.where.abroad.any()),
            Outcome.ALREADY_CONNECTED: self.existing is not None,
            Outcome.REPEATED: False,  # it is a row's, and no site's
        }
        return [outcome for outcome in reversed(Outcome) if can_occur.get(outcome, True)]

    @cached_property
    def existing_load(self) -> FloatArray:
        """What the sites that are already connected take of each beam."""
        if self.existing is None:
            return np.zeros(len(self.setup.layout.beams))
        return self.existing.load(self.setup)

    @cached_property
    def is_near_existing(self) -> BoolArray:
        """Whether each new site is so close to an existing one that it may be the same after all."""
        if self.existing is None:
            return np.zeros(len(self.listing), dtype=bool)
        return self.existing.sites.overlap(self.listing).is_only_near & self.is_site

    @property
    def queue(self) -> Queue:
        """Who goes first. Under `spread`, the sites already connected have had the first turns."""
        if self.existing is None or Rule("spread") not in self.request.first:
            return self.requirements.queue
        return replace(self.requirements.queue, served_before=self.existing.sites.by_municipality)

    @cached_property
    def allocation(self) -> Allocation:
        """Each site's outcome, dish and air time."""
        ruled_out = {
            Outcome.INVALID: ~self.valid,
            Outcome.REPEATED: self.repeats.is_repeat,
            Outcome.ALREADY_CONNECTED: self.is_already_connected,
            Outcome.OUTSIDE_BRAZIL: self.listing.where.abroad,
        }
        sites = Applicants(self.options, ruled_out, self.sold_mbps, self.cost_brl, self.queue)
        return allocate(sites, self.setup, self.existing_load)

    @cached_property
    def cause(self) -> IntArray:
        """For each row, the place in `CAUSES` of what decides its outcome."""
        holds = {
            "gateway_rain": self.options.feed_misses_target,
            "larger_dish": self.options.curable,
            "no_link": ~self.allowed_options.clear_mbps.any(axis=1),
        }
        is_below = self.allocation.outcome == Outcome.BELOW_TARGET
        places = [CAUSES.index(name) for name in holds]
        return np.select([is_below & each for each in holds.values()], places, self.allocation.outcome)

    def served_with_capacity(self, factor: float) -> BoolArray:
        """Whether each site would be served if every beam held `factor` times as much.

        A contention or a share scales all air times alike, and leaves the queues as they are.
        """
        queue = self.allocation.national_queue
        ranked_rows = queue[self.allocation.load_to_here[queue] <= FULL * factor]
        is_served = np.zeros(len(self.listing), dtype=bool)
        is_served[paid_for(ranked_rows, self.cost_brl, self.setup.scenario)] = True
        return is_served

    @cached_property
    def layouts_pct(self) -> FloatArray | None:
        """The share of the layouts that serve each wanted site; None unless the plan was run on them."""
        if self.served_by_layout is None:
            return None
        return np.where(self.is_wanted, 100 * self.served_by_layout.mean(axis=0), np.nan)

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """`MONEY_COLUMNS` for every row. They are empty unless the site fits in its beam."""
        rows = self.allocation.ranked_rows
        columns = {
            "plan_rank": pd.array(np.arange(1, len(rows) + 1), dtype="Int64"),
            "plan_cost_brl": self.cost_brl[rows],
            "plan_cumulative_brl": running_total_brl(self.cost_brl[rows]),
        }
        return pd.DataFrame(columns, rows).reindex(range(len(self.listing)))

    @cached_property
    def dish_m(self) -> FloatArray:
        """Each site's dish: the one to install if it is connected, and else the largest that is allowed."""
        dishes_m = self.allowed_options.dishes_m
        return np.where(self.allocation.connected, dishes_m[self.allocation.dish], dishes_m[-1])

    def sum_by_beam(self, weights: FloatArray | BoolArray) -> FloatArray:
        """For each beam, the sum of a weight over the list's sites in it."""
        return sum_by_beam(self.options.beam_index, weights, self.setup.layout)

    @cached_property
    def beams(self) -> pd.DataFrame:
        """A row for each beam, in the layout's order. A `load` or `demand` of 1 fills the list's share.

        Both include the `existing_load` of the sites that are already connected.
        `room` is for more sites like the beam's own candidates, and so is 0 where the list has none.
        """
        allocation = self.allocation
        beams = pd.DataFrame()
        beams["sites"] = self.sum_by_beam(self.is_site).astype(int)
        beams["candidates"] = self.sum_by_beam(allocation.candidate).astype(int)
        beams["connected"] = self.sum_by_beam(allocation.connected).astype(int)
        own_demand = self.sum_by_beam(allocation.least_air_time)
        beams["demand"] = self.existing_load + own_demand
        beams["load"] = self.existing_load + self.sum_by_beam(allocation.air_time)
        beams["short_mbps"] = self.sum_by_beam(allocation.guaranteed_mbps * allocation.beam_full)
        beams["full"] = self.sum_by_beam(allocation.beam_full) > 0
        beams["fitting"] = beams["candidates"] - self.sum_by_beam(allocation.beam_full).astype(int)
        mean_air_time = (own_demand / beams["candidates"]).fillna(np.inf)
        beams["room"] = room_for(mean_air_time.to_numpy(), beams["demand"].to_numpy())
        beams["existing_load"] = self.existing_load
        beams["existing"] = 0
        if self.existing is not None:
            is_counted = self.existing.is_counted(self.setup)
            beams["existing"] = sum_by_beam(self.existing.beam_index, is_counted, self.setup.layout).astype(
                int
            )
        return beams

    def of_own_beam(self, column: str, rows: IntArray) -> FloatArray:
        """For some rows, a column of `beams` for the beam that each is in; NaN where it is in none."""
        return np.append(self.beams[column], np.nan)[self.options.beam_index[rows]]

    def columns(self, rows: IntArray) -> pd.DataFrame:
        """`PLAN_COLUMNS` for some rows, then those of money and of the layouts if they are in use."""
        allocation = self.allocation
        connected = allocation.connected[rows]
        guaranteed_mbps = np.where(connected, allocation.guaranteed_mbps[rows], np.nan)
        shared_mbps = guaranteed_mbps / np.minimum(self.of_own_beam("load", rows), 1)
        columns = {
            "plan_outcome": pd.array(OUTCOMES, dtype="str").take(allocation.outcome[rows]),
            "plan_dish_m": np.where(connected, self.dish_m[rows], np.nan),
            "plan_guaranteed_mbps": guaranteed_mbps,
            "plan_busy_mbps": np.minimum(shared_mbps, self.sold_mbps[rows]),
            "plan_beam_demand": self.of_own_beam("demand", rows),
            "ibge_municipality": self.listing.at_position("name", rows),
            "ibge_municipality_code": self.listing.at_position("ibge_code", rows),
        }
        table = pd.DataFrame(columns, rows)
        if self.uses_money:
            table = table.join(self.ranking)
        if self.layouts_pct is not None:
            table[LAYOUTS_COLUMN] = self.layouts_pct[rows]
        return table

    def _with_notes(self, results: pd.DataFrame, rows: IntArray, lang: str) -> pd.DataFrame:
        """Some rows' results, with what the plan has to say of each added to its note."""
        notes = with_note(
            results["note"], self.is_near_existing[rows], "note.near_existing", lang, metres=NEAR_M
        )
        return results.assign(note=notes)

    def evaluation(
        self,
        lang: str = "en",
        rows: IntArray | None = None,
        progress: chain.Progress | None = None,
        added: tuple[str, ...] = (),
    ) -> Evaluation:
        """The links of every row or of some, with the scenario's dish, and the plan's columns after them."""
        every_row = np.arange(len(self.listing))
        rows = every_row if rows is None else rows
        is_whole = np.array_equal(rows, every_row)
        if self.links is not None:
            links = self.links if is_whole else self.links.rows(rows)
        elif is_whole:
            links = evaluate(self.listing, self.setup, lang, progress, added, self.traces())
        else:
            links = evaluate(self.listing.take(rows), self.setup, lang, progress, added)
        columns = self.columns(rows)
        results = pd.concat([self._with_notes(links.results, rows, lang), columns], axis=1)
        in_order = sorted((*links.added, *columns), key=lambda name: name in DETAIL_COLUMNS)
        return Evaluation(self.setup, results, links.own, tuple(in_order), self.terms_in_use())

    def terms_in_use(self) -> dict[str, object]:
        """What an export must state of this plan besides its setup: the rules, money and existing sites."""
        terms: dict[str, object] = {}
        if self.request.first:
            terms["first"] = rules_as_text(self.request.first)
        if self.uses_money:
            terms |= {name: getattr(self.setup.scenario, name) for name in MONEY_SETTINGS}
        if self.existing is not None:
            terms["existing_sites"] = len(self.existing.sites)
        if self.request.repeats:
            terms["repeats"] = self.request.repeats
        return terms

    def beside(self, sites: ExistingSites | None) -> "SitePlan":
        """The plan with these sites already on the satellite, or with none."""
        return self.varied(existing=ExistingLinks.traced(sites, self.setup) if sites else None)

    def results_with_own_dish(
        self, rows: IntArray, lang: str, progress: chain.Progress | None
    ) -> pd.DataFrame:
        """`Evaluation.results` of some rows, each with the dish that the plan gives it."""
        usual_m = self.setup.scenario.dish_m
        dishes_m = np.where(self.valid[rows], self.dish_m[rows], usual_m)
        parts: list[pd.DataFrame] = []

        def show(done: int, _: int) -> None:
            if progress:
                progress(sum(map(len, parts)) + done, len(rows))

        for dish_m in np.unique(dishes_m).tolist() or [usual_m]:
            with_it = rows[dishes_m == dish_m]
            if dish_m == usual_m:
                parts.append(self.evaluation(lang, with_it, show).results)
            else:
                links = evaluate(
                    self.listing.take(with_it), self.setup.with_settings(dish_m=dish_m), lang, show
                )
                parts.append(self._with_notes(links.results, with_it, lang).join(self.columns(with_it)))
        return pd.concat(parts).loc[rows]


def plan_list(
    listing: Listing,
    setup: Setup,
    request: PlanRequest = PlanRequest(),
    max_dish_m: float | None = None,
    progress: chain.Progress | None = None,
) -> SitePlan:
    """The list's plan. A `max_dish_m` above the scenario's lets it say later what larger dishes would do."""
    requirements = Requirements.of(listing, request)
    dishes_m = dishes_for(setup.scenario, max_dish_m)
    options = dish_options_of(trace_blocks(listing, setup, progress), dishes_m)
    return SitePlan(listing, requirements, options, setup)


def plan_with_links(
    listing: Listing,
    setup: Setup,
    request: PlanRequest,
    max_dish_m: float | None = None,
    progress: chain.Progress | None = None,
    lang: str = "en",
    added: tuple[str, ...] = (),
) -> SitePlan:
    """As `plan_list`, for a caller that will want every result column: each site is traced just once."""
    requirements = Requirements.of(listing, request)
    dishes_m = dishes_for(setup.scenario, max_dish_m)
    blocks = []

    def traces() -> Iterator[chain.Trace]:
        for trace in trace_blocks(listing, setup):
            blocks.append(dish_options(trace.link, trace.beam_index, dishes_m))
            yield trace

    links = evaluate(listing, setup, lang, progress, added, traces())
    return SitePlan(listing, requirements, concatenate_options(blocks), setup, links=links)
