"""Brazil as a grid of cells, and the whole calculation at each cell's centre.

Columns are 0.1° wide. Rows are evenly spaced in Mercator y, so that the grid can be laid on a web map as
an image: they are 0.1° tall at the equator and shorter to the south.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, Columns, FloatArray, Floats
from sgdc_core.geo.places import cities, state_at
from sgdc_core.satellite.satellite import Satellite
from sgdc_core.scenario import Scenario
from sgdc_core.sites import chain

STEP_DEG = 0.1
_WEST_DEG, _EAST_DEG = -74.0, -32.0
_SOUTH_DEG, _NORTH_DEG = -34.0, 5.5
_KM_PER_DEG = 111.195


def mercator_y_deg(lat_deg: Floats) -> FloatArray:
    """A latitude's height on a Mercator map, in degrees of the equator."""
    return np.degrees(np.arcsinh(np.tan(np.radians(lat_deg))))


def _latitude_deg(y_deg: FloatArray) -> FloatArray:
    return np.degrees(np.arctan(np.sinh(np.radians(y_deg))))


@dataclass(frozen=True)
class Grid:
    """The cells whose centres are in Brazil."""

    bounds: tuple[tuple[float, float], tuple[float, float]]  # (south, west), (north, east)
    in_brazil: BoolArray  # the image, north at the top; the arrays below list its true cells in order
    lat_deg: FloatArray
    lon_deg: FloatArray
    uf: NDArray[np.object_]
    area_km2: FloatArray


@cache
def brazil_grid() -> Grid:
    """The grid. It is shared: do not modify it."""
    edges = np.arange(float(mercator_y_deg(_NORTH_DEG)), float(mercator_y_deg(_SOUTH_DEG)), -STEP_DEG)
    lon_deg, lat_deg = np.meshgrid(
        np.arange(_WEST_DEG + STEP_DEG / 2, _EAST_DEG, STEP_DEG), _latitude_deg(edges[1:] + STEP_DEG / 2)
    )
    uf = state_at(lat_deg.ravel(), lon_deg.ravel(), reach_km=0).reshape(lat_deg.shape)
    inside = pd.notna(uf)
    bounds = (float(_latitude_deg(edges[-1])), _WEST_DEG), (_NORTH_DEG, _EAST_DEG)
    area_km2 = (STEP_DEG * _KM_PER_DEG * np.cos(np.radians(lat_deg[inside]))) ** 2
    return Grid(bounds, inside, lat_deg[inside], lon_deg[inside], uf[inside], area_km2)


@lru_cache(maxsize=6)
def survey(scenario: Scenario, satellite: Satellite) -> Columns:
    """`chain.quantities` for every cell in Brazil. Shared: do not modify."""
    grid = brazil_grid()
    return chain.on_terrain(grid.lat_deg, grid.lon_deg, scenario, satellite)


@lru_cache(maxsize=6)
def seat_survey(scenario: Scenario, satellite: Satellite) -> Columns:
    """The same for every municipal seat, in the order of `cities()`. Shared: do not modify."""
    return chain.on_terrain(
        cities()["lat_deg"].to_numpy(), cities()["lon_deg"].to_numpy(), scenario, satellite
    )
