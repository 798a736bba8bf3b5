"""Which columns hold a site's own position, and which others look as if they do."""

import re
from itertools import product

from sgdc_core.io.site_lists.cells import headers
from sgdc_core.io.site_lists.cells.headers import Roles, has_position
from sgdc_core.io.site_lists.cells.kinds import SURELY_IS, mentions_a_position
from sgdc_core.io.site_lists.step2_roles.sampled import Columns
from sgdc_core.io.site_lists.table import RawTable

_DEGREES = ("lat_deg", "lon_deg")
_UTM = ("utm_e", "utm_n")
_NEGATIVE = re.compile(r"[-−]\d")
_TWO_DIGITS = re.compile(r"\d\D?\d")


def _take_degrees(columns: Columns) -> None:
    """Take a latitude and a longitude by their headers.

    Past the plainest two, a pair's headers must match, so that no school gets its town's longitude.
    """
    plain_lats = columns.suiting("lat_deg", columns.plain("lat_deg")[:1])
    plain_lons = columns.suiting("lon_deg", columns.plain("lon_deg")[:1])
    pairs = list(product(plain_lats, plain_lons))
    lats = columns.named("lat_deg")
    lons = columns.named("lon_deg")
    stems = {column: headers.but_for_axis(columns.header[column]) for column in lats + lons}
    is_only_pair = len(lats) == len(lons) == 1
    for lat, lon in product(lats, lons):
        if is_only_pair or stems[lat] == stems[lon]:
            pairs.append((lat, lon))
    columns.take_pair(_DEGREES, pairs)


def _take_utm(columns: Columns) -> None:
    """Take an easting and a northing, and a zone for them or for a column of shapes."""
    easts = columns.hinted("utm_e")
    norths = columns.hinted("utm_n")
    # Surveyors call the northing X. A southern one is too large to be an easting, so the cells tell.
    for first, second in ((easts, norths), (norths, easts)):
        columns.take_pair(_UTM, product(columns.suiting("utm_e", first), columns.suiting("utm_n", second)))
    if "utm_e" in columns.roles or "geometry" in columns.roles:
        columns.take("utm_zone", columns.named("utm_zone"))


def _take_by_cells(columns: Columns) -> None:
    """Take the one pair of columns whose cells look like degrees, or else a column that holds both."""
    lats = columns.named("lat_deg") or columns.unnamed("lat_deg")
    lons = columns.named("lon_deg") or columns.unnamed("lon_deg")
    pairs = [(lat, lon) for lat, lon in product(lats, lons) if lat != lon]
    neighbours = [(lat, lon) for lat, lon in pairs if abs(lat - lon) == 1]
    if neighbours:
        pairs = neighbours
    if len(pairs) == 1:  # where there is a choice, the user is told of the columns, and makes it
        columns.take_pair(_DEGREES, pairs)
    else:
        columns.take("coordinates", columns.unnamed("coordinates"))


def _headed_as(columns: Columns, role: str) -> list[int]:
    """The columns plainly headed as a coordinate, or else those with a hint of it and negative numbers."""
    return columns.plain(role) or columns.passing(_NEGATIVE.match, columns.hinted(role))


def _take_spoilt(columns: Columns) -> None:
    """Take columns headed as a position though most cells are unusable, so that each row says why."""
    lats = _headed_as(columns, "lat_deg")[:1]
    lons = _headed_as(columns, "lon_deg")[:1]
    if not has_position(columns.roles) or columns.filled(lats):
        columns.take_pair(_DEGREES, product(lats, lons))
    if not has_position(columns.roles):
        columns.take("coordinates", columns.plain("coordinates"))
    if not has_position(columns.roles):  # half a position, which is refused
        for role in _DEGREES:
            columns.take(role, columns.passing(SURELY_IS[role], columns.plain(role)))


def take_position(columns: Columns) -> None:
    """Give their roles to the columns of a site's own position: degrees, a shape, a pair or UTM."""
    _take_degrees(columns)
    columns.take("geometry", columns.named("geometry") or columns.unnamed("geometry"))
    pairs = columns.plain("coordinates") if "lat_deg" in columns.roles else columns.hinted("coordinates")
    columns.take("coordinates", columns.suiting("coordinates", pairs))
    _take_utm(columns)
    if not has_position(columns.roles):
        _take_by_cells(columns)
    _take_spoilt(columns)


def unused_positions(table: RawTable, roles: Roles) -> list[str]:
    """The headers of the columns that look like a position and have no role."""
    columns = Columns(table, roles)
    found: set[int] = set()
    for role in ("lon_deg", "coordinates", "geometry"):
        found.update(columns.unnamed(role))
    if found:  # by itself, a latitude is too like any other small number
        found.update(columns.unnamed("lat_deg"))
    found.update(columns.passing(mentions_a_position, columns.free()))
    for together in headers.POSITIONS:
        named = [columns.named(role) for role in together]
        if all(named):
            found.update(*named)
    headed = [column for column in columns.free() if headers.speaks_of_position(table.header[column])]
    found.update(columns.passing(_TWO_DIGITS.search, headed))
    return [table.header[column] for column in sorted(found)]
