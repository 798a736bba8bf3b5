"""The one calculation: points → geometry → climate → attenuation → beam → budgets.

A click, a file, a heat layer and the command line all come through `trace_sites` and `quantities`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sgdc_core.arrays import Columns, FloatArray, IntArray
from sgdc_core.budget import service
from sgdc_core.budget.cases import local_cases, study_cases
from sgdc_core.budget.feeder_fade import feed_outage_pct
from sgdc_core.budget.link import Link, feeder_cn_db
from sgdc_core.geo import geometry
from sgdc_core.propagation.p1511 import terrain_altitude_m
from sgdc_core.propagation.path import Climate, SlantPath, climate_at, slant_path
from sgdc_core.satellite.reuse import reuse_at
from sgdc_core.satellite.satellite import Satellite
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


def _path(freq_ghz: float, climate: Climate, look: geometry.Look, scenario: Scenario) -> SlantPath:
    return slant_path(climate, freq_ghz, look.elevation_deg, scenario.dish_m, scenario.dish_efficiency)


def _beam_fields(scenario: Scenario, satellite: Satellite, beam_index: IntArray) -> dict[str, Any]:
    """The fields of `Link` that are the same for all of a beam's sites."""
    layout = satellite.layout
    feeder = satellite.feeders(scenario)
    cn_db = feeder_cn_db(scenario, satellite, feeder.look.range_km, feeder.uplink.clear.gas_db)
    names = satellite.gateway_names
    gateway_of_beam = [names.index(beam.gateway) for beam in layout.beams]
    by_beam = {
        "carriers": layout.values("carriers"),
        "beam_eirp_dbw": layout.own_or("eirp_dbw", scenario.eirp_dbw),
        "beam_gt_db_k": layout.own_or("gt_db_k", scenario.satellite_gt_db_k),
        "feeder_cn_db": cn_db[gateway_of_beam],
        "feeder_range_km": feeder.look.range_km[gateway_of_beam],
        "feed_outage_pct": feed_outage_pct(scenario, satellite)[gateway_of_beam],
    }
    # A site that no beam serves has the index −1, and so takes the NaN at the end.
    return {name: np.append(values, np.nan)[beam_index] for name, values in by_beam.items()}


def trace_sites(
    lat_deg: FloatArray, lon_deg: FloatArray, altitude_m: FloatArray, scenario: Scenario, satellite: Satellite
) -> Trace:
    """The sites' geometry, climate, beam and link.

    A NaN altitude is taken from the terrain map. Beyond that map, the geometry is that of sea level.
    """
    altitude_m = np.where(np.isnan(altitude_m), terrain_altitude_m(lat_deg, lon_deg), altitude_m)
    altitude_km = np.nan_to_num(altitude_m) / 1000
    look = geometry.look(lat_deg, lon_deg, altitude_km, scenario.satellite_lon_deg)
    climate = climate_at(lat_deg, lon_deg, altitude_km, scenario.rain_map, scenario.itu_edition)
    serving = satellite.layout.serve(lat_deg, lon_deg, look, scenario)
    link = Link(
        scenario,
        satellite,
        range_km=np.where(look.elevation_deg > 0, look.range_km, np.nan),
        beam_offset_db=serving.offset_db,
        ci_db=serving.ci_db,
        return_ci_db=serving.return_ci_db,
        downlink=_path(scenario.downlink_ghz, climate, look, scenario),
        uplink=_path(scenario.uplink_ghz, climate, look, scenario),
        **_beam_fields(scenario, satellite, serving.beam_index),
    )
    return Trace(lon_deg, altitude_m, look, climate, serving.beam_index, link)


def with_other_beams(trace: Trace, satellite: Satellite) -> Trace:
    """The same sites under a satellite with other beams, with their geometry and climate as they are."""
    scenario = trace.link.scenario
    serving = satellite.layout.serve(trace.climate.lat_deg, trace.lon_deg, trace.look, scenario)
    link = replace(
        trace.link,
        satellite=satellite,
        beam_offset_db=serving.offset_db,
        ci_db=serving.ci_db,
        return_ci_db=serving.return_ci_db,
        **_beam_fields(scenario, satellite, serving.beam_index),
    )
    return replace(trace, beam_index=serving.beam_index, link=link)


def link_under(trace: Trace, scenario: Scenario, satellite: Satellite) -> Link:
    """The same sites' link under a scenario with the same orbit, frequencies and dish efficiency.

    The satellite has the trace's own beams, though other gateways may feed them.
    """
    link = trace.link.with_dish(scenario.dish_m)
    earlier = link.scenario
    if scenario.rain_map != earlier.rain_map or scenario.itu_edition != earlier.itu_edition:
        lat_deg, altitude_km = trace.climate.lat_deg, trace.climate.altitude_km
        climate = climate_at(lat_deg, trace.lon_deg, altitude_km, scenario.rain_map, scenario.itu_edition)
        downlink = _path(scenario.downlink_ghz, climate, trace.look, scenario)
        uplink = _path(scenario.uplink_ghz, climate, trace.look, scenario)
        link = replace(link, downlink=downlink, uplink=uplink)
    if satellite.layout.has_own_eirp and scenario.eirp_dbw != earlier.eirp_dbw:
        serving = satellite.layout.serve(trace.climate.lat_deg, trace.lon_deg, trace.look, scenario)
        link = replace(link, ci_db=serving.ci_db)
    beam_fields = _beam_fields(scenario, satellite, trace.beam_index)
    return replace(link, scenario=scenario, satellite=satellite, **beam_fields)


def quantities(trace: Trace) -> Columns:
    """The numeric result columns, and a few more that summaries use."""
    link = trace.link
    scenario = link.scenario
    percent = outage_pct(scenario)
    visible = trace.look.elevation_deg > 0
    fade = link.downlink.exceeded(percent)
    fspl_db = link.path_loss_db["forward"]
    bandwidth_mhz = link.carriers * link.satellite.carrier_mhz
    columns: Columns = {
        "altitude_m": trace.altitude_m,
        "elevation_deg": trace.look.elevation_deg,
        "azimuth_deg": np.where(visible, trace.look.azimuth_deg, np.nan),
        "range_km": link.range_km,
        "fspl_db": fspl_db,
        "beam_index": trace.beam_index,
        "bandwidth_mhz": bandwidth_mhz,
        "beam_offset_db": link.beam_offset_db,
        "ci_db": np.where(np.isinf(link.ci_db), np.nan, link.ci_db),
        "r001_mm_h": trace.climate.r001_mm_h,
        **{name: np.asarray(term) for name, term in fade._asdict().items()},
        "atmosphere_db": fade.total_db,
        **study_cases(scenario, fspl_db, np.asarray(fade.rain_db), bandwidth_mhz),
        **service.availability(link),
        "meets_target": link.meets_target,
        "min_dish_m": service.smallest_dish_m(link),
    }
    for sky, share in (("clear", None), ("faded", percent)):
        forward = link.budget("forward", share)
        back = link.budget("return", share)
        columns[f"forward_{sky}_cnir_db"] = forward.cnir_db
        columns[f"forward_{sky}_modcod"] = forward.modcod
        columns[f"forward_{sky}_mbps"] = forward.mbps
        columns[f"return_{sky}_mbps"] = back.mbps
        columns[f"return_{sky}_bits_per_symbol"] = back.bits_per_symbol
    return columns


def details(trace: Trace, columns: Columns) -> Columns:
    """`DETAIL_COLUMNS`, given the trace's `quantities`."""
    link = trace.link
    layout, satellite_lon_deg = link.satellite.layout, link.scenario.satellite_lon_deg
    u_squared, _ = layout.reach(trace.climate.lat_deg, trace.lon_deg, trace.look, satellite_lon_deg)
    reuse = reuse_at(layout, u_squared, trace.beam_index, satellite_lon_deg)
    return {
        **local_cases(columns["study_cn_db"], columns["rain_db"], columns["bandwidth_mhz"], reuse),
        **service.weakness(link, columns["limited_by"], columns["terminal_outage_pct"]),
        "shannon_mbps": link.shannon_mbps(),
        "gateway_availability_pct": np.where(
            np.isinf(link.feed_outage_pct), np.nan, 100 - link.feed_outage_pct
        ),
    }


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
    """Two reporters that fill half of one bar each, for work that goes through its rows twice."""

    def first(done: int, total: int) -> None:
        if progress:
            progress(done // 2, total)

    def second(done: int, total: int) -> None:
        if progress:
            progress((total + done) // 2, total)

    return first, second


def on_terrain(lat_deg: FloatArray, lon_deg: FloatArray, scenario: Scenario, satellite: Satellite) -> Columns:
    """`quantities` for any number of valid points at ground level."""
    altitude_m = np.full(len(lat_deg), np.nan)

    def compute(rows: slice) -> Columns:
        return quantities(trace_sites(lat_deg[rows], lon_deg[rows], altitude_m[rows], scenario, satellite))

    return in_blocks(len(lat_deg), compute)
