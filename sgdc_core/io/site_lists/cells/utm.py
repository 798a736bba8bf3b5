"""UTM metres, as people write them, in SIRGAS 2000. The older SAD69 differs by under 100 m."""

import re
from functools import cache

import shapely

from sgdc_core.errors import InputError
from sgdc_core.geo.municipalities import outlines
from sgdc_core.geo.places import cities, state_outlines
from sgdc_core.geo.shapes import largest_part
from sgdc_core.io.map_files.projection import transformer_from
from sgdc_core.language import Message, excerpt
from sgdc_core.sites.remarks import Remark, converted

BRAZIL_ZONES = range(18, 27)
# A state's list often stretches one zone over the whole state, past the usual 160 to 840 km.
EASTINGS_M = (10_000, 1_500_000)
NORTHINGS_M = (1_000, 700_000)  # north of the equator
SOUTHERN_NORTHINGS_M = (6_000_000, 10_700_000)
_ZONE_WIDTH_DEG = 6
_WIDEST_STATE_DEG = 5.6
_METRES = re.compile(
    r"(?P<whole>\d{1,3}(?P<mark>[., ])\d{3}(?:(?P=mark)\d{3})?|\d{1,8})(?:[.,](?P<fraction>\d{1,20}))?"
    r" ?m? ?[ENSL]?",
    re.ASCII | re.IGNORECASE,
)
_SCIENTIFIC = re.compile(r"\d[.,](?P<decimals>\d{1,20})e\+?(?P<power>0{0,2}\d)", re.ASCII | re.IGNORECASE)
_ZONE = re.compile(
    r"(?:utm|fuso|zona|zone| )*(\d{1,2})(?:[.,]0)? ?(?:[a-z]|sul|norte)?", re.ASCII | re.IGNORECASE
)


def _metres(text: str) -> float | None:
    """The cell's metres, or None if it is no such number.

    No site is within a kilometre of an axis, so the mark in "442.900" groups thousands.
    """
    if match := _SCIENTIFIC.fullmatch(text.strip()):  # a spreadsheet may have rounded it past 100 m
        is_precise = int(match["power"]) - len(match["decimals"]) <= 2
        return float(match[0].replace(",", ".")) if is_precise else None
    match = _METRES.fullmatch(text.strip().replace("\xa0", " "))
    if match is None:
        return None
    whole = re.sub("[., ]", "", match["whole"])
    fraction = match["fraction"] or "0"
    return float(f"{whole}.{fraction}")


def _metres_within(text: str, *spans: tuple[int, int]) -> float | None:
    metres = _metres(text)
    if metres and any(low <= metres <= high for low, high in spans):
        return metres
    return None


def easting_m(text: str) -> float | None:
    """The cell as an easting, or None if it cannot be one in Brazil."""
    return _metres_within(text, EASTINGS_M)


def northing_m(text: str) -> float | None:
    """The cell as a northing, or None if it cannot be one in Brazil."""
    return _metres_within(text, NORTHINGS_M, SOUTHERN_NORTHINGS_M)


def zone_in(text: str) -> int | None:
    """The Brazilian zone that a cell states, or None.

    A letter after the number is ignored: S may be a hemisphere or a band, and the northing tells.
    """
    match = _ZONE.fullmatch(text.strip()[:40])
    if match is None:
        return None
    zone = int(match[1])
    return zone if zone in BRAZIL_ZONES else None


def parse_zone(text: str) -> int:
    """The zone that a cell states. Raises InputError unless it is one of Brazil's."""
    zone = zone_in(text)
    if zone is None:
        raise InputError("invalid.utm_zone", value=excerpt(text), low=BRAZIL_ZONES[0], high=BRAZIL_ZONES[-1])
    return zone


def parse_utm(east: str, north: str) -> tuple[float, float]:
    """The easting and the northing in metres. Raises InputError if either cannot be one."""
    east_m = easting_m(east)
    north_m = northing_m(north)
    if east_m is None or north_m is None:
        raise InputError("invalid.utm", east=excerpt(east), north=excerpt(north))
    return east_m, north_m


def is_south(north_m: float) -> bool:
    """Whether a northing is large enough to be one of the southern hemisphere."""
    return north_m >= SOUTHERN_NORTHINGS_M[0]


def to_degrees(east_m: float, north_m: float, zone: int) -> tuple[float, float]:
    """The latitude and longitude of a point in UTM."""
    code = (32700 if is_south(north_m) else 32600) + zone  # WGS 84's zones, the same to a metre
    lon_deg, lat_deg = transformer_from(f"EPSG:{code}").transform(east_m, north_m)
    return round(lat_deg, 7), round(lon_deg, 7)


def _west_and_east_deg(outline: shapely.Geometry) -> tuple[float, float]:
    west, _, east, _ = largest_part(outline).bounds  # without islands
    return west, east


@cache
def _middle_lon_deg(municipality: int, uf: str | None) -> float | None:
    """The longitude of the municipality's middle, else of the state's. None if the state is too wide."""
    if municipality >= 0:
        if municipality not in outlines().index:
            return cities()["lon_deg"].iat[municipality]
        west, east = _west_and_east_deg(outlines()[municipality])
        return (west + east) / 2
    if uf is None:
        return None
    west, east = _west_and_east_deg(state_outlines()[uf])
    return (west + east) / 2 if east - west < _WIDEST_STATE_DEG else None


def zone_for(east_m: float, north_m: float, municipality: int, uf: str | None) -> int | None:
    """The zone that puts the point in the municipality, or in a state that is narrower than a zone."""
    middle_deg = _middle_lon_deg(municipality, uf)
    if middle_deg is None:
        return None
    _, lon_deg = to_degrees(east_m, north_m, BRAZIL_ZONES[0])
    zone = BRAZIL_ZONES[0] + round((middle_deg - lon_deg) / _ZONE_WIDTH_DEG)
    return min(max(zone, BRAZIL_ZONES[0]), BRAZIL_ZONES[-1])


@cache
def utm_remark(zone: int, south: bool, is_inferred: bool) -> Remark:
    """The remark for a position converted from this zone. Cached, so that such rows share one."""
    key = "converted.utm_inferred" if is_inferred else "converted.utm"
    hemisphere = "S" if south else "N"
    return converted(Message(key, zone=f"{zone}{hemisphere}"))
