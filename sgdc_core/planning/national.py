"""The country as a whole: every municipality, and how much of each state meets the target."""

from functools import lru_cache

import pandas as pd

from sgdc_core.geo.places import cities, states
from sgdc_core.planning.grid import brazil_grid, survey
from sgdc_core.sites.evaluate import Evaluation, Setup, evaluate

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
    )[_TESTS]
    return 100 * passed.mul(weight, axis=0).groupby(group).sum().div(weight.groupby(group).sum(), axis=0)


def shares(setup: Setup, by: str) -> pd.DataFrame:
    """Percentages for each "uf", each "region", or the "country".

    The columns are pairs: what is counted (area, seats, population) and the test that it passes (covered,
    meets_target, meets_claim). A municipality's whole population counts at its seat, and one whose
    population is unknown counts for none.
    """
    group_of = {"uf": states().index.to_series(), "region": states()["region"]}.get(by, lambda uf: "country")
    grid = brazil_grid()
    cells = survey(setup.scenario, setup.plan)
    land = pd.DataFrame(
        {name: cells[name] for name in ("beam_index", "meets_target", "link_availability_pct")}
    )
    seats, seat_group = municipalities(setup, "en").results, cities()["uf"].map(group_of)
    parts = {
        "area": _share_pct(land, pd.Series(grid.area_km2), pd.Series(grid.uf).map(group_of)),
        "seats": _share_pct(seats, pd.Series(1.0, index=seats.index), seat_group),
        "population": _share_pct(seats, cities()["population"].fillna(0), seat_group),
    }
    return pd.concat(parts, axis=1)
