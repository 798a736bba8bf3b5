"""The Earth as the satellite sees it from its nominal slot: degrees east and north of its nadir.

An antenna's pattern is regular in this view, while on the ground perspective stretches its far side.
Near the horizon the true view folds back on itself, so from there it is continued in a straight line,
and every place keeps a point of its own. Points are rows of two, with the eastward value first.
"""

import numpy as np

from sgdc_core.arrays import FloatArray
from sgdc_core.geometry import look
from sgdc_core.scenario import Scenario

_SLOT_DEG = Scenario().satellite_lon_deg
# Degrees of arc from the point under the satellite, and the angle off its nadir at which it sees them.
_ARC_DEG = np.append(np.linspace(0, 70, 701), 180)
_OFF_NADIR_DEG = np.degrees(np.arcsin(look(0 * _ARC_DEG, _ARC_DEG, 0.0, 0.0).from_satellite[:, 1]))
_OFF_NADIR_DEG[-1] = _OFF_NADIR_DEG[-2] + 110 * (_OFF_NADIR_DEG[-2] - _OFF_NADIR_DEG[-12])


def to_view(lon_lat_deg: FloatArray) -> FloatArray:
    lon, lat = np.radians(lon_lat_deg - (_SLOT_DEG, 0)).T
    east, north = np.cos(lat) * np.sin(lon), np.sin(lat)
    arc = np.arctan2(np.hypot(east, north), np.cos(lat) * np.cos(lon))
    off_nadir_deg, bearing = np.interp(np.degrees(arc), _ARC_DEG, _OFF_NADIR_DEG), np.arctan2(north, east)
    return np.column_stack([off_nadir_deg * np.cos(bearing), off_nadir_deg * np.sin(bearing)])


def to_ground(view_deg: FloatArray) -> FloatArray:
    east, north = view_deg.T
    arc = np.radians(np.interp(np.hypot(east, north), _OFF_NADIR_DEG, _ARC_DEG))
    bearing = np.arctan2(north, east)
    lon, lat = (
        np.arctan2(np.sin(arc) * np.cos(bearing), np.cos(arc)),
        np.arcsin(np.sin(arc) * np.sin(bearing)),
    )
    return np.column_stack([_SLOT_DEG + np.degrees(lon), np.degrees(lat)])
