"""Which columns hold a site's own position, and which others look as if they do."""

import re
from itertools import product

from sgdc_core.io.site_lists.cells import headers
from sgdc_core.io.site_lists.cells.headers import Roles, has_position
from sgdc_core.io.site_lists.cells.kinds import SURELY_IS, mentions_a_position
from sgdc_core.io.site_lists.step2_roles.sampled import Columns
from sgdc_core.io.site_lists.table import RawTable

_DEGREES, _UTM = ("lat_deg", "lon_deg"), ("utm_e", "utm_n")


def _take_degrees(columns: Columns) -> None:
    """Past the plainest two, a pair's headers must match, so that no school gets its town's longitude."""
    lats, lons = map(columns.named, _DEGREES)
    plain_lats, plain_lons = (columns.suiting(role, columns.plain(role)[:1]) for role in _DEGREES)
    stems = {column: headers.but_for_axis(columns.header[column]) for column in lats + lons}
    is_only_pair = len(lats) == len(lons) == 1
    matching = [(lat, lon) for lat, lon in product(lats, lons) if is_only_pair or stems[lat] == stems[lon]]
    columns.take_pair(_DEGREES, [*product(plain_lats, plain_lons), *matching])


def _take_utm(columns: Columns) -> None:
    easts, norths = map(columns.hinted, _UTM)
    # Surveyors call the northing X. A southern one is too large to be an easting, so the cells tell.
    for first, second in ((easts, norths), (norths, easts)):
        columns.take_pair(_UTM, product(columns.suiting("utm_e", first), columns.suiting("utm_n", second)))
    if "utm_e" in columns.roles or "geometry" in columns.roles:
        columns.take("utm_zone", columns.named("utm_zone"))


def _take_by_cells(columns: Columns) -> None:
    lats, lons = (columns.named(role) or columns.unnamed(role) for role in _DEGREES)
    pairs = [(lat, lon) for lat, lon in product(lats, lons) if lat != lon]
    pairs = [(lat, lon) for lat, lon in pairs if abs(lat - lon) == 1] or pairs
    if len(pairs) == 1:  # where there is a choice, the user is told of the columns, and makes it
        columns.take_pair(_DEGREES, pairs)
    else:
        columns.take("coordinates", columns.unnamed("coordinates"))


def _take_spoilt(columns: Columns) -> None:
    """Columns headed as a position keep it though most cells are unusable, so that each row says why."""
    lats, lons = (
        columns.plain(role)
        or [n for n in columns.hinted(role) if columns.passes(n, re.compile(r"[-−]\d").match)]
        for role in _DEGREES
    )
    if not has_position(columns.roles) or any(map(columns.sample, lats[:1])):
        columns.take_pair(_DEGREES, product(lats[:1], lons[:1]))
    if not has_position(columns.roles):
        columns.take("coordinates", columns.plain("coordinates"))
    if not has_position(columns.roles):  # half a position, which is refused
        for role in _DEGREES:
            columns.take(role, (n for n in columns.plain(role) if columns.passes(n, SURELY_IS[role])))


def take_position(columns: Columns) -> None:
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
    found = {n for role in ("lon_deg", "coordinates", "geometry") for n in columns.unnamed(role)}
    if found:  # by itself, a latitude is too like any other small number
        found.update(columns.unnamed("lat_deg"))
    found.update(n for n in columns.free() if columns.passes(n, mentions_a_position))
    for together in headers.POSITIONS:
        if all(named := list(map(columns.named, together))):
            found.update(*named)
    headed = (n for n in columns.free() if headers.speaks_of_position(table.header[n]))
    found.update(n for n in headed if columns.passes(n, re.compile(r"\d\D?\d").search))
    return [table.header[column] for column in sorted(found)]
