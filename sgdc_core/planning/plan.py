"""`plan_sites`: which sites of a list fit, with which dish and at what speed.

A site's outcome is decided here alone. Pages, exports and the report all read it from a `SitePlan`.
"""

import datetime as dt
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.columns import OUTCOMES, PLAN_COLUMNS
from sgdc_core.geo.municipalities import municipalities_of
from sgdc_core.geo.places import cities
from sgdc_core.planning.allocation import FULL, Allocation, allocate
from sgdc_core.planning.by_beam import sum_by_beam
from sgdc_core.planning.demand import Demand, demand_of
from sgdc_core.planning.dishes import DishOptions, dish_options, dishes_for
from sgdc_core.satellite.beams import BeamLayout
from sgdc_core.scenario import Scenario
from sgdc_core.sites.evaluate import Evaluation, evaluate
from sgdc_core.sites.setup import Setup, checked_setup


@dataclass(frozen=True, eq=False)
class SitePlan:
    links: Evaluation
    options: DishOptions  # may hold more dishes than the scenario allows
    demand: Demand
    setup: Setup

    def with_settings(self, **changes: float) -> "SitePlan":
        """For any of `PLAN_SETTINGS`."""
        return replace(self, setup=self.setup.with_settings(**changes))

    @cached_property
    def valid(self) -> BoolArray:
        return (self.links.results["status"] != "invalid").to_numpy()

    @cached_property
    def sold_mbps(self) -> FloatArray:
        return self.demand.sold_mbps(self.setup.scenario.plan_mbps)

    @cached_property
    def allocation(self) -> Allocation:
        return allocate(self.options, self.valid, self.sold_mbps, self.demand.priority, self.setup)

    @cached_property
    def counts(self) -> dict[str, int]:
        """Sites by outcome, from "connected" down. They add up to the list's length."""
        counts = np.bincount(self.allocation.outcome, minlength=len(OUTCOMES)).tolist()
        return dict(zip(OUTCOMES[::-1], counts[::-1], strict=True))

    @cached_property
    def dishes(self) -> dict[float, int]:
        """How many of each size to install."""
        sizes, counts = np.unique(
            self.options.dishes_m[self.allocation.dish[self.allocation.connected]], return_counts=True
        )
        return dict(zip(sizes.tolist(), counts.tolist(), strict=True))

    @cached_property
    def beams(self) -> pd.DataFrame:
        """A row for each beam, in the beam layout's order. A `load` or `demand` of 1 fills it."""
        shared = self.allocation
        faded_mbps = self.options.faded_mbps[np.arange(len(shared.dish)), shared.dish]
        weights = {
            "sites": np.ones(len(shared.dish)),
            "candidates": shared.candidate,
            "connected": shared.connected,
            "demand": shared.least_air_time,
            "load": shared.air_time,
            "load_faded": shared.guaranteed_mbps / np.where(shared.connected, faded_mbps, np.inf),
            "short_mbps": shared.guaranteed_mbps * (shared.candidate & ~shared.connected),
        }
        layout = self.setup.layout
        table = pd.DataFrame(
            {name: sum_by_beam(self.options.beam_index, each, layout) for name, each in weights.items()}
        )
        table = table.astype(dict.fromkeys(("sites", "candidates", "connected"), int))
        # More sites like the beam's own candidates; so none where the list has none.
        mean_air_time = table["demand"] / table["candidates"]
        room = ((FULL - table["demand"]) // mean_air_time).clip(lower=0).fillna(0).astype(int)
        return table.assign(full=table["connected"] < table["candidates"], room=room)

    @cached_property
    def evaluation(self) -> Evaluation:
        """The links, with the plan's columns added."""
        results, shared, beam_index = self.links.results, self.allocation, self.options.beam_index
        load, demand = (np.append(self.beams[name], np.nan)[beam_index] for name in ("load", "demand"))
        guaranteed_mbps = np.where(shared.connected, shared.guaranteed_mbps, np.nan)
        municipality = municipalities_of(results)
        planned = results.assign(
            plan_outcome=pd.array(OUTCOMES, dtype="str").take(shared.outcome),
            plan_dish_m=np.where(shared.connected, self.options.dishes_m[shared.dish], np.nan),
            plan_guaranteed_mbps=guaranteed_mbps,
            plan_busy_mbps=np.minimum(guaranteed_mbps / np.minimum(load, 1), self.sold_mbps),
            plan_beam_demand=demand,
            ibge_municipality=cities()["name"].array.take(municipality, allow_fill=True),
            ibge_municipality_code=pd.array(cities()["ibge_code"], dtype="Int64").take(
                municipality, allow_fill=True
            ),
        )
        return Evaluation(self.setup, planned, self.links.own, (*self.links.added, *PLAN_COLUMNS))


def plan_list(links: Evaluation, max_dish_m: float | None = None) -> SitePlan:
    """Give a `max_dish_m` above the scenario's to ask later what larger dishes would do."""
    options = dish_options(links.results, links.setup, dishes_for(links.setup.scenario, max_dish_m))
    return SitePlan(links, options, demand_of(links.own), links.setup)


def plan_sites(
    sites: pd.DataFrame,
    scenario: Scenario | None = None,
    *,
    beams: BeamLayout | None = None,
    date: dt.date | None = None,
    ranges: bool = False,
    gateways_down: Iterable[str] = (),
) -> pd.DataFrame:
    """Which sites fit in their beams: the table of `evaluate_sites`, then the plan's columns.

    `sites` may have its own `plan_mbps` and a `priority` (1 goes first). An unusable value gets the default
    and a warning. `gateways_down` names gateways that are off; Salvador stands in for the first.

    >>> sites = pd.DataFrame({"lat_deg": [-15.8] * 3, "lon_deg": -47.88, "priority": [3, 1, 2]})
    >>> plan_sites(sites, Scenario(plan_mbps=200, contention=1))["plan_outcome"].tolist()
    ['beam_full', 'connected', 'connected']
    """
    planned = plan_list(evaluate(sites, checked_setup(scenario, beams, date, gateways_down), ranges=ranges))
    for notice in planned.demand.notices():
        warnings.warn(notice.text("en"), stacklevel=2)
    return planned.evaluation.table().set_axis(sites.index)
