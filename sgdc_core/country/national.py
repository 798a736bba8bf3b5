"""The country as a whole: every municipality, and how much of each state meets the target."""

from functools import lru_cache

import numpy as np
import pandas as pd

from sgdc_core.arrays import FloatArray
from sgdc_core.budget.service import STOCK_DISHES_M, availability
from sgdc_core.country.grid import brazil_grid, survey
from sgdc_core.geo.places import cities, states
from sgdc_core.planning.allocation import air_time_of
from sgdc_core.planning.by_beam import sum_by_beam
from sgdc_core.scenario import guaranteed, link_scenario
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import Evaluation, evaluate
from sgdc_core.sites.setup import Setup

CLAIMED_AVAILABILITY_PCT = 99.95


@lru_cache(maxsize=6)
def municipalities(setup: Setup, lang: str) -> Evaluation:
    """The results of every municipal seat, with `ibge_code`, `region` and `population` as its own columns."""
    seats = cities()[["name", "lat_deg", "lon_deg", "ibge_code"]].assign(
        region=cities()["uf"].map(states()["region"]), population=cities()["population"].astype("Int64")
    )
    return evaluate(seats, setup, lang)


def _share_pct(results: pd.DataFrame, weight: pd.Series, group: pd.Series) -> pd.DataFrame:
    """For each group of points, the percentage of its weight that passes each test."""
    works = ~results["gateway_down"]
    passed = pd.DataFrame(
        {
            "covered": works & (results["beam_index"] >= 0),
            "meets_target": works & results["meets_target"],
            "meets_claim": works & (results["link_availability_pct"] >= CLAIMED_AVAILABILITY_PCT),
        }
    )
    passing_weight = passed.mul(weight, axis=0).groupby(group).sum()
    return 100 * passing_weight.div(weight.groupby(group).sum(), axis=0)


def shares(setup: Setup, by: str) -> pd.DataFrame:
    """Percentages for each "uf", each "region", or the "country".

    The columns are pairs: what is counted (area, seats, population) and the test that it passes (covered,
    meets_target, meets_claim). A municipality's whole population counts at its seat, and one whose
    population is unknown counts for none.
    """
    group_of = states().assign(uf=states().index, country="country")[by]
    grid = brazil_grid()
    cells = survey(link_scenario(setup.scenario), setup.working_satellite)
    land = pd.DataFrame(
        {name: cells[name] for name in ("beam_index", "meets_target", "link_availability_pct")}
    )
    land["gateway_down"] = setup.is_lost(cells["beam_index"])
    seats = municipalities(setup, "en").results
    seat_group = cities()["uf"].map(group_of)
    parts = {
        "area": _share_pct(land, pd.Series(grid.area_km2), pd.Series(grid.uf).map(group_of)),
        "seats": _share_pct(seats, pd.Series(1.0, index=seats.index), seat_group),
        "population": _share_pct(seats, cities()["population"].fillna(0), seat_group),
    }
    return pd.concat(parts, axis=1)


@lru_cache(maxsize=6)
def seat_availability_by_dish(setup: Setup) -> pd.DataFrame:
    """Each seat's availability, with a column for each stock dish and for the scenario's.

    0 stands for no link, or for one that is up under 95% of the year.
    """
    lat_deg, lon_deg = cities()["lat_deg"].to_numpy(), cities()["lon_deg"].to_numpy()
    altitude_m = np.full(len(lat_deg), np.nan)
    trace = chain.trace_sites(lat_deg, lon_deg, altitude_m, setup.scenario, setup.working_satellite)
    by_dish = pd.DataFrame()
    for dish_m in sorted({*STOCK_DISHES_M, setup.scenario.dish_m}):
        by_dish[dish_m] = availability(trace.link.with_dish(dish_m))["link_availability_pct"]
    return by_dish.fillna(0).mul(~setup.is_lost(trace.beam_index), axis=0)


def sites_held_by_cell(setup: Setup, existing_load: FloatArray) -> FloatArray:
    """How many sites each cell gets, with the room in each beam spread evenly over the land that it serves.

    The land is that where a site with the scenario's dish would be a candidate. The room is what the sites
    that are already connected leave.
    """
    scenario = setup.scenario
    cells = survey(link_scenario(scenario), setup.working_satellite)
    is_fast_enough = cells["forward_clear_mbps"] >= scenario.plan_mbps
    usable = cells["meets_target"] & is_fast_enough & ~setup.is_lost(cells["beam_index"])
    beam_index = cells["beam_index"][usable]
    area_km2 = brazil_grid().area_km2[usable]
    air_time = air_time_of(
        guaranteed(scenario.plan_mbps, scenario), cells["forward_clear_mbps"][usable], scenario
    )
    load_at_one_site_per_km2 = sum_by_beam(beam_index, area_km2 * air_time, setup.layout)
    room = np.maximum(1 - existing_load, 0)
    sites = np.zeros(len(usable))
    sites[usable] = area_km2 * room[beam_index] / load_at_one_site_per_km2[beam_index]
    return sites
