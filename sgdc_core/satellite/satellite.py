"""The satellite as one value: its beams, gateways, carriers and published figures."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import pandas as pd

from sgdc_core.errors import InputError, excerpt
from sgdc_core.geo.places import fold
from sgdc_core.satellite.beams import BeamLayout, modelled_layout
from sgdc_core.satellite.gateways import Feeders, Gateway, feeder_paths, read_gateways
from sgdc_core.scenario import Scenario

# The settings that a feeder path depends on.
_FEEDER_SETTINGS = ("satellite_lon_deg", "uplink_ghz", "dish_efficiency", "rain_map", "itu_edition")


@lru_cache(maxsize=64)
def _feeder_scenario(*values: float | str) -> Scenario:
    """A scenario with these values of `_FEEDER_SETTINGS`, so that no other setting misses the cache."""
    return Scenario().replace(**dict(zip(_FEEDER_SETTINGS, values, strict=True)))


@dataclass(frozen=True)
class Satellite:
    """What a user cannot set in a `Scenario`. The defaults are SGDC-1's."""

    layout: BeamLayout
    gateways: tuple[Gateway, ...]
    gateway_dish_m: float = 13.0  # reported for Florianópolis, and assumed for the others
    carrier_mhz: float = 75.0  # inferred from the source study's C/N
    carriers_in_full_beam: int = 4  # a beam's EIRP is shared among this many
    gateway_carriers: int = 240  # that the gateways can send in all: the study's 18 GHz
    return_mhz_per_carrier: float = 50.0
    published_forward_gbps: float = 37.0
    published_return_gbps: float = 17.0
    government_share_pct: int = 42  # as reported; docs/plan.md has the source
    backup_is_free: bool = (
        True  # it is on and stands in for none, so it can take over whenever one is in rain
    )

    def with_layout(self, layout: BeamLayout) -> "Satellite":
        """The same satellite with other beams."""
        return replace(self, layout=layout)

    @property
    def published_gbps(self) -> dict[str, float]:
        """The capacity that the operator offers, by direction."""
        return {"forward": self.published_forward_gbps, "return": self.published_return_gbps}

    @property
    def gateway_names(self) -> list[str]:
        """The gateways' names, in order."""
        return [gateway.name for gateway in self.gateways]

    @property
    def backup_gateway(self) -> str:
        """The name of the gateway that stands in for a failed one."""
        return next(gateway.name for gateway in self.gateways if gateway.role == "backup")

    def gateway_table(self) -> pd.DataFrame:
        """A row for each gateway, by name, with the fields of `Gateway`."""
        return pd.DataFrame(self.gateways).set_index("name")

    def feeders(self, scenario: Scenario) -> Feeders:
        """Each gateway's look angles and uplink path. The result is shared: do not modify it."""
        values = [getattr(scenario, name) for name in _FEEDER_SETTINGS]
        return feeder_paths(self.gateways, self.gateway_dish_m, _feeder_scenario(*values))


@cache
def sgdc1() -> Satellite:
    """SGDC-1, with the modelled beams."""
    return Satellite(modelled_layout(), read_gateways())


def gateway_named(text: str) -> str:
    """The name of one of SGDC-1's gateways, from the way that someone typed it, such as "rio"."""
    wanted = fold(text).split()
    names = sgdc1().gateway_names
    for name in names:
        if wanted and fold(name).split()[: len(wanted)] == wanted:
            return name
    raise InputError("place.no_gateway", name=excerpt(text), choices=", ".join(names))


def gateways_named(names: object) -> tuple[str, ...]:
    """The gateways that one typed name or several stand for, in order and once each."""
    if names is None:
        return ()
    if isinstance(names, str) or not isinstance(names, Iterable):
        return (gateway_named(str(names)),)
    return tuple(dict.fromkeys(gateway_named(str(name)) for name in names))
