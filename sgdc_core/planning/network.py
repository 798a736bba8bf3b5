"""The network: what each beam and gateway carries, how full it is, and what a failed gateway takes away."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from sgdc_core.arrays import Columns
from sgdc_core.budget.link import RETURN_MHZ_PER_CARRIER
from sgdc_core.geo.places import cities
from sgdc_core.language import Message
from sgdc_core.planning.grid import brazil_grid, survey
from sgdc_core.planning.load import SKY_SUFFIXES, beam_loads, plans_mbps, sum_by_beam
from sgdc_core.satellite.beams import BeamPlan
from sgdc_core.satellite.gateways import backup_gateway, gateway_named, gateways
from sgdc_core.scenario import Scenario, outage_pct
from sgdc_core.sites import chain
from sgdc_core.sites.checks import check_sites

PUBLISHED_GBPS = {"forward": 37.0, "return": 17.0}
_RATES = ("forward_clear_mbps", "forward_faded_mbps", "return_clear_bits_per_symbol")


@dataclass(frozen=True)
class Network:
    """`beams` has a row for each beam of the plan, in its order. A lost beam has no gateway and no rate."""

    beams: pd.DataFrame
    down: tuple[str, ...]
    replaced: str | None  # the gateway whose beams the backup took over
    unserved_sites: int  # invalid, or outside every footprint
    unreadable_plans: int  # sites whose own plan cannot be read; they take the scenario's

    def gbps(self, direction: str) -> float:
        return float(self.beams[f"{direction}_mbps"].sum() / 1000)

    def lost(self) -> pd.DataFrame:
        return self.beams[self.beams["gateway"].isna()]

    def failures(self) -> list[Message]:
        """What the gateways that are down have cost."""
        messages = []
        if self.replaced:
            messages.append(Message("network.replaced", backup=backup_gateway(), failed=self.replaced))
        if len(lost := self.lost()):
            gbps, millions = lost["lost_mbps"].sum() / 1e3, lost["population"].sum() / 1e6
            messages.append(Message("network.lost", beams=len(lost), gbps=gbps, millions=millions))
        if count := lost["sites"].sum():
            messages.append(Message("network.cut_off", count=count))
        return messages

    def without_link(self, suffix: str) -> list[Message]:
        """The sites whose beam works but whose own link does not, under one of `SKY_SUFFIXES`."""
        count = self.beams[f"sites_down{suffix}"].sum()
        return [Message(f"network.no_mode{suffix}", count=count)] if count else []

    def notices(self) -> list[Message]:
        """The rows that the load does not count as given."""
        counts = {"network.unserved": self.unserved_sites, "network.unreadable_plans": self.unreadable_plans}
        return [Message(key, count=count) for key, count in counts.items() if count]

    def by_gateway(self) -> pd.DataFrame:
        summed = ["beams", "carriers", "forward_mbps", "return_mbps", "sites"]
        return (
            self.beams.assign(beams=1)
            .groupby("gateway")[summed]
            .sum()
            .reindex(gateways().index, fill_value=0)
        )


@lru_cache(maxsize=16)
def _handed_to_backup(plan: BeamPlan, failed: str) -> BeamPlan:
    beams = (
        replace(beam, gateway=backup_gateway()) if beam.gateway == failed else beam for beam in plan.beams
    )
    return replace(plan, beams=tuple(beams))


@lru_cache(maxsize=16)
def _capacity(scenario: Scenario, plan: BeamPlan) -> pd.DataFrame:
    """Each beam's rates, averaged by area over the Brazilian land that it serves.

    That is the throughput when every square kilometre gets the same air time. A beam that serves no grid
    cell, as over a small island, takes the mean of its seats, or else the value at its centre.
    """
    seats = chain.on_terrain(cities()["lat_deg"].to_numpy(), cities()["lon_deg"].to_numpy(), scenario, plan)
    centres = chain.on_terrain(plan.values("center_lat_deg"), plan.values("center_lon_deg"), scenario, plan)
    means = pd.DataFrame(np.nan, index=range(len(plan.beams)), columns=_RATES)
    for samples, weight in ((survey(scenario, plan), brazil_grid().area_km2), (seats, 1.0), (centres, 1.0)):
        for rate in _RATES:
            total = pd.Series(sum_by_beam(samples, weight * samples[rate], plan))
            means[rate] = means[rate].fillna(
                total / sum_by_beam(samples, weight * np.isfinite(samples[rate]), plan)
            )
    carriers = plan.values("carriers")
    return_msym_s = carriers * RETURN_MHZ_PER_CARRIER / (1 + scenario.roll_off)
    return pd.DataFrame(
        {
            "beam_id": [beam.beam_id for beam in plan.beams],
            "gateway": plan.values("gateway"),
            "carriers": carriers,
            "forward_mbps": means["forward_clear_mbps"],
            "forward_faded_mbps": means["forward_faded_mbps"],
            "return_mbps": return_msym_s * means["return_clear_bits_per_symbol"],
            "population": sum_by_beam(seats, cities()["population"].to_numpy(), plan),
        }
    )


def _at_sites(sites: pd.DataFrame, scenario: Scenario, plan: BeamPlan) -> Columns:
    checked = check_sites(sites)

    def compute(rows: slice) -> Columns:
        state = chain.trace(*checked.points(rows), scenario, plan)
        return {
            "beam_index": state.beam_index,
            "forward_clear_mbps": state.link.budget("forward").mbps,
            "forward_faded_mbps": state.link.budget("forward", outage_pct(scenario)).mbps,
            "return_clear_mbps": state.link.budget("return").mbps,
            "return_faded_mbps": state.link.budget("return", outage_pct(scenario)).mbps,
        }

    return chain.in_blocks(len(sites), compute)


def assess_network(
    scenario: Scenario, plan: BeamPlan, sites: pd.DataFrame | None = None, down: Sequence[str] = ()
) -> Network:
    """Capacity and load with the gateways in `down` switched off. The backup replaces the first of them."""
    down = tuple(dict.fromkeys(map(gateway_named, down)))
    replaced = down[0] if down and backup_gateway() not in down else None
    if replaced:
        plan = _handed_to_backup(plan, replaced)
    if sites is None:
        sites = pd.DataFrame({"lat_deg": [], "lon_deg": []})

    plans, unreadable = plans_mbps(sites, scenario)
    loads = beam_loads(_at_sites(sites, scenario, plan), plans / scenario.contention, plan)
    beams = _capacity(scenario, plan).join(loads)
    lost = beams["gateway"].isin(down)
    beams["lost_mbps"] = beams["forward_mbps"].where(lost, 0)
    beams.loc[lost, ["forward_mbps", "forward_faded_mbps", "return_mbps"]] = 0.0
    beams.loc[lost, ["gateway", "load", "load_faded"]] = np.nan
    beams.loc[lost, ["sites_down", "sites_down_faded"]] = 0
    for suffix in SKY_SUFFIXES.values():
        spare_mbps = (1 - beams[f"load{suffix}"]).clip(lower=0) * beams[f"forward{suffix}_mbps"]
        beams[f"more_sites{suffix}"] = np.floor(spare_mbps * scenario.contention / scenario.plan_mbps)
    return Network(beams, down, replaced, len(sites) - int(beams["sites"].sum()), unreadable)
