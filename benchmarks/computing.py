"""The library against itur, and its growth with the number of sites."""

import itertools
import os
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.measure import Result, medians, seconds
from sgdc_core import Scenario, evaluate_sites, plan_sites
from sgdc_core.geo import magnetic
from sgdc_core.planning.grid import brazil_grid
from sgdc_core.propagation import gas_tables
from sgdc_core.satellite import gateways
from sgdc_core.sites.setup import Setup

_RANDOM = np.random.default_rng(1)
_ONE_FROM_ITUR = "import itur; itur.atmospheric_attenuation_slant_path(-15.8, -47.88, 20, 54, 0.5, 0.8)"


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
    # Not even the magnetic field's nodes or a frequency's gas tables carry over.
    magnetic._tile_coefficients.cache_clear()
    gas_tables._tables.cache_clear()
    gateways._feeders.cache_clear()
    return seconds(lambda: function(sites))


def the_plan() -> Iterator[Result]:
    every_dish = partial(plan_sites, scenario=Scenario(max_dish_m=1.8))
    links, ranges, small, large = medians(
        5,
        lambda: time_evaluation(40_000),
        lambda: time_evaluation(40_000, partial(evaluate_sites, ranges=True)),
        lambda: time_evaluation(40_000, every_dish),
        lambda: time_evaluation(400_000, every_dish),
    )
    yield Result("ranges ÷ evaluate_sites, 40,000 sites", f"{ranges:.2f} s, {links:.2f} s", ranges / links, 6)
    yield Result("plan ÷ evaluate_sites, 40,000 sites", f"{small:.2f} s, {links:.2f} s", small / links, 3)
    yield Result("plan of 400,000 ÷ 40,000 sites", f"{large:.1f} s, {small:.2f} s", large / small, 12)


def against_itur() -> Iterator[Result]:
    import itur

    from dashboard.map.heat import heat_image

    warnings.filterwarnings("ignore", module="itur")
    frequencies = itertools.count(18.01, 0.1)

    def baseline() -> float:
        sites = evaluate_sites(new_sites(5570))
        lat, lon, elevation = sites[["lat_deg", "lon_deg", "elevation_deg"]].to_numpy().T.copy()
        return seconds(lambda: itur.atmospheric_attenuation_slant_path(lat, lon, 20, elevation, 0.5, 0.8))

    def heat_layer() -> float:
        return seconds(lambda: heat_image("availability", Setup(Scenario(downlink_ghz=next(frequencies)))))

    theirs, ours, heat = medians(9, baseline, lambda: time_evaluation(5570), heat_layer)
    yield Result(
        "itur ÷ evaluate_sites, 5,570 points",
        f"{theirs:.2f} s, {ours:.3f} s",
        theirs / ours,
        20,
        at_least=True,
    )
    yield Result("heat layer ÷ itur", f"{heat:.2f} s for {len(brazil_grid().uf):,} cells", heat / theirs, 1)


def _process(*arguments: str) -> tuple[float, float, str]:
    """A Python process's wall time, peak memory in MB, and output. POSIX only."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"{arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), output


def whole_processes() -> Iterator[Result]:
    """Run this first: Linux starts a child's peak memory at its parent's."""
    commands = ("-m", "sgdc_core", "site", "Alegrete, RS"), ("-c", _ONE_FROM_ITUR)
    runs = [[_process(*command)[:2] for command in commands] for _ in range(12)][1:]
    (our_s, our_mb), (their_s, their_mb) = np.median(runs, axis=0)
    yield Result("sgdc site ÷ itur process, time", f"{our_s:.2f} s, {their_s:.2f} s", our_s / their_s, 0.5)
    yield Result(
        "sgdc site ÷ itur process, memory", f"{our_mb:.0f} MB, {their_mb:.0f} MB", our_mb / their_mb, 0.5
    )

    _, peak_mb, output = _process("-m", "benchmarks.computing")
    small, large = map(float, output.split())
    yield Result("1,000,000 ÷ 100,000 sites, time", f"{large:.1f} s, {small:.2f} s", large / small, 12)
    yield Result("1,000,000 sites, peak GB", "whole process", peak_mb / 1000, 2)


if __name__ == "__main__":
    print(*medians(3, lambda: time_evaluation(100_000), lambda: time_evaluation(1_000_000)))
