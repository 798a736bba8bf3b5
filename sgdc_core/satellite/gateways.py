"""The gateways, and their feeder paths to the satellite."""

import csv
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sgdc_core.datafiles import DATA_DIR
from sgdc_core.geo import geometry
from sgdc_core.propagation.p1511 import terrain_altitude_m
from sgdc_core.propagation.path import SlantPath, climate_at, slant_path
from sgdc_core.scenario import Scenario


class Gateway(NamedTuple):
    """An earth station that feeds beams."""

    name: str
    uf: str
    lat_deg: float
    lon_deg: float
    role: str  # "active" or "backup"
    rain_probability_pct: float


@dataclass(frozen=True, eq=False)
class Feeders:
    """The gateways' paths to the satellite, with an entry for each gateway."""

    look: geometry.Look
    uplink: SlantPath


def read_gateways() -> tuple[Gateway, ...]:
    """SGDC-1's five gateways, from data/gateways.csv."""
    rows = csv.DictReader((DATA_DIR / "gateways.csv").read_text(encoding="utf-8").splitlines())
    return tuple(
        Gateway(
            name=row["name"],
            uf=row["uf"],
            lat_deg=float(row["lat_deg"]),
            lon_deg=float(row["lon_deg"]),
            role=row["role"],
            rain_probability_pct=float(row["rain_probability_pct"]),
        )
        for row in rows
    )


@lru_cache(maxsize=32)
def feeder_paths(gateways: tuple[Gateway, ...], dish_m: float, scenario: Scenario) -> Feeders:
    """Each gateway's look angles and uplink path. The result is shared: do not modify it."""
    lat_deg = np.array([gateway.lat_deg for gateway in gateways])
    lon_deg = np.array([gateway.lon_deg for gateway in gateways])
    altitude_km = terrain_altitude_m(lat_deg, lon_deg) / 1000
    look = geometry.look(lat_deg, lon_deg, altitude_km, scenario.satellite_lon_deg)
    climate = climate_at(lat_deg, lon_deg, altitude_km, scenario.rain_map, scenario.itu_edition)
    uplink = slant_path(climate, scenario.uplink_ghz, look.elevation_deg, dish_m, scenario.dish_efficiency)
    return Feeders(look, uplink)
