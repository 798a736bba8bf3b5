"""The one calculation: points → geometry → climate → attenuation → beam → budgets.

A click, a file, a heat layer and the command line all come through `trace` and `quantities`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sgdc_core.arrays import Columns, FloatArray, IntArray
from sgdc_core.budget import service
from sgdc_core.budget.cases import study_cases
from sgdc_core.budget.link import Link, feeder_cn_db
from sgdc_core.geo import geometry
from sgdc_core.propagation.p837 import r001_mm_h
from sgdc_core.propagation.p1511 import terrain_altitude_m
from sgdc_core.propagation.path import Climate, SlantPath, climate_at, slant_path
from sgdc_core.satellite.beams import CARRIER_MHZ, BeamLayout
from sgdc_core.satellite.gateways import feeders, gateways
from sgdc_core.scenario import Scenario, outage_pct

Progress = Callable[[int, int], None]  # called with the rows done and the rows in all
# The settings that a trace's geometry and attenuation depend on, but for the dish's size.
PATH_SETTINGS = (
    "satellite_lon_deg",
    "downlink_ghz",
    "uplink_ghz",
    "dish_efficiency",
    "rain_map",
    "itu_edition",
)
_BLOCK_ROWS = 16_384  # keeps memory flat, and the arrays in the processor's cache


@dataclass(frozen=True)
class Trace:
    """The physical state of some sites, before it is boiled down to columns."""

    lon_deg: FloatArray
    altitude_m: FloatArray
    look: geometry.Look
    climate: Climate
    beam_index: IntArray  # −1 where no beam serves
    link: Link


def _paths(climate: Climate, look: geometry.Look, scenario: Scenario) -> list[SlantPath]:
    return [
        slant_path(climate, freq_ghz, look.elevation_deg, scenario.dish_m, scenario.dish_efficiency)
        for freq_ghz in (scenario.downlink_ghz, scenario.uplink_ghz)
    ]


def _feeder_links(scenario: Scenario, layout: BeamLayout, beam_index: IntArray) -> dict[str, Any]:
    """The fields of `Link` that come from each site's gateway."""
    feeder, names = feeders(scenario), gateways().index.tolist()
    gateway_of_site = np.array([*(names.index(beam.gateway) for beam in layout.beams), -1])[beam_index]
    cn_db = feeder_cn_db(scenario, feeder.look.range_km, feeder.uplink.clear.gas_db)
    by_gateway = {"feeder_cn_db": cn_db, "feeder_range_km": feeder.look.range_km}
    return {name: np.append(values, np.nan)[gateway_of_site] for name, values in by_gateway.items()}


def trace(
    lat_deg: FloatArray, lon_deg: FloatArray, altitude_m: FloatArray, scenario: Scenario, layout: BeamLayout
) -> Trace:
    """A NaN altitude is taken from the terrain map; beyond the map, the geometry is that of sea level."""
    altitude_m = np.where(np.isnan(altitude_m), terrain_altitude_m(lat_deg, lon_deg), altitude_m)
    altitude_km = np.nan_to_num(altitude_m) / 1000
    look = geometry.look(lat_deg, lon_deg, altitude_km, scenario.satellite_lon_deg)
    climate = climate_at(lat_deg, lon_deg, altitude_km, scenario.rain_map, scenario.itu_edition)
    downlink, uplink = _paths(climate, look, scenario)
    serving = layout.serve(lat_deg, lon_deg, look, scenario.satellite_lon_deg)
    link = Link(
        scenario,
        range_km=np.where(look.elevation_deg > 0, look.range_km, np.nan),
        beam_offset_db=serving.offset_db,
        ci_db=serving.ci_db,
        carriers=np.append(layout.values("carriers"), np.nan)[serving.beam_index],
        **_feeder_links(scenario, layout, serving.beam_index),
        downlink=downlink,
        uplink=uplink,
    )
    return Trace(lon_deg, altitude_m, look, climate, serving.beam_index, link)


def link_under(state: Trace, scenario: Scenario, layout: BeamLayout) -> Link:
    """The same sites' link under a scenario with the same orbit, frequencies and dish efficiency."""
    link, climate = state.link.with_dish(scenario.dish_m), state.climate
    if (scenario.rain_map, scenario.itu_edition) != (link.scenario.rain_map, link.scenario.itu_edition):
        rain_mm_h = r001_mm_h(climate.lat_deg, state.lon_deg, scenario.rain_map)
        downlink, uplink = _paths(
            replace(climate, r001_mm_h=rain_mm_h, edition=scenario.itu_edition), state.look, scenario
        )
        link = replace(link, downlink=downlink, uplink=uplink)
    return replace(link, scenario=scenario, **_feeder_links(scenario, layout, state.beam_index))


def quantities(state: Trace) -> Columns:
    """The numeric result columns, and a few more that summaries use."""
    link, scenario = state.link, state.link.scenario
    percent = outage_pct(scenario)
    visible = state.look.elevation_deg > 0
    fade = link.downlink.exceeded(percent)
    fspl_db = link.path_loss_db["forward"]
    bandwidth_mhz = link.carriers * CARRIER_MHZ
    columns: Columns = {
        "altitude_m": state.altitude_m,
        "elevation_deg": state.look.elevation_deg,
        "azimuth_deg": np.where(visible, state.look.azimuth_deg, np.nan),
        "range_km": link.range_km,
        "fspl_db": fspl_db,
        "beam_index": state.beam_index,
        "bandwidth_mhz": bandwidth_mhz,
        "beam_offset_db": link.beam_offset_db,
        "ci_db": np.where(np.isinf(link.ci_db), np.nan, link.ci_db),
        "r001_mm_h": state.climate.r001_mm_h,
        **{name: np.asarray(term) for name, term in fade._asdict().items()},
        "atmosphere_db": fade.total_db,
        **study_cases(scenario, fspl_db, np.asarray(fade.rain_db), bandwidth_mhz),
        **service.availability(link),
        "meets_target": link.meets_target,
        "min_dish_m": service.smallest_dish_m(link),
    }
    for sky, share in (("clear", None), ("faded", percent)):
        forward, back = link.budget("forward", share), link.budget("return", share)
        columns[f"forward_{sky}_cnir_db"] = forward.cnir_db
        columns[f"forward_{sky}_modcod"] = forward.modcod
        columns[f"forward_{sky}_mbps"] = forward.mbps
        columns[f"return_{sky}_mbps"] = back.mbps
        columns[f"return_{sky}_bits_per_symbol"] = back.bits_per_symbol
    return columns


def in_blocks(rows: int, compute: Callable[[slice], Columns], progress: Progress | None = None) -> Columns:
    """Run `compute` over consecutive blocks of rows and join the columns."""
    joined: Columns = {}
    for block in blocks(rows, progress):
        for name, values in compute(block).items():
            if name not in joined:
                joined[name] = np.empty(rows, values.dtype)
            joined[name][block] = values
    return joined


def blocks(rows: int, progress: Progress | None = None) -> Iterator[slice]:
    """Consecutive slices that cover `rows`, reporting each as it is finished. Zero rows give one, empty."""
    for start in range(0, max(rows, 1), _BLOCK_ROWS):
        stop = min(start + _BLOCK_ROWS, rows)
        yield slice(start, stop)
        if progress:
            progress(stop, rows)


def halves(progress: Progress | None) -> tuple[Progress, Progress]:
    """For work that goes through its rows twice, under one bar."""
    show = progress or (lambda done, total: None)
    return lambda done, total: show(done // 2, total), lambda done, total: show((total + done) // 2, total)


def on_terrain(lat_deg: FloatArray, lon_deg: FloatArray, scenario: Scenario, layout: BeamLayout) -> Columns:
    """`quantities` for any number of valid points at ground level."""
    altitude_m = np.full(len(lat_deg), np.nan)
    return in_blocks(
        len(lat_deg),
        lambda rows: quantities(trace(lat_deg[rows], lon_deg[rows], altitude_m[rows], scenario, layout)),
    )
