"""The five gateways and their feeder paths to the satellite."""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

import pandas as pd

from sgdc_core.datafiles import DATA_DIR
from sgdc_core.errors import InputError
from sgdc_core.geo import geometry
from sgdc_core.geo.places import fold
from sgdc_core.language import excerpt
from sgdc_core.propagation.p1511 import terrain_altitude_m
from sgdc_core.propagation.path import SlantPath, climate_at, slant_path
from sgdc_core.scenario import Scenario

DISH_M = 13.0  # reported for Florianópolis, assumed for the others


class Feeders(NamedTuple):
    """In the order of `gateways()`."""

    look: geometry.Look
    uplink: SlantPath


@cache
def gateways() -> pd.DataFrame:
    """By name: `uf`, `lat_deg`, `lon_deg`, `role` and `rain_probability_pct`. Shared: do not modify."""
    return pd.read_csv(DATA_DIR / "gateways.csv", index_col="name")


def active_gateways() -> pd.DataFrame:
    return gateways()[gateways()["role"] == "active"]


def backup_gateway() -> str:
    return str(gateways().index[gateways()["role"] == "backup"][0])


def gateway_named(text: str) -> str:
    """A gateway's name from the way someone typed it: accents and case aside, "rio" will do."""
    wanted = fold(text).split()
    for name in gateways().index:
        if wanted and fold(name).split()[: len(wanted)] == wanted:
            return str(name)
    raise InputError("place.no_gateway", name=excerpt(text), choices=", ".join(gateways().index))


def gateways_named(names: object) -> tuple[str, ...]:
    """One name or several, in order and once each."""
    several = names if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    return tuple(dict.fromkeys(gateway_named(str(name)) for name in several))


@lru_cache(maxsize=32)
def _feeders(
    satellite_lon_deg: float, freq_ghz: float, efficiency: float, rain_map: str, edition: str
) -> Feeders:
    lat_deg, lon_deg = gateways()["lat_deg"].to_numpy(), gateways()["lon_deg"].to_numpy()
    altitude_km = terrain_altitude_m(lat_deg, lon_deg) / 1000
    look = geometry.look(lat_deg, lon_deg, altitude_km, satellite_lon_deg)
    climate = climate_at(lat_deg, lon_deg, altitude_km, rain_map, edition)
    return Feeders(look, slant_path(climate, freq_ghz, look.elevation_deg, DISH_M, efficiency))


def feeders(scenario: Scenario) -> Feeders:
    """Shared: do not modify."""
    return _feeders(
        scenario.satellite_lon_deg,
        scenario.uplink_ghz,
        scenario.dish_efficiency,
        scenario.rain_map,
        scenario.itu_edition,
    )
