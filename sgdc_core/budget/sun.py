"""Sun outages: the days around each equinox when the Sun passes behind the satellite."""

import datetime as dt
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from sgdc_core.arrays import FloatArray
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.geo import geometry
from sgdc_core.geo.geometry import position_km
from sgdc_core.geo.municipalities import municipality_at
from sgdc_core.geo.places import cities, locate, nearest_seats
from sgdc_core.satellite.antenna import dish_beamwidth_deg
from sgdc_core.scenario import Scenario

SUN_RADIUS_DEG = 0.267
_J2000 = dt.datetime(2000, 1, 1, 12, tzinfo=dt.UTC)


class SunOutage(NamedTuple):
    start: dt.datetime
    peak: dt.datetime
    end: dt.datetime


def subsolar_point_deg(days: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The Sun's declination and east longitude, `days` after J2000.

    These are the Astronomical Almanac's low-precision formulas, good to about 0.01° in this century.
    """
    anomaly = np.radians(357.528 + 0.9856003 * days)
    ecliptic = np.radians(280.460 + 0.9856474 * days + 1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    obliquity = np.radians(23.439 - 4e-7 * days)
    right_ascension = np.degrees(np.arctan2(np.cos(obliquity) * np.sin(ecliptic), np.cos(ecliptic)))
    sidereal = 280.46061837 + 360.98564736629 * days
    return np.degrees(np.arcsin(np.sin(obliquity) * np.sin(ecliptic))), right_ascension - sidereal


@cache
def _zones() -> pd.Series:
    """The name of the time zone of each row of `cities()`. The file lists those outside Brasília's."""
    listed = pd.read_csv(DATA_DIR / "time_zones.csv", index_col="ibge_code")["zone"]
    return cities()["ibge_code"].map(listed).fillna("America/Sao_Paulo")


def local_zone(lat_deg: float, lon_deg: float) -> dt.tzinfo:
    """The time zone of the municipality that holds the point; at sea, the nearest seat's; else UTC."""
    point = np.array([lat_deg]), np.array([lon_deg])
    where = locate(*point)
    (uf,) = where.uf
    if where.abroad[0] or np.isinf(where.city_km[0]):
        return dt.UTC
    if uf is None:
        return ZoneInfo(_zones()[nearest_seats(position_km(*point))[1][0]])
    in_state = _zones()[cities()["uf"] == uf]
    if in_state.nunique() == 1:  # which spares loading the municipalities' outlines
        return ZoneInfo(in_state.iloc[0])
    (row,) = municipality_at(*point, where)
    return ZoneInfo(_zones()[row])


def next_sun_outages(lat_deg: float, lon_deg: float, scenario: Scenario, date: dt.date) -> list[SunOutage]:
    """The first run of daily outages on or after `date`, in local time.

    An outage lasts while the Sun's disc touches the dish's half-power receive beam.
    """
    look = geometry.look(lat_deg, lon_deg, 0.0, scenario.satellite_lon_deg)
    if look.elevation_deg <= 0:
        return []
    x, y, z = -look.from_satellite
    aim_lat, aim_lon_deg = np.arcsin(z), np.degrees(np.arctan2(y, x))
    reach = np.radians(dish_beamwidth_deg(scenario.dish_m, scenario.downlink_ghz) / 2 + SUN_RADIUS_DEG)

    # The Sun moves 360° west in a day: step to the moment, each day, when it crosses the dish's meridian.
    days = (date - _J2000.date()).days + np.arange(366.0) - aim_lon_deg / 360
    for _ in range(2):
        days += geometry.wrap_longitude(subsolar_point_deg(days)[1] - aim_lon_deg) / 360
    sun_lat = np.radians(subsolar_point_deg(days)[0])
    cos_half_turn = (np.cos(reach) - np.sin(sun_lat) * np.sin(aim_lat)) / (np.cos(sun_lat) * np.cos(aim_lat))

    hits = np.flatnonzero(cos_half_turn < 1)
    season = hits[hits - np.arange(len(hits)) == hits[:1]]
    half_days = np.arccos(cos_half_turn[season]) / (2 * np.pi)
    zone = local_zone(lat_deg, lon_deg)
    return [
        SunOutage(*((_J2000 + dt.timedelta(day + side * half)).astimezone(zone) for side in (-1, 0, 1)))
        for day, half in zip(days[season], half_days, strict=True)
    ]
