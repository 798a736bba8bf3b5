"""The network: what each beam and gateway carries, and what a failed gateway takes away."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from sgdc_core.arrays import FloatArray
from sgdc_core.budget.link import RETURN_MHZ_PER_CARRIER
from sgdc_core.geo.places import cities
from sgdc_core.language import Message
from sgdc_core.planning.allocation import air_time_of
from sgdc_core.planning.by_beam import beam_towns, sum_by_beam
from sgdc_core.planning.grid import brazil_grid, survey
from sgdc_core.planning.plan import SitePlan
from sgdc_core.satellite.beams import BeamLayout
from sgdc_core.satellite.gateways import gateways
from sgdc_core.scenario import Scenario, link_scenario, outage_pct
from sgdc_core.sites import chain

PUBLISHED_GBPS = {"forward": 37.0, "return": 17.0}
_RATES = ("forward_clear_mbps", "forward_faded_mbps", "return_clear_bits_per_symbol")


@dataclass(frozen=True)
class Network:
    """`beams` is the plan's table of beams, with their capacity. A lost beam has no gateway and no rate."""

    beams: pd.DataFrame

    def gbps(self, direction: str) -> float:
        return float(self.beams[f"{direction}_mbps"].sum() / 1000)

    def lost(self) -> pd.DataFrame:
        return self.beams[self.beams["gateway"].isna()]

    def losses(self) -> list[Message]:
        """What the gateways that are down have cost."""
        lost = self.lost()
        gbps, millions = lost["lost_mbps"].sum() / 1e3, lost["population"].sum() / 1e6
        return [Message("network.lost", gbps=gbps, millions=millions)] if len(lost) else []

    def by_gateway(self) -> pd.DataFrame:
        summed = ["beams", "carriers", "forward_mbps", "return_mbps", "sites"]
        return (
            self.beams.assign(beams=1)
            .groupby("gateway")[summed]
            .sum()
            .reindex(gateways().index, fill_value=0)
        )


@lru_cache(maxsize=16)
def _capacity(scenario: Scenario, layout: BeamLayout) -> pd.DataFrame:
    """Each beam's rates, averaged by area over the Brazilian land that it serves.

    That is the throughput when every square kilometre gets the same air time. A beam that serves no grid
    cell, as over a small island, takes the mean of its seats, or else the value at its centre.
    """
    seats = chain.on_terrain(cities()["lat_deg"].to_numpy(), cities()["lon_deg"].to_numpy(), scenario, layout)
    centres = chain.on_terrain(
        layout.values("center_lat_deg"), layout.values("center_lon_deg"), scenario, layout
    )
    means = pd.DataFrame(np.nan, index=range(len(layout.beams)), columns=_RATES)
    for samples, weight in ((survey(scenario, layout), brazil_grid().area_km2), (seats, 1.0), (centres, 1.0)):
        for rate in _RATES:
            total = pd.Series(sum_by_beam(samples["beam_index"], weight * samples[rate], layout))
            means[rate] = means[rate].fillna(
                total / sum_by_beam(samples["beam_index"], weight * np.isfinite(samples[rate]), layout)
            )
    carriers = layout.values("carriers")
    return_msym_s = carriers * RETURN_MHZ_PER_CARRIER / (1 + scenario.roll_off)
    return pd.DataFrame(
        {
            "beam_id": [beam.beam_id for beam in layout.beams],
            "gateway": layout.values("gateway"),
            "carriers": carriers,
            "forward_mbps": means["forward_clear_mbps"],
            "forward_faded_mbps": means["forward_faded_mbps"],
            "return_mbps": return_msym_s * means["return_clear_bits_per_symbol"],
            "population": sum_by_beam(seats["beam_index"], cities()["population"].to_numpy(), layout),
        }
    )


def load_of_all_sites(plan: SitePlan) -> FloatArray:
    """Each beam's load if every site with a clear-sky link were connected, with the scenario's dish."""
    closes = np.concatenate([state.link.budget("return").mbps > 0 for state in plan.states()])
    rate_mbps = np.where(closes & (plan.options.clear_mbps[:, 0] > 0), plan.options.clear_mbps[:, 0], np.nan)
    air_time = air_time_of(plan.allocation.guaranteed_mbps, rate_mbps, plan.setup.scenario)
    return np.where(
        plan.setup.lost_beams, np.nan, sum_by_beam(plan.options.beam_index, air_time, plan.setup.layout)
    )


def _load_in_rain(plan: SitePlan) -> FloatArray:
    """With every connected site in its own fade at once."""
    scenario, shared, rate_mbps = plan.setup.scenario, plan.allocation, np.full(len(plan.listing), np.inf)
    for rows, state in zip(chain.blocks(len(plan.listing)), plan.states(), strict=True):
        for dish_m in np.unique(plan.dish_m[rows][shared.connected[rows]]).tolist():
            with_it = shared.connected[rows] & (plan.dish_m[rows] == dish_m)
            rate_mbps[rows][with_it] = state.link.with_dish(dish_m).forward_mbps(outage_pct(scenario))[
                with_it
            ]
    air_time = air_time_of(shared.guaranteed_mbps, rate_mbps, scenario)
    return sum_by_beam(plan.options.beam_index, air_time, plan.setup.layout)


def assess_network(plan: SitePlan) -> Network:
    setup = plan.setup
    beams = _capacity(link_scenario(setup.scenario), setup.working_layout).join(plan.beams)
    beams["load_faded"] = _load_in_rain(plan)
    lost = setup.lost_beams
    beams["town"], beams["lost_mbps"] = beam_towns(setup), beams["forward_mbps"].where(lost, 0)
    beams.loc[lost, ["forward_mbps", "forward_faded_mbps", "return_mbps"]] = 0.0
    beams.loc[lost, "gateway"] = np.nan
    return Network(beams)
