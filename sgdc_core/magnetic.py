"""Magnetic declination from the World Magnetic Model, through pygeomag.

pygeomag takes one point at a time, so it is asked for the nodes of a 5° lattice around the sites, and the
horizontal field is interpolated between them. Over Brazil that adds less than 0.05° to the model's error.
"""

import datetime as dt
from functools import lru_cache

import numpy as np
from pygeomag import GeoMag, decimal_year_from_date

from sgdc_core.arrays import FloatArray
from sgdc_core.propagation.p1144 import Lattice, weighted_sum

_LATTICE = Lattice(south_deg=-100, west_deg=-190, step_deg=5, columns=77)
_ROWS = 41


@lru_cache(maxsize=8)
def _model(year: int) -> GeoMag | None:
    try:
        model = GeoMag(base_year=year)
        first, last = model.life_span
    except ValueError:
        return None
    return model if first <= year < last else None


@lru_cache(maxsize=8192)
def _north_and_east_nt(node: int, date: dt.date) -> tuple[float, float]:
    model = _model(date.year)
    if model is None:
        return np.nan, np.nan
    row, column = divmod(node, _LATTICE.columns)
    lat_deg = _LATTICE.south_deg + row * _LATTICE.step_deg
    lon_deg = _LATTICE.west_deg + column * _LATTICE.step_deg
    field = model.calculate(min(max(lat_deg, -89.9), 89.9), lon_deg, 0, decimal_year_from_date(date))
    return field.x, field.y


def declination_deg(lat_deg: FloatArray, lon_deg: FloatArray, date: dt.date) -> FloatArray:
    """Degrees east of true north that a compass points. NaN for a date that no model covers."""
    stencil = list(_LATTICE.bicubic(lat_deg, lon_deg))
    needed = np.zeros(_ROWS * _LATTICE.columns, dtype=bool)
    for nodes, weight in stencil:
        needed[nodes[np.isfinite(weight)]] = True
    field = np.zeros((2, len(needed)))
    for node in np.flatnonzero(needed).tolist():
        field[:, node] = _north_and_east_nt(node, date)
    north, east = weighted_sum(field, iter(stencil))
    return np.degrees(np.arctan2(east, north))
