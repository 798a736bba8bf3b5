"""Every row of a table, placed by its own position or at its municipality's seat, or else invalid."""

from collections.abc import Callable, Container
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.errors import InputError
from sgdc_core.geo.names import labels
from sgdc_core.geo.places import state_at
from sgdc_core.io.site_lists.cells import headers
from sgdc_core.io.site_lists.cells.coordinates import degrees_or_nan, plain_degrees
from sgdc_core.io.site_lists.cells.headers import Roles
from sgdc_core.io.site_lists.cells.seats import (
    Named,
    Seat,
    SharedName,
    UnknownName,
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
    """The position, altitude and remark of every row, with what the checks need to know of its cells."""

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
        """Whether each row is placed by its own cells, with no remark other than a conversion."""
        return np.array([each is None or each.flag is Flag.CONVERTED for each in self.remarks], dtype=bool)


def _check_roles(table: RawTable, roles: Roles) -> None:
    """Raise InputError if the roles hold half a position, or nothing that can place a row."""
    for together in headers.POSITIONS:
        given = [role for role in together if role in roles]
        if given and len(given) < len(together):
            (missing,) = set(together) - set(given)
            column = excerpt(table.header[roles[given[0]]])
            raise InputError("file.half_a_position", column=column, missing=Message(f"part.{missing}"))
    if not headers.can_place(roles):
        header = ", ".join(table.header)
        cause = Message("file.no_position_columns", columns=excerpt(header, 200))
        is_garbled = not header.isascii() and any(each.key == "notice.encoding" for each in table.notices)
        raise InputError.saying(Message("file.maybe_encoding", cause=cause) if is_garbled else cause)


def _is_in_brazil(position: Position) -> bool:
    return state_at(np.array([position.lat_deg]), np.array([position.lon_deg]))[0] is not None


class _Placer:
    """Places, one at a time, the rows that have more to them than plain degrees."""

    def __init__(self, table: RawTable, roles: Roles, named: Named) -> None:
        self.table = table
        self.named = named
        self.not_sites = non_sites(table, roles, named)
        self.explain = unknown_name_explainer()
        self.lacked_a_zone = False

    def _invalid(self, number: int, row: Row, cause: Message) -> Position:
        """The position of a row that cannot be used, with a remark that says why.

        A good coordinate stays, to be mended in the export, unless the cells may have slipped.
        """
        table = self.table
        flag = Flag.INVALID
        if number in self.not_sites:
            flag = Flag.SKIPPED
            cause = self.not_sites[number]
        message = Message(f"invalid.at_{table.counted_in}", number=table.lines[number], cause=cause)
        remark = Remark(flag, message)
        if number in table.faults and not table.is_export:
            return Position(np.nan, np.nan, remark)
        lat_deg = degrees_or_nan(row.lat_deg, "lat_deg")
        lon_deg = degrees_or_nan(row.lon_deg, "lon_deg")
        return Position(lat_deg, lon_deg, remark)

    def _at_seat(self, number: int) -> Position | Message:
        """The position of the seat that the row names, or why there is none."""
        seat = self.named.seats[number]
        if isinstance(seat, SharedName):
            seat = seat.likely or Message(
                "place.ambiguous", name=excerpt(seat.city), choices=labels(seat.rows)
            )
        if isinstance(seat, Seat):
            return Position(seat.lat_deg, seat.lon_deg, seat.remark)
        if isinstance(seat, UnknownName):
            return self.explain(seat)
        return seat

    def _was_exported_at_seat(self, number: int, own: Position) -> bool:
        """Whether an export says that the row's coordinates are its seat's, and they still are."""
        seat = self._at_seat(number) if number in self.table.at_seats else None
        return isinstance(seat, Position) and seat[:2] == own[:2]

    def _position(self, number: int, row: Row) -> Position | Message:
        """The row's own position, else its seat's, or why it has none."""
        own = own_position(row)
        if number in self.not_sites:
            # With a position in Brazil, it may be an average, or a site called Total.
            if own and _is_in_brazil(own):
                return own._replace(remark=Remark(Flag.SUSPECT, Message("suspect.totals")))
            return self.not_sites[number]
        if own is None or self._was_exported_at_seat(number, own):
            return self._at_seat(number)
        if own.remark:
            return own
        return own._replace(remark=self.table.remarks.get(number))

    def place(self, number: int, row: Row) -> tuple[Position, float]:
        """The row's position and its altitude in metres. An invalid row's altitude is NaN."""
        if number in self.table.faults:
            return self._invalid(number, row, self.table.faults[number]), np.nan
        try:
            altitude_m = altitude_of(row)
            found = self._position(number, row)
        except InputError as error:
            if isinstance(error, NoZoneError):
                self.lacked_a_zone = True
            return self._invalid(number, row, error.message), np.nan
        if isinstance(found, Position):
            return found, altitude_m
        return self._invalid(number, row, found), np.nan


def _position_cells(table: RawTable, roles: Roles, utm_zone: int | None) -> dict[str, pd.Series]:
    """The cells of each of `ROW_ROLES`. An empty zone is `utm_zone`, or else that in the easting's header."""
    zone = ""
    if utm_zone:
        zone = str(utm_zone)
    elif "utm_e" in roles:
        zone = headers.zone_in_header(table.header[roles["utm_e"]])
    defaults = {"utm_zone": zone}
    cells = {role: table.filled(roles, role, defaults.get(role, "")) for role in ROW_ROLES}
    for axis in ("lat_deg", "lon_deg"):
        if axis in roles and headers.says_south_or_west(table.header[roles[axis]]):
            is_bare = cells[axis].str.fullmatch(r"\d[^A-Za-z]*")
            if is_bare.sum() > cells[axis].str.match(r"[-−]\d").sum():  # or the column has its own signs
                cells[axis] = cells[axis].mask(is_bare, "-" + cells[axis])
    return cells


def place_rows(
    table: RawTable, roles: Roles, progress: Progress | None = None, utm_zone: int | None = None
) -> PlacedRows:
    """Every row's position, altitude and remark. `utm_zone` is for rows that state none.

    Raises InputError if the columns can place no row, or if UTM is all there is and nothing tells its zone.
    """
    _check_roles(table, roles)
    named = table.named_places(roles)
    cells = _position_cells(table, roles, utm_zone)
    texts = [column.tolist() for column in cells.values()]

    def row(number: int) -> Row:
        own_cells = [column[number] for column in texts]
        return Row._make([*own_cells, int(named.municipality[number]), named.uf[number]])

    def second(number: int) -> Position | None:
        return second_position(row(number))

    # Most rows have plain degrees and no more to them. Only the others are looked at one by one.
    lat_deg = plain_degrees(cells["lat_deg"], "lat_deg")
    lon_deg = plain_degrees(cells["lon_deg"], "lon_deg")
    altitude_m = np.full(len(lat_deg), np.nan)
    remarks = np.full(len(lat_deg), None, dtype=object)
    placer = _Placer(table, roles, named)
    has_more = (cells["altitude_m"] != "") | (cells["coordinates"] != "")
    is_unusual = np.isnan(lat_deg + lon_deg) | has_more.to_numpy()
    is_unusual[[*table.faults, *table.remarks, *table.at_seats, *placer.not_sites]] = True
    for block in blocks(len(remarks), progress):
        unusual_rows = block.start + np.flatnonzero(is_unusual[block])
        for number in unusual_rows.tolist():
            position, altitude = placer.place(number, row(number))
            lat_deg[number] = position.lat_deg
            lon_deg[number] = position.lon_deg
            remarks[number] = position.remark
            altitude_m[number] = altitude

    position_kinds = [together for together in headers.POSITIONS if together[0] in roles]
    placed = PlacedRows(
        lat_deg,
        lon_deg,
        altitude_m,
        remarks,
        named,
        second=second if len(position_kinds) > 1 else None,
        row=row,
        damaged=table.faults,
    )
    if placer.lacked_a_zone and not placed.has_own_position.any():
        raise InputError("file.no_zone")
    return placed
