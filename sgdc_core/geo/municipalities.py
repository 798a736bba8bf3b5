"""The municipality that holds a point, from IBGE's mesh. The nearest seat is another over half of Brazil."""

from functools import cache

import numpy as np
import pandas as pd
import shapely

from sgdc_core.arrays import FloatArray, IntArray
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.geo.places import AT_SEAT_KM, Whereabouts, cities
from sgdc_core.geo.shapes import holders

UNITS_PER_DEG = 10_000
NEWER_REACH_KM = 3.0  # a municipality that is newer than the mesh gets a circle around its seat


@cache
def outlines() -> pd.Series:
    """Each municipality's outline, by its row of `cities()`. Shared: do not modify.

    Six municipalities are newer than the mesh, and have none.
    """
    with np.load(DATA_DIR / "municipalities.npz") as file:
        points = np.cumsum(file["steps"].T, axis=0) / UNITS_PER_DEG
        offsets = file["rings"], file["polygons"], file["shapes"]
        rows = pd.Index(cities()["ibge_code"]).get_indexer(file["codes"])
    shapes = shapely.from_ragged_array(shapely.GeometryType.MULTIPOLYGON, points, offsets)
    mesh = pd.Series(shapes, rows)
    mesh.index.get_loc(rows[0])  # pandas fills its look-up table on first use, which threads must not share
    return mesh


@cache
def _mesh_of(uf: str) -> tuple[IntArray, shapely.STRtree]:
    """A state's municipalities: their rows of `cities()`, and a tree of their outlines in that order."""
    mesh = outlines()
    is_in_state = cities()["uf"] == uf
    of_state = mesh[is_in_state[mesh.index]]
    return of_state.index.to_numpy(), shapely.STRtree(of_state.to_numpy())


def municipality_at(lat_deg: FloatArray, lon_deg: FloatArray, where: Whereabouts) -> IntArray:
    """The row of `cities()` for the municipality that holds each point; −1 outside Brazil.

    The state's outline is finer than the mesh, so it decides first. A point that the mesh leaves at sea or
    across a border takes the nearest municipality of its state.
    """
    found = np.full(len(lat_deg), -1)
    sites_by_uf = pd.Series(where.uf).groupby(where.uf).indices
    for uf, sites in sites_by_uf.items():
        rows, mesh = _mesh_of(uf)
        holder, held = holders(mesh.geometries, lat_deg[sites], lon_deg[sites])
        found[sites[held]] = rows[holder]
        missed = sites[found[sites] < 0]
        if len(missed):
            points = shapely.points(lon_deg[missed], lat_deg[missed])
            found[missed] = rows[mesh.nearest(points)]
    seat_has_outline = np.isin(where.city_index, outlines().index)
    reach_km = np.where(seat_has_outline, AT_SEAT_KM, NEWER_REACH_KM)
    is_at_seat = (found >= 0) & (where.city_km < reach_km)
    return np.where(is_at_seat, where.city_index, found)
