"""The library against itur, and its growth with the number of sites."""

import itertools
import sys
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.measure import Result, medians, seconds
from sgdc_core import Scenario, evaluate_sites, plan_sites
from sgdc_core.analysis.curve import curve
from sgdc_core.country.grid import brazil_grid
from sgdc_core.planning.plan import plan_with_links
from sgdc_core.planning.rules import PlanRequest, parse_rules
from sgdc_core.propagation import gas_tables
from sgdc_core.report.layer_picture import layer_image
from sgdc_core.satellite import gateways
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.setup import Setup

_RANDOM = np.random.default_rng(1)


def new_sites(count: int) -> pd.DataFrame:
    """Points all over Brazil that no earlier call has seen."""
    grid = brazil_grid()
    cells = _RANDOM.integers(len(grid.lat_deg), size=count)
    lat_deg, lon_deg = np.array([grid.lat_deg[cells], grid.lon_deg[cells]]) + _RANDOM.uniform(
        -0.05, 0.05, (2, count)
    )
    return pd.DataFrame({"lat_deg": lat_deg, "lon_deg": lon_deg})


def time_evaluation(count: int, function: Callable[[pd.DataFrame], object] = evaluate_sites) -> float:
    sites = new_sites(count)
    # Not even a frequency's gas tables or the gateways' paths carry over.
    gas_tables._tables.cache_clear()
    gateways.feeder_paths.cache_clear()
    return seconds(lambda: function(sites))


def the_plan() -> Iterator[Result]:
    every_dish = partial(plan_sites, scenario=Scenario(max_dish_m=1.8))
    links, detail, ranges, small, large = medians(
        3,
        lambda: time_evaluation(40_000),
        lambda: time_evaluation(40_000, partial(evaluate_sites, detail=True)),
        lambda: time_evaluation(40_000, partial(evaluate_sites, ranges=True)),
        lambda: sum(time_evaluation(40_000, every_dish) for _ in range(10)) / 10,
        lambda: time_evaluation(400_000, every_dish),
    )
    yield Result("detail ÷ evaluate_sites, 40,000 sites", f"{detail:.2f} s, {links:.2f} s", detail / links, 2)
    yield Result("ranges ÷ evaluate_sites, 40,000 sites", f"{ranges:.2f} s, {links:.2f} s", ranges / links, 6)
    yield Result("plan ÷ evaluate_sites, 40,000 sites", f"{small:.2f} s, {links:.2f} s", small / links, 3)
    yield Result("plan of 400,000 ÷ 40,000 sites", f"{large:.1f} s, {small:.2f} s", large / small, 12)


def who_goes_first() -> Iterator[Result]:
    def plan(sites: pd.DataFrame, request: PlanRequest) -> Selection:
        counted = sites.assign(pupils=pd.Series(np.arange(len(sites)) % 900).astype("str"))
        selection = Selection.whole(plan_with_links(Listing.of(counted), Setup(), request))
        selection.plan.evaluation()
        selection.by_state(selection.plan.count_values)
        return selection

    def the_curve() -> float:
        selection = plan(new_sites(40_000), PlanRequest())
        return seconds(lambda: curve(selection))

    ruled = PlanRequest(parse_rules(["spread", "remote"]), "pupils")
    plain, with_rules, shared, drawn = medians(
        7,
        *(
            partial(time_evaluation, 40_000, partial(plan, request=request))
            for request in (PlanRequest(), ruled, PlanRequest(parse_rules("share:uf")))
        ),
        the_curve,
    )
    yield Result.ratio("plan with spread, remote and a count ÷ plain", with_rules, plain, "s", 1.3)
    yield Result.ratio("plan with share:uf ÷ plain", shared, plain, "s", 1.3)
    yield Result.ratio("the curve ÷ one plan", drawn, plain, "s", 1)


def _peak_mb(work: Callable[[], object]) -> float:
    """The most memory that Python and NumPy hold at once for the work."""
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def beside_existing() -> Iterator[Result]:
    def signed(sites: pd.DataFrame) -> pd.DataFrame:
        return plan_sites(sites[:30_000], Scenario(budget_brl=1e8), existing=sites[30_000:])

    warnings.filterwarnings("ignore", category=UserWarning)  # some random sites are near each other
    ours, plain = medians(
        7, lambda: time_evaluation(40_000, signed), lambda: time_evaluation(40_000, plan_sites)
    )
    name = "30,000 beside 10,000 existing, with a budget ÷ a plain 40,000"
    yield Result.ratio(f"{name}, time", ours, plain, "s", 1.3)
    sites = new_sites(40_000)
    yield Result.ratio(
        f"{name}, memory", _peak_mb(lambda: signed(sites)), _peak_mb(lambda: plan_sites(sites)), "MB", 1.3
    )


def on_every_layout() -> Iterator[Result]:
    with_layouts = partial(plan_sites, layouts=True)
    small, large = medians(
        1, lambda: time_evaluation(20_000, with_layouts), lambda: time_evaluation(200_000, with_layouts)
    )
    yield Result.ratio("layouts for 200,000 ÷ 20,000 sites", large, small, "s", 12)


def against_itur() -> Iterator[Result]:
    import itur

    warnings.filterwarnings("ignore", module="itur")
    frequencies = itertools.count(18.01, 0.1)

    def baseline() -> float:
        sites = evaluate_sites(new_sites(5570))
        lat, lon, elevation = sites[["lat_deg", "lon_deg", "elevation_deg"]].to_numpy().T.copy()
        return seconds(lambda: itur.atmospheric_attenuation_slant_path(lat, lon, 20, elevation, 0.5, 0.8))

    def heat_layer() -> float:
        return seconds(lambda: layer_image("availability", Setup(Scenario(downlink_ghz=next(frequencies)))))

    def with_usual_settings() -> float:
        sites = new_sites(5570)
        return seconds(lambda: evaluate_sites(sites))

    theirs, first, later, heat = medians(
        15, baseline, lambda: time_evaluation(5570), with_usual_settings, heat_layer
    )
    for name, ours in (("as if with new settings", first), ("with settings used before", later)):
        detail = f"{theirs:.2f} s, {ours:.4f} s"
        yield Result(
            f"itur ÷ evaluate_sites, 5,570 new points, {name}", detail, theirs / ours, 50, at_least=True
        )
    yield Result("heat layer ÷ itur", f"{heat:.2f} s for {len(brazil_grid().uf):,} cells", heat / theirs, 1)


if __name__ == "__main__":
    time_evaluation(5570)  # loads the data files
    print(time_evaluation(int(sys.argv[1])))
