"""What the land gets: each cell's class, and the share of a municipality that meets the target."""

from enum import IntEnum
from functools import lru_cache

import numpy as np
import shapely

from sgdc_core.arrays import BoolArray, Columns, FloatArray, IntArray
from sgdc_core.budget.link import Link
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.country.grid import brazil_grid
from sgdc_core.geo.municipalities import outlines
from sgdc_core.geo.shapes import polygons, touches
from sgdc_core.satellite.satellite import Satellite
from sgdc_core.scenario import Scenario, link_scenario
from sgdc_core.sites import chain
from sgdc_core.sites.ranges import pointing_links
from sgdc_core.sites.setup import Setup

_POINTS_IN_MUNICIPALITY = 150


class Land(IntEnum):
    """A cell's class. A user's own beams are known, so with them nothing `DEPENDS`."""

    MEETS = 0  # wherever the beam falls
    DEPENDS = 1  # on where the beam falls
    LARGER_DISH = 2
    NO_DISH = 3  # not even the largest stock dish meets the target, wherever the beam falls
    NO_SERVICE = 4  # no beam, or no gateway


def _trace(lat_deg: FloatArray, lon_deg: FloatArray, scenario: Scenario, satellite: Satellite) -> chain.Trace:
    return chain.trace_sites(lat_deg, lon_deg, np.full(len(lat_deg), np.nan), scenario, satellite)


def _verdicts(link: Link) -> BoolArray:
    """Whether each site meets the target: a row for where it is, and for a modelled beam's edge and peak."""
    moved = [each.meets_target for _, each in pointing_links(link)]
    return np.array([link.meets_target, *moved])


def _classes_of(link: Link) -> IntArray:
    """Each site's class, if it has service."""
    verdicts = _verdicts(link)
    classes = np.full(len(link.range_km), Land.NO_DISH)
    missing = np.flatnonzero(~verdicts.any(axis=0))
    if len(missing) and link.scenario.dish_m < STOCK_DISHES_M[-1]:
        with_largest = _verdicts(link.take(missing).with_dish(STOCK_DISHES_M[-1]))
        classes[missing[with_largest.any(axis=0)]] = Land.LARGER_DISH
    classes[verdicts.any(axis=0)] = Land.DEPENDS
    classes[verdicts.all(axis=0)] = Land.MEETS
    return classes


@lru_cache(maxsize=6)
def _classified(scenario: Scenario, satellite: Satellite) -> Columns:
    """Each cell's `beam_index`, and its `class` with every gateway on."""
    grid = brazil_grid()

    def compute(rows: slice) -> Columns:
        trace = _trace(grid.lat_deg[rows], grid.lon_deg[rows], scenario, satellite)
        return {"beam_index": trace.beam_index, "class": _classes_of(trace.link).astype(np.uint8)}

    return chain.in_blocks(len(grid.lat_deg), compute)


def has_service(setup: Setup, beam_index: IntArray) -> BoolArray:
    """Whether each point has a beam, and that beam a gateway."""
    return (beam_index >= 0) & ~setup.is_lost(beam_index)


def land_classes(setup: Setup) -> IntArray:
    """The `Land` class of each of Brazil's cells."""
    cells = _classified(link_scenario(setup.scenario), setup.working_satellite)
    return np.where(has_service(setup, cells["beam_index"]), cells["class"], Land.NO_SERVICE)


def _points_over(outline: shapely.Geometry) -> tuple[FloatArray, FloatArray]:
    """The latitudes and longitudes of evenly spaced points in an outline."""
    step_deg = np.sqrt(outline.area / _POINTS_IN_MUNICIPALITY)
    points = []
    for island in polygons(outline):
        west, south, east, north = island.bounds
        lons_deg = np.arange(west + step_deg / 2, east, step_deg)
        lats_deg = np.arange(south + step_deg / 2, north, step_deg)
        lon_deg, lat_deg = np.reshape(np.meshgrid(lons_deg, lats_deg), (2, -1))
        inside = touches(island, lat_deg, lon_deg)
        points.append([lat_deg[inside], lon_deg[inside]])
    lat_deg, lon_deg = np.hstack(points)
    return lat_deg, lon_deg


@lru_cache(maxsize=32)
def municipality_meeting_pct(city_index: int, setup: Setup) -> float | None:
    """The share of a municipality's land that meets the target; None if it has no outline.

    It has points of its own: many municipalities are smaller than a cell, and a click waits for no grid.
    """
    if city_index not in outlines().index:
        return None
    trace = _trace(*_points_over(outlines()[city_index]), setup.scenario, setup.working_satellite)
    meets = trace.link.meets_target & has_service(setup, trace.beam_index)
    return float(100 * meets.mean())
