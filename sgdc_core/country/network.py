"""The network: what each beam and gateway carries, and what a failed gateway takes away."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from sgdc_core.arrays import Columns, FloatArray, Floats
from sgdc_core.country.grid import brazil_grid, seat_survey, survey
from sgdc_core.geo.places import cities
from sgdc_core.planning.allocation import air_time_of
from sgdc_core.planning.by_beam import beam_towns, sum_by_beam
from sgdc_core.planning.plan import SitePlan
from sgdc_core.satellite.beams import BeamLayout
from sgdc_core.satellite.satellite import Satellite
from sgdc_core.scenario import Scenario, after_overhead, link_scenario, outage_pct
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import trace_blocks
from sgdc_core.sites.setup import Setup

_RATES = ("forward_clear_mbps", "forward_faded_mbps", "return_clear_bits_per_symbol")


@dataclass(frozen=True)
class Network:
    """The plan's table of beams, with each one's capacity. A lost beam has no gateway and no rate."""

    beams: pd.DataFrame
    satellite: Satellite

    def gbps(self, direction: str) -> float:
        """The capacity of all the beams in clear sky, "forward" or "return"."""
        return float(self.beams[f"{direction}_mbps"].sum() / 1000)

    def lost(self) -> pd.DataFrame:
        """The beams that have no working gateway."""
        return self.beams[self.beams["gateway"].isna()]

    def by_gateway(self) -> pd.DataFrame:
        """Each gateway's beams, carriers, capacity and listed sites."""
        summed = ["beams", "carriers", "forward_mbps", "return_mbps", "sites"]
        sums = self.beams.assign(beams=1).groupby("gateway")[summed].sum()
        return sums.reindex(self.satellite.gateway_table().index, fill_value=0)


def _mean_by_beam(points: Columns, column: str, weight: Floats, layout: BeamLayout) -> pd.Series:
    """The weighted mean of a column over each beam's points; NaN for a beam that has none."""
    total = sum_by_beam(points["beam_index"], weight * points[column], layout)
    total_weight = sum_by_beam(points["beam_index"], weight * np.isfinite(points[column]), layout)
    return pd.Series(total) / total_weight


@lru_cache(maxsize=16)
def _capacity(scenario: Scenario, satellite: Satellite) -> pd.DataFrame:
    """Each beam's rates, averaged by area over the Brazilian land that it serves.

    That is the throughput when every square kilometre gets the same air time. A beam that serves no grid
    cell, as over a small island, takes the mean of its seats, or else the value at its centre.
    """
    layout = satellite.layout
    land = survey(scenario, satellite)
    seats = seat_survey(scenario, satellite)
    centres = chain.on_terrain(
        layout.values("center_lat_deg"), layout.values("center_lon_deg"), scenario, satellite
    )
    means = {}
    for rate in _RATES:
        mean = _mean_by_beam(land, rate, brazil_grid().area_km2, layout)
        mean = mean.fillna(_mean_by_beam(seats, rate, 1.0, layout))
        means[rate] = mean.fillna(_mean_by_beam(centres, rate, 1.0, layout))
    carriers = layout.values("carriers")
    return_msym_s = carriers * satellite.return_mhz_per_carrier / (1 + scenario.roll_off)
    return pd.DataFrame(
        {
            "beam_id": [beam.beam_id for beam in layout.beams],
            "gateway": layout.values("gateway"),
            "carriers": carriers,
            "forward_mbps": means["forward_clear_mbps"],
            "forward_faded_mbps": means["forward_faded_mbps"],
            "return_mbps": after_overhead(return_msym_s * means["return_clear_bits_per_symbol"], scenario),
            "population": sum_by_beam(seats["beam_index"], cities()["population"].to_numpy(), layout),
        }
    )


def load_of_all_sites(plan: SitePlan) -> FloatArray:
    """Each beam's load if every site with a clear-sky link were connected, with the scenario's dish."""
    has_return = np.concatenate([trace.link.budget("return").mbps > 0 for trace in plan.traces()])
    clear_mbps = plan.options.clear_mbps[:, 0]
    rate_mbps = np.where(plan.is_wanted & has_return & (clear_mbps > 0), clear_mbps, np.nan)
    air_time = air_time_of(plan.allocation.guaranteed_mbps, rate_mbps, plan.setup.scenario)
    return np.where(plan.setup.lost_beams, np.nan, plan.existing_load + plan.sum_by_beam(air_time))


def _load_in_rain(plan: SitePlan) -> FloatArray:
    """Each beam's load with every connected site in its own fade at once. One that is down takes nothing."""
    scenario = plan.setup.scenario
    rate_mbps = np.full(len(plan.listing), np.inf)
    for rows, trace in zip(chain.blocks(len(plan.listing)), plan.traces(), strict=True):
        connected = plan.allocation.connected[rows]
        dishes_m = plan.dish_m[rows]
        for dish_m in np.unique(dishes_m[connected]).tolist():
            with_it = connected & (dishes_m == dish_m)
            faded_mbps = trace.link.with_dish(dish_m).forward_mbps(outage_pct(scenario))
            rate_mbps[rows][with_it] = faded_mbps[with_it]
    load = plan.sum_by_beam(air_time_of(plan.allocation.guaranteed_mbps, rate_mbps, scenario))
    if plan.existing is None:
        return load
    sites = plan.existing.sites
    links = (trace.link for trace in trace_blocks(sites.listing, plan.setup))
    return load + plan.existing.load(plan.setup, sites.forward_mbps(links, outage_pct(scenario)))


def assess_network(plan: SitePlan) -> Network:
    """Each beam's capacity and load under a plan, and what the gateways that are off take away."""
    setup = plan.setup
    lost = setup.lost_beams
    beams = _capacity(link_scenario(setup.scenario), setup.working_satellite).join(plan.beams)
    beams["load_faded"] = _load_in_rain(plan)
    beams["town"] = beam_towns(setup)
    beams["lost_mbps"] = beams["forward_mbps"].where(lost, 0)
    beams.loc[lost, ["forward_mbps", "forward_faded_mbps", "return_mbps"]] = 0.0
    beams.loc[lost, "gateway"] = np.nan
    return Network(beams, setup.satellite)


def largest_towns(setup: Setup, beam_index: int, count: int) -> list[str]:
    """The labels of the most populous seats that a beam serves."""
    seats = seat_survey(link_scenario(setup.scenario), setup.working_satellite)
    return cities()[seats["beam_index"] == beam_index].nlargest(count, "population")["label"].tolist()
