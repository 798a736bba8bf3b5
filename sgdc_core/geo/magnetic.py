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
    """Each model, by its first year: the series at its start, and their yearly change.

    Both have the axes (row of tiles, column, northward or eastward field, degree in latitude, degree in
    longitude).
    """
    with np.load(DATA_DIR / "magnetic.npz") as file:
        return {int(year): file[year] for year in file}


def _series_on(date: dt.date) -> FloatArray | None:
    """The series for a date, from a model that is linear in time. None if no model covers the date."""
    days_in_year = 366 if calendar.isleap(date.year) else 365
    part_of_year = (date.timetuple().tm_yday - 1) / days_in_year
    for first, (start, yearly) in _models().items():
        if first <= date.year < first + MODEL_YEARS:
            return start + yearly * (date.year - first + part_of_year)
    return None


def _in_tile(degrees: FloatArray, edges_deg: IntArray) -> tuple[IntArray, FloatArray]:
    """Each value's tile along one axis, and the Chebyshev polynomials at its place there, one a row."""
    place = np.interp(degrees, edges_deg, np.arange(len(edges_deg)))
    tile = np.minimum(place.astype(np.intp), len(edges_deg) - 2)
    within_tile = 2 * (place - tile) - 1  # from −1 to 1
    polynomials = chebyshev.chebvander(within_tile, DEGREE).T
    return tile, np.asarray(polynomials, float)


def declination_deg(lat_deg: FloatArray, lon_deg: FloatArray, date: dt.date) -> FloatArray:
    """Degrees east of true north that a compass points. NaN for a date that no model covers."""
    declination = np.full(len(lat_deg), np.nan)
    series = _series_on(date)
    if series is None:
        return declination
    known = np.flatnonzero(np.isfinite(lat_deg + lon_deg))
    row, up = _in_tile(lat_deg[known], LAT_EDGES_DEG)
    column, across = _in_tile(lon_deg[known], LON_EDGES_DEG)
    tiles = np.ravel_multi_index((row, column), series.shape[:2])
    for tile in np.unique(tiles):
        here = np.flatnonzero(tiles == tile)
        coefficients = series[np.unravel_index(tile, series.shape[:2])]
        # The axes: f is the field, u the degree in latitude, a the degree in longitude, and s the site.
        along = np.einsum("fua,as->fus", coefficients, across.take(here, axis=1))
        north, east = np.einsum("fus,us->fs", along, up.take(here, axis=1))
        declination[known[here]] = np.degrees(np.arctan2(east, north))
    return declination
