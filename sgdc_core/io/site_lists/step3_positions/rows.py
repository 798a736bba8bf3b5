"""Every row of a table, placed by its own position or at its municipality's seat, or else invalid."""

from collections.abc import Callable, Container
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.errors import InputError
from sgdc_core.geo.places import state_at
from sgdc_core.io.site_lists.cells import headers
from sgdc_core.io.site_lists.cells.coordinates import degrees_or_nan, plain_degrees
from sgdc_core.io.site_lists.cells.headers import Roles
from sgdc_core.io.site_lists.cells.seats import (
    SEAT_ROLES,
    Named,
    Seat,
    UnknownName,
    named_places,
    unknown_name_explainer,
)
from sgdc_core.io.site_lists.step3_positions.non_sites import non_sites
from sgdc_core.io.site_lists.step3_positions.own_position import (
    ROW_ROLES,
    NoZoneError,
    Position,
    Row,
    altitude_of,
    own_position,
    second_position,
)
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message, excerpt
from sgdc_core.sites.chain import Progress, blocks
from sgdc_core.sites.remarks import Flag, Remark


@dataclass(frozen=True)
class PlacedRows:
    lat_deg: FloatArray
    lon_deg: FloatArray
    altitude_m: FloatArray
    remarks: NDArray[np.object_]  # a Remark or None
    named: Named  # where each row says that it is
    second: Callable[[int], Position | None] | None  # a row's other position, if the table has two kinds
    row: Callable[[int], Row]  # a row's cells
    damaged: Container[int]  # the rows whose cells may have slipped sideways

    @property
    def has_own_position(self) -> BoolArray:
        return np.array([each is None or each.flag is Flag.CONVERTED for each in self.remarks], dtype=bool)


def _check_roles(table: RawTable, roles: Roles) -> None:
    for together in headers.POSITIONS:
        given = [role for role in together if role in roles]
        if given and len(given) < len(together):
            (missing,) = set(together) - set(given)
            column = excerpt(table.header[roles[given[0]]])
            raise InputError("file.half_a_position", column=column, missing=Message(f"part.{missing}"))
    if not headers.can_place(roles):
        raise InputError("file.no_position_columns", columns=excerpt(", ".join(table.header), 200))


def _is_in_brazil(position: Position) -> bool:
    return state_at(np.array([position.lat_deg]), np.array([position.lon_deg]))[0] is not None


class _Placer:
    def __init__(self, table: RawTable, roles: Roles, named: Named) -> None:
        self.table, self.named = table, named
        self.not_sites, self.explain = non_sites(table, roles), unknown_name_explainer()
        self.lacked_a_zone = False

    def _invalid(self, n: int, row: Row, cause: Message) -> Position:
        """A good coordinate stays, to be mended in the export, unless the cells may have slipped."""
        table = self.table
        where = f"invalid.at_{table.counted_in}"
        flag = Flag.SKIPPED if n in self.not_sites else Flag.INVALID
        why = Remark(flag, Message(where, number=table.lines[n], cause=self.not_sites.get(n, cause)))
        if n in table.faults and not table.is_export:
            return Position(np.nan, np.nan, why)
        return Position(degrees_or_nan(row.lat_deg, "lat_deg"), degrees_or_nan(row.lon_deg, "lon_deg"), why)

    def _position(self, n: int, row: Row) -> Position | Message:
        """Or why it has none."""
        own, seat = own_position(row), self.named.seats[n]
        if n in self.not_sites:  # with a position in Brazil, it may be an average, or a site called Total
            if own and _is_in_brazil(own):
                return own._replace(remark=Remark(Flag.SUSPECT, Message("suspect.totals")))
            return self.not_sites[n]
        at_seat = Position(seat.lat_deg, seat.lon_deg, seat.remark) if isinstance(seat, Seat) else None
        if own is None:
            return at_seat or (self.explain(seat) if isinstance(seat, UnknownName) else seat)  # type: ignore[return-value]
        if at_seat and n in self.table.at_seats and own._replace(remark=at_seat.remark) == at_seat:
            return at_seat
        return own if own.remark else own._replace(remark=self.table.remarks.get(n))

    def place(self, n: int, row: Row) -> tuple[Position, float]:
        """And the altitude."""
        if n in self.table.faults:
            return self._invalid(n, row, self.table.faults[n]), np.nan
        try:
            altitude_m, found = altitude_of(row), self._position(n, row)
        except InputError as error:
            self.lacked_a_zone |= isinstance(error, NoZoneError)
            return self._invalid(n, row, error.message), np.nan
        return (found, altitude_m) if isinstance(found, Position) else (self._invalid(n, row, found), np.nan)


def place_rows(
    table: RawTable, roles: Roles, progress: Progress | None = None, utm_zone: int | None = None
) -> PlacedRows:
    """`utm_zone` is for rows that state none."""
    _check_roles(table, roles)
    in_header = headers.zone_in_header(table.header[roles["utm_e"]]) if "utm_e" in roles else ""
    defaults = {"utm_zone": str(utm_zone or in_header)}
    named = named_places(*(table.texts(roles, role) for role in SEAT_ROLES))
    cells = {role: table.filled(roles, role, defaults.get(role, "")) for role in ROW_ROLES}
    texts = [each.tolist() for each in cells.values()]

    def row(n: int) -> Row:
        return Row._make([*(column[n] for column in texts), int(named.municipality[n]), named.uf[n]])

    # Most rows have plain degrees and no more to them. Only the others are looked at one by one.
    lat_deg, lon_deg = plain_degrees(cells["lat_deg"], "lat_deg"), plain_degrees(cells["lon_deg"], "lon_deg")
    altitude_m, remarks = np.full(len(lat_deg), np.nan), np.full(len(lat_deg), None, dtype=object)
    placer = _Placer(table, roles, named)
    has_more = (cells["altitude_m"] != "") | (cells["coordinates"] != "")
    is_unusual = np.isnan(lat_deg + lon_deg) | has_more.to_numpy()
    is_unusual[[*table.faults, *table.remarks, *table.at_seats, *placer.not_sites]] = True
    for block in blocks(len(remarks), progress):
        for n in (block.start + np.flatnonzero(is_unusual[block])).tolist():
            (lat_deg[n], lon_deg[n], remarks[n]), altitude_m[n] = placer.place(n, row(n))
    has_two = sum(together[0] in roles for together in headers.POSITIONS) > 1
    second = (lambda n: second_position(row(n))) if has_two else None
    placed = PlacedRows(lat_deg, lon_deg, altitude_m, remarks, named, second, row, table.faults)
    if placer.lacked_a_zone and not placed.has_own_position.any():
        raise InputError("file.no_zone")
    return placed
