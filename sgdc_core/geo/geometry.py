"""Look angles and range from the WGS-84 ellipsoid to a geostationary satellite.

Vectors are Earth-fixed, in km, with x, y and z along the last axis.
"""

from typing import NamedTuple

import numpy as np

from sgdc_core.arrays import FloatArray, Floats, sin_and_cos

ORBIT_RADIUS_KM = 42_164.17
_MEAN_RADIUS_KM = 6371.0
LIGHT_KM_S = 299_792.458
_EQUATOR_KM = 6378.137
_POLE_KM = _EQUATOR_KM * (1 - 1 / 298.257223563)
_ECCENTRICITY_2 = 1 - (_POLE_KM / _EQUATOR_KM) ** 2


class Look(NamedTuple):
    """The line of sight from each site to the satellite."""

    elevation_deg: FloatArray
    azimuth_deg: FloatArray  # clockwise from true north
    range_km: FloatArray
    from_satellite: FloatArray  # unit vectors towards the sites


def wrap_longitude(lon_deg: Floats) -> FloatArray:
    """Longitudes in −180…180, those already there unchanged to the last bit."""
    return np.where(np.abs(lon_deg) <= 180, lon_deg, np.round((lon_deg + 180) % 360 - 180, 10))


def unit(vectors: FloatArray) -> FloatArray:
    """The vectors scaled to a length of one."""
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def position_km(lat_deg: Floats, lon_deg: Floats, altitude_km: Floats = 0.0) -> FloatArray:
    """The Earth-fixed vector of each point."""
    sin_lat, cos_lat = sin_and_cos(lat_deg)
    sin_lon, cos_lon = sin_and_cos(lon_deg)
    normal = _EQUATOR_KM / np.sqrt(1 - _ECCENTRICITY_2 * sin_lat**2)
    from_axis = (normal + altitude_km) * cos_lat
    z = (normal * (1 - _ECCENTRICITY_2) + altitude_km) * sin_lat
    return np.stack([from_axis * cos_lon, from_axis * sin_lon, z], axis=-1)


def satellite_km(satellite_lon_deg: float) -> FloatArray:
    """The Earth-fixed vector of a geostationary satellite."""
    lon = np.radians(satellite_lon_deg)
    return ORBIT_RADIUS_KM * np.array([np.cos(lon), np.sin(lon), 0.0])


def look(lat_deg: Floats, lon_deg: Floats, altitude_km: Floats, satellite_lon_deg: float) -> Look:
    """Where the satellite stands in each site's sky, without refraction."""
    path = satellite_km(satellite_lon_deg) - position_km(lat_deg, lon_deg, altitude_km)
    x, y, z = np.moveaxis(path, -1, 0)
    sin_lat, cos_lat = sin_and_cos(lat_deg)
    sin_lon, cos_lon = sin_and_cos(lon_deg)
    outward = x * cos_lon + y * sin_lon
    east = y * cos_lon - x * sin_lon
    north = z * cos_lat - outward * sin_lat
    up = z * sin_lat + outward * cos_lat
    range_km = np.sqrt(x**2 + y**2 + z**2)
    return Look(
        elevation_deg=np.degrees(np.arctan2(up, np.sqrt(east**2 + north**2))),
        azimuth_deg=180 - np.degrees(np.arctan2(east, -north)),
        range_km=range_km,
        from_satellite=-path / range_km[..., None],
    )


def ground_point(directions: FloatArray, satellite_lon_deg: float) -> tuple[FloatArray, FloatArray]:
    """Latitude and longitude where rays from the satellite land. A ray that misses gives the limb."""
    to_sphere = 1 / np.array([_EQUATOR_KM, _EQUATOR_KM, _POLE_KM])
    origin = satellite_km(satellite_lon_deg) * to_sphere
    ray = unit(directions * to_sphere)
    nearest = -ray @ origin
    half_chord = np.sqrt(np.maximum(nearest**2 - origin @ origin + 1, 0))
    on_sphere = origin + (nearest - half_chord)[..., None] * ray
    x, y, z = np.moveaxis(on_sphere / to_sphere, -1, 0)
    lat_deg = np.degrees(np.arctan2(z, (1 - _ECCENTRICITY_2) * np.hypot(x, y)))
    lon_deg = np.degrees(np.arctan2(y, x))
    return lat_deg, lon_deg


def axes_across(direction: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Unit vectors to the east and the north, square to a line of sight from the satellite."""
    east = unit(np.cross(direction, np.array([0.0, 0.0, 1.0])))
    return east, np.cross(east, direction)


def free_space_loss_db(range_km: Floats, freq_ghz: Floats) -> FloatArray:
    """Spreading loss between isotropic antennas (ITU-R P.525)."""
    return 92.44 + 20 * np.log10(np.multiply(range_km, freq_ghz))


def ground_distance_km(
    lat_deg: Floats, lon_deg: Floats, to_lat_deg: Floats, to_lon_deg: Floats
) -> FloatArray:
    """The distance along the ground: the straight line on the ellipsoid, bent to the Earth's mean radius."""
    chord_km = np.linalg.norm(position_km(lat_deg, lon_deg) - position_km(to_lat_deg, to_lon_deg), axis=-1)
    return 2 * _MEAN_RADIUS_KM * np.arcsin(np.minimum(chord_km / (2 * _MEAN_RADIUS_KM), 1))
