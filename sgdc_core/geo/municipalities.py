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
    """By row of `cities()`; six newer municipalities have none. Shared: do not modify."""
    with np.load(DATA_DIR / "municipalities.npz") as file:
        points = np.cumsum(file["steps"].T, axis=0) / UNITS_PER_DEG
        offsets = file["rings"], file["polygons"], file["shapes"]
        rows = pd.Index(cities()["ibge_code"]).get_indexer(file["codes"])
    mesh = pd.Series(shapely.from_ragged_array(shapely.GeometryType.MULTIPOLYGON, points, offsets), rows)
    mesh.index.get_loc(rows[0])  # pandas fills its look-up table on first use, which threads must not share
    return mesh


@cache
def _mesh_of(uf: str) -> tuple[IntArray, shapely.STRtree]:
    of_state = outlines()[(cities()["uf"] == uf)[outlines().index]]
    return of_state.index.to_numpy(), shapely.STRtree(of_state.to_numpy())


def municipality_at(lat_deg: FloatArray, lon_deg: FloatArray, where: Whereabouts) -> IntArray:
    """Rows of `cities()`, and −1 outside Brazil.

    The state's outline is finer than the mesh, so it decides first. A point that the mesh leaves at sea or
    across a border takes the nearest municipality of its state.
    """
    found = np.full(len(lat_deg), -1)
    for uf, sites in pd.Series(where.uf).groupby(where.uf).indices.items():
        rows, mesh = _mesh_of(uf)
        holder, held = holders(mesh.geometries, lat_deg[sites], lon_deg[sites])
        found[sites[held]] = rows[holder]
        if len(missed := sites[found[sites] < 0]):
            found[missed] = rows[mesh.nearest(shapely.points(lon_deg[missed], lat_deg[missed]))]
    reach_km = np.where(np.isin(where.city_index, outlines().index), AT_SEAT_KM, NEWER_REACH_KM)
    return np.where((found >= 0) & (where.city_km < reach_km), where.city_index, found)
