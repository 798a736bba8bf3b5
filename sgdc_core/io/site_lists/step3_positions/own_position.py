"""Where one row is, from its own cells: degrees, a shape, or UTM."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from sgdc_core.errors import InputError
from sgdc_core.io.site_lists.cells import utm
from sgdc_core.io.site_lists.cells.coordinates import geopoint_altitude, parse_coordinate, parse_pair
from sgdc_core.io.site_lists.cells.shapes import parse_shape
from sgdc_core.language import Message, excerpt
from sgdc_core.sites.checks import LIMITS
from sgdc_core.sites.remarks import Flag, Remark

_ALTITUDE = re.compile(r"([-+]?(?:\d{1,9}(?:[.,]\d+)*|[.,]\d+)) ?m?", re.ASCII)
_ZERO = re.compile(r"0*(?:[.,]0*)?")
_INSTEAD = Message("notice.instead")


class NoZoneError(InputError):
    """A position in UTM whose zone nothing tells."""


ROW_ROLES = ("lat_deg", "lon_deg", "coordinates", "geometry", "utm_e", "utm_n", "utm_zone", "altitude_m")


class Row(NamedTuple):
    """The cells of `ROW_ROLES`, and the place that the row says it is in."""

    lat_deg: str
    lon_deg: str
    coordinates: str
    geometry: str
    utm_e: str
    utm_n: str
    utm_zone: str
    altitude_m: str
    municipality: int
    uf: str | None


class Position(NamedTuple):
    """Where a row is, with any remark on how that was found or why it was not."""

    lat_deg: float
    lon_deg: float
    remark: Remark | None = None


def _decimal_mark(row: Row) -> str:
    """The decimal mark of the row's coordinates. Empty if they have none."""
    written = (row.lat_deg + row.lon_deg) or row.coordinates
    if "." in written:
        return "."
    if "," in written:
        return ","
    return ""


def altitude_of(row: Row) -> float:
    """The row's altitude in metres, or NaN if it has none. Raises InputError for one that cannot be used.

    In "1.172" the mark groups thousands if the row's coordinates use the other for decimals.
    """
    text = row.altitude_m or geopoint_altitude(row.coordinates)
    if not text:
        return math.nan
    decimal_mark = _decimal_mark(row)
    low, high = LIMITS["altitude_m"]
    if match := _ALTITUDE.fullmatch(text.replace("−", "-")):
        digits = match[1]
        grouping = "." if decimal_mark == "," else ","
        looks_grouped = re.match(rf"[-+]?[1-9][{grouping}]\d{{3}}(?!\d)", digits)
        if looks_grouped and (decimal_mark or "." in digits):
            digits = digits.replace(grouping, "", 1)
        elif not decimal_mark and re.fullmatch(r"[-+]?[1-9][.,]\d{3}", digits):
            raise InputError("invalid.ambiguous_number", name=Message("part.altitude_m"), value=excerpt(text))
        digits = digits.replace(",", ".")
        if digits.count(".") < 2 and low <= float(digits) <= high:
            return float(digits)
    raise InputError(
        "invalid.range", name=Message("part.altitude_m"), value=excerpt(text), low=low, high=high
    )


def _from_degrees(row: Row) -> Position | None:
    if row.lat_deg and row.lon_deg:
        return Position(parse_coordinate(row.lat_deg, "lat_deg"), parse_coordinate(row.lon_deg, "lon_deg"))
    if not row.lat_deg and not row.lon_deg:
        return None
    try:  # both may have been pasted into one cell
        return Position(*parse_pair(row.lat_deg or row.lon_deg))
    except InputError:
        missing = "part.lon_deg" if row.lat_deg else "part.lat_deg"
        raise InputError("invalid.missing", name=Message(missing)) from None


def _from_pair(row: Row) -> Position | None:
    return Position(*parse_pair(row.coordinates)) if row.coordinates else None


def _from_metres(east: str, north: str, row: Row) -> Position:
    """The position of a UTM point, in the row's own zone or else in that of the place that it names."""
    east_m, north_m = utm.parse_utm(east, north)
    zone: int | None
    if row.utm_zone:
        zone = utm.parse_zone(row.utm_zone)
    else:
        zone = utm.zone_for(east_m, north_m, row.municipality, row.uf)
    if zone is None:
        raise NoZoneError("invalid.no_zone")
    lat_deg, lon_deg = utm.to_degrees(east_m, north_m, zone)
    remark = utm.utm_remark(zone, utm.is_south(north_m), is_inferred=not row.utm_zone)
    return Position(lat_deg, lon_deg, remark)


def _from_shape(row: Row) -> Position | None:
    if not row.geometry:
        return None
    point = parse_shape(row.geometry)
    if point is None:
        return None
    if min(point.x, point.y) > 360:  # too large for degrees
        return _from_metres(f"{point.x:.4f}", f"{point.y:.4f}", row)
    lat_deg = parse_coordinate(str(point.y), "lat_deg")
    lon_deg = parse_coordinate(str(point.x), "lon_deg")
    return Position(lat_deg, lon_deg, point.remark)


def _from_utm(row: Row) -> Position | None:
    if _ZERO.fullmatch(row.utm_e) and _ZERO.fullmatch(row.utm_n):
        return None
    return _from_metres(row.utm_e, row.utm_n, row)


_SOURCES: tuple[Callable[[Row], Position | None], ...] = (_from_degrees, _from_pair, _from_shape, _from_utm)


def instead_because(cause: Message) -> Remark:
    """The remark for a row that took its second position, with what was wrong with its first."""
    return Remark(Flag.CONVERTED, Message("converted.instead", cause=cause), conversion=_INSTEAD)


def second_position(row: Row) -> Position | None:
    """The position from the second source that can be used. None unless the row has more than one."""
    found = []
    for source in _SOURCES:
        with suppress(InputError):
            position = source(row)
            if position:
                found.append(position)
    return found[1] if len(found) > 1 else None


def own_position(row: Row) -> Position | None:
    """The position from the first source that can be used.

    None if all the sources are empty. Raises the first one's InputError if all the filled ones are bad.
    """
    errors = []
    for source in _SOURCES:
        try:
            position = source(row)
        except InputError as error:
            errors.append(error)
            continue
        if position and errors:
            return position._replace(remark=instead_because(errors[0].message))
        if position:
            return position
    if errors:
        raise errors[0]
    return None
