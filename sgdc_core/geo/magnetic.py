"""Magnetic declination from the World Magnetic Model.

The globe is cut into tiles, one of which holds Brazil. data/magnetic.npz has the horizontal field in each as
a Chebyshev series, which over Brazil adds less than 0.01° to the model's error.
"""

import calendar
import datetime as dt
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from sgdc_core.arrays import FloatArray, IntArray
from sgdc_core.datafiles import DATA_DIR

LAT_EDGES_DEG = np.array([-90, -60, -35, 7, 35, 60, 90])
LON_EDGES_DEG = np.arange(-210, 196, 45)
DEGREE = 6
MODEL_YEARS = 5


@cache
def _models() -> dict[int, FloatArray]:
    """By first year: the series at its start and their yearly change, each with the axes (row of tiles,
    column, northward or eastward field, degree in latitude, degree in longitude)."""
    with np.load(DATA_DIR / "magnetic.npz") as file:
        return {int(year): file[year] for year in file}


def _series_on(date: dt.date) -> FloatArray | None:
    """Each model is linear in time."""
    part_of_year = (date.timetuple().tm_yday - 1) / (365 + calendar.isleap(date.year))
    for first, (start, yearly) in _models().items():
        if first <= date.year < first + MODEL_YEARS:
            return start + yearly * (date.year - first + part_of_year)
    return None


def _in_tile(degrees: FloatArray, edges_deg: IntArray) -> tuple[IntArray, FloatArray]:
    """Each value's tile along one axis, and the Chebyshev polynomials at its place there, one a row."""
    place = np.interp(degrees, edges_deg, np.arange(len(edges_deg)))
    tile = np.minimum(place.astype(np.intp), len(edges_deg) - 2)
    return tile, np.asarray(chebyshev.chebvander(2 * (place - tile) - 1, DEGREE).T, float)


def declination_deg(lat_deg: FloatArray, lon_deg: FloatArray, date: dt.date) -> FloatArray:
    """Degrees east of true north that a compass points. NaN for a date that no model covers."""
    declination = np.full(len(lat_deg), np.nan)
    if (series := _series_on(date)) is None:
        return declination
    known = np.flatnonzero(np.isfinite(lat_deg + lon_deg))
    row, up = _in_tile(lat_deg[known], LAT_EDGES_DEG)
    column, across = _in_tile(lon_deg[known], LON_EDGES_DEG)
    tiles = np.ravel_multi_index((row, column), series.shape[:2])
    for tile in np.unique(tiles):
        here, own = np.flatnonzero(tiles == tile), series[np.unravel_index(tile, series.shape[:2])]
        along = np.einsum("fua,as->fus", own, across.take(here, axis=1))
        north, east = np.einsum("fus,us->fs", along, up.take(here, axis=1))
        declination[known[here]] = np.degrees(np.arctan2(east, north))
    return declination
