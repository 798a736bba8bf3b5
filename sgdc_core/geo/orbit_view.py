"""The Earth as the satellite sees it from its nominal slot: degrees east and north of its nadir.

An antenna's pattern is regular in this view, while on the ground perspective stretches its far side.
Near the horizon the true view folds back on itself, so from there it is continued in a straight line,
and every place keeps a point of its own. Points are rows of two, with the eastward value first.
"""

import numpy as np

from sgdc_core.arrays import FloatArray, Floats
from sgdc_core.geo.geometry import look
from sgdc_core.scenario import Scenario

SLOT_DEG = Scenario().satellite_lon_deg
HORIZON_ARC_DEG = 81.3
# Degrees of arc from the point under the satellite, and the angle off its nadir at which it sees them.
_ARC_DEG = np.append(np.linspace(0, 80, 801), 180)
_ALONG_EQUATOR = look(np.zeros_like(_ARC_DEG), _ARC_DEG, altitude_km=0.0, satellite_lon_deg=0.0)
_OFF_NADIR_DEG = np.degrees(np.arcsin(_ALONG_EQUATOR.from_satellite[:, 1]))
_OFF_NADIR_DEG[-1] = _OFF_NADIR_DEG[-2] + 3


def arc_and_bearing(lon_lat_deg: FloatArray, satellite_lon_deg: float) -> tuple[FloatArray, FloatArray]:
    """Degrees of arc from the point under a satellite, and the bearing in radians from east to north."""
    lon, lat = np.radians(lon_lat_deg - (satellite_lon_deg, 0)).T
    east = np.cos(lat) * np.sin(lon)
    north = np.sin(lat)
    towards_satellite = np.cos(lat) * np.cos(lon)
    arc_deg = np.degrees(np.arctan2(np.hypot(east, north), towards_satellite))
    bearing = np.arctan2(north, east)
    return arc_deg, bearing


def at_arc(arc_deg: Floats, bearing: FloatArray, satellite_lon_deg: float) -> FloatArray:
    """The longitude and latitude at each arc and bearing: the inverse of `arc_and_bearing`."""
    arc = np.radians(arc_deg)
    lon = np.arctan2(np.sin(arc) * np.cos(bearing), np.cos(arc))
    lat = np.arcsin(np.sin(arc) * np.sin(bearing))
    return np.column_stack([satellite_lon_deg + np.degrees(lon), np.degrees(lat)])


def to_view(lon_lat_deg: FloatArray, satellite_lon_deg: float = SLOT_DEG) -> FloatArray:
    """Where the satellite sees each point, in degrees east and north of its nadir."""
    arc_deg, bearing = arc_and_bearing(lon_lat_deg, satellite_lon_deg)
    off_nadir_deg = np.interp(arc_deg, _ARC_DEG, _OFF_NADIR_DEG)
    return np.column_stack([off_nadir_deg * np.cos(bearing), off_nadir_deg * np.sin(bearing)])


def to_ground(view_deg: FloatArray) -> FloatArray:
    """The longitude and latitude of each point of the view: the inverse of `to_view` at the nominal slot."""
    east, north = view_deg.T
    arc_deg = np.interp(np.hypot(east, north), _OFF_NADIR_DEG, _ARC_DEG)
    return at_arc(arc_deg, np.arctan2(north, east), SLOT_DEG)
