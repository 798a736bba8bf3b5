"""The country as a whole: every municipality, and how much of each state meets the target."""

from functools import lru_cache

import numpy as np
import pandas as pd

from sgdc_core.budget.service import STOCK_DISHES_M, availability
from sgdc_core.geo.places import cities, states
from sgdc_core.planning.allocation import air_time_of, guaranteed
from sgdc_core.planning.by_beam import sum_by_beam
from sgdc_core.planning.grid import brazil_grid, survey
from sgdc_core.scenario import link_scenario
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import Evaluation, evaluate
from sgdc_core.sites.setup import Setup

CLAIMED_AVAILABILITY_PCT = 99.95
_TESTS = ["covered", "meets_target", "meets_claim"]


@lru_cache(maxsize=6)
def municipalities(setup: Setup, lang: str) -> Evaluation:
    """Every seat, with `ibge_code`, `region` and `population` as its own columns."""
    seats = cities()[["name", "lat_deg", "lon_deg", "ibge_code"]].assign(
        region=cities()["uf"].map(states()["region"]), population=cities()["population"].astype("Int64")
    )
    return evaluate(seats, setup, lang)


def _share_pct(results: pd.DataFrame, weight: pd.Series, group: pd.Series) -> pd.DataFrame:
    passed = results.assign(
        covered=results["beam_index"] >= 0,
        meets_claim=results["link_availability_pct"] >= CLAIMED_AVAILABILITY_PCT,
    )[_TESTS].mul(~results["gateway_down"], axis=0)
    return 100 * passed.mul(weight, axis=0).groupby(group).sum().div(weight.groupby(group).sum(), axis=0)


def shares(setup: Setup, by: str) -> pd.DataFrame:
    """Percentages for each "uf", each "region", or the "country".

    The columns are pairs: what is counted (area, seats, population) and the test that it passes (covered,
    meets_target, meets_claim). A municipality's whole population counts at its seat, and one whose
    population is unknown counts for none.
    """
    group_of = {"uf": states().index.to_series(), "region": states()["region"]}.get(by, lambda uf: "country")
    grid = brazil_grid()
    cells = survey(link_scenario(setup.scenario), setup.working_layout)
    land = pd.DataFrame(
        {name: cells[name] for name in ("beam_index", "meets_target", "link_availability_pct")}
    ).assign(gateway_down=setup.is_lost(cells["beam_index"]))
    seats, seat_group = municipalities(setup, "en").results, cities()["uf"].map(group_of)
    parts = {
        "area": _share_pct(land, pd.Series(grid.area_km2), pd.Series(grid.uf).map(group_of)),
        "seats": _share_pct(seats, pd.Series(1.0, index=seats.index), seat_group),
        "population": _share_pct(seats, cities()["population"].fillna(0), seat_group),
    }
    return pd.concat(parts, axis=1)


@lru_cache(maxsize=6)
def seat_availability_by_dish(setup: Setup) -> pd.DataFrame:
    """A column for each stock dish and the scenario's. 0 stands for no link, or one that is up under 95%."""
    lat_deg, lon_deg = cities()["lat_deg"].to_numpy(), cities()["lon_deg"].to_numpy()
    state = chain.trace(lat_deg, lon_deg, np.full(len(lat_deg), np.nan), setup.scenario, setup.working_layout)
    by_dish = {
        dish_m: availability(state.link.with_dish(dish_m))["link_availability_pct"]
        for dish_m in sorted({*STOCK_DISHES_M, setup.scenario.dish_m})
    }
    return pd.DataFrame(by_dish).fillna(0).mul(~setup.is_lost(state.beam_index), axis=0)


def sites_held(setup: Setup) -> pd.Series:
    """How many sites the beams hold in each region, spread evenly over the land that they serve.

    The land is that where a site with the scenario's dish would be a candidate.
    """
    scenario, grid = setup.scenario, brazil_grid()
    cells = survey(link_scenario(scenario), setup.working_layout)
    beam_index, rate_mbps = cells["beam_index"], cells["forward_clear_mbps"]
    usable = cells["meets_target"] & (rate_mbps >= scenario.plan_mbps) & ~setup.is_lost(beam_index)
    beam_index, area_km2 = beam_index[usable], grid.area_km2[usable]
    air_time = air_time_of(guaranteed(scenario.plan_mbps, scenario), rate_mbps[usable], scenario)
    sites = area_km2 / sum_by_beam(beam_index, area_km2 * air_time, setup.layout)[beam_index]
    by_uf = pd.Series(sites).groupby(grid.uf[usable]).sum().reindex(states().index, fill_value=0)
    return by_uf.groupby(states()["region"]).sum()
