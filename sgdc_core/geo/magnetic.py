"""Magnetic declination from the World Magnetic Model, through pygeomag.

pygeomag takes one point at a time, so the globe is cut into tiles, one of which holds Brazil, and the
horizontal field in each is a Chebyshev interpolant through 49 of its values. Over Brazil that adds less
than 0.01° to the model's error.
"""

import datetime as dt
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev
from pygeomag import GeoMag, decimal_year_from_date

from sgdc_core.arrays import FloatArray, IntArray

_LAT_EDGES_DEG = np.array([-90, -60, -35, 7, 35, 60, 90])
_LON_EDGES_DEG = np.arange(-210, 196, 45)
_DEGREES = (6, 6)


def _model(year: int) -> GeoMag | None:
    """A new one for each use: it keeps its working values in itself, so threads cannot share it."""
    try:
        model = GeoMag(base_year=year)
        first, last = model.life_span
    except ValueError:
        return None
    return model if first <= year < last else None


@lru_cache(maxsize=256)
def _tile_coefficients(row: int, column: int, date: dt.date) -> FloatArray:
    """One column for the northward field and one for the eastward."""
    up, across = (axis.ravel() for axis in np.meshgrid(*(chebyshev.chebpts1(n + 1) for n in _DEGREES)))
    if (model := _model(date.year)) is None:
        return np.full((len(up), 2), np.nan)
    lat_deg = np.interp(up, (-1, 1), _LAT_EDGES_DEG[row : row + 2]).tolist()
    lon_deg = np.interp(across, (-1, 1), _LON_EDGES_DEG[column : column + 2]).tolist()
    year = decimal_year_from_date(date)
    fields = [model.calculate(lat, lon, 0, year) for lat, lon in zip(lat_deg, lon_deg, strict=True)]
    return np.linalg.solve(chebyshev.chebvander2d(up, across, _DEGREES), [(f.x, f.y) for f in fields])


def _in_tile(degrees: FloatArray, edges_deg: IntArray) -> tuple[IntArray, FloatArray]:
    """Each value's tile along one axis, and its place there, from −1 to 1."""
    place = np.interp(degrees, edges_deg, np.arange(len(edges_deg)))
    tile = np.minimum(place.astype(np.intp), len(edges_deg) - 2)
    return tile, 2 * (place - tile) - 1


def declination_deg(lat_deg: FloatArray, lon_deg: FloatArray, date: dt.date) -> FloatArray:
    """Degrees east of true north that a compass points. NaN for a date that no model covers."""
    known = np.flatnonzero(np.isfinite(lat_deg + lon_deg))
    row, up = _in_tile(lat_deg[known], _LAT_EDGES_DEG)
    column, across = _in_tile(lon_deg[known], _LON_EDGES_DEG)
    tiles, declination = row * len(_LON_EDGES_DEG) + column, np.full(len(lat_deg), np.nan)
    for tile in np.unique(tiles).tolist():
        here = tiles == tile
        terms = chebyshev.chebvander2d(up[here], across[here], _DEGREES)
        north, east = np.einsum(
            "st,tf->fs", terms, _tile_coefficients(*divmod(tile, len(_LON_EDGES_DEG)), date)
        )
        declination[known[here]] = np.degrees(np.arctan2(east, north))
    return declination
