"""From a table of text to sites: each placed by its own position or its municipality, and slips flagged."""

import re
import warnings
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.arrays import FloatArray
from sgdc_core.columns import INPUT_COLUMNS, PRIORITY, REMARK, SPEED, free_names
from sgdc_core.geo.places import state_at
from sgdc_core.io.files import StrPath, read_bytes
from sgdc_core.io.site_lists import headers
from sgdc_core.io.site_lists.coordinates import degrees_or_nan
from sgdc_core.io.site_lists.formats import read_table
from sgdc_core.io.site_lists.headers import Roles
from sgdc_core.io.site_lists.non_sites import non_sites
from sgdc_core.io.site_lists.position_columns import unused_positions
from sgdc_core.io.site_lists.positions import NO_ZONE, Row, altitude_of, own_position
from sgdc_core.io.site_lists.roles import find_roles
from sgdc_core.io.site_lists.sampled import Columns
from sgdc_core.io.site_lists.seats import SEAT_ROLES, Named, Seat, named_places, unplaced_explainer
from sgdc_core.io.site_lists.slips import suspicions
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import InputError, Message, excerpt
from sgdc_core.planning.demand import column_for
from sgdc_core.sites.chain import Progress, blocks


class Tally(NamedTuple):
    read: int
    placed: int
    suspect: int
    invalid: int


def tally(sites: pd.DataFrame) -> Tally:
    kinds = [remark.section for remark in sites[REMARK].dropna()] if REMARK in sites else []
    return Tally(len(sites), *map(kinds.count, Tally._fields[1:]))


def _own_columns(table: RawTable, roles: Roles) -> pd.DataFrame:
    """All but the plainly headed columns that come out again as name, coordinates and altitude, and those
    with nothing. A column that took its role in any other way stays under its own header too.

    A plan or priority column is copied under its role's name where the plan would not find it by itself.
    """
    taken = {
        column
        for role, column in headers.plain_roles(table.header).items()
        if role in (*INPUT_COLUMNS, "coordinates")
        and (roles.get(role) == column or not table.cells[column].str.strip().any())
    }
    kept = [
        n
        for n, name in enumerate(table.header)
        if n not in taken and (name or table.cells[n].str.strip().any())
    ]
    names = [table.header[n] or f"column_{n + 1}" for n in kept]
    copies = {}
    for role in (SPEED, PRIORITY):
        chosen = roles.get(role)
        renamed_speed = role == SPEED and chosen is not None and table.header[chosen] != SPEED
        if chosen != column_for(role, table.header) or (
            renamed_speed and headers.has_first_speed_spelling(table.header[roles[SPEED]])
        ):
            copies[role] = "" if chosen is None else table.cells[chosen]
    return (
        table.cells[kept]
        .set_axis(free_names(names, (*INPUT_COLUMNS, REMARK, *copies)), axis=1)
        .assign(**copies)
    )


def _is_in_brazil(numbers: FloatArray) -> bool:
    return state_at(numbers[:1], numbers[1:2])[0] is not None


def _placed(
    table: RawTable, roles: Roles, zone: str, progress: Progress | None
) -> tuple[FloatArray, NDArray[np.object_], Named]:
    """Each row's latitude, longitude and altitude, its remark, and where it says that it is."""
    code, city, state = (table.texts(roles, role) for role in SEAT_ROLES)
    named = named_places(code, city, state)
    texts = (table.texts(roles, role, zone if role == "utm_zone" else "") for role in Row._fields[:-2])
    rows = map(Row._make, zip(*texts, named.municipality.tolist(), named.uf, strict=True))
    explain, not_sites = unplaced_explainer(), non_sites(table, roles)
    numbers, remarks = np.full((len(code), 3), np.nan), np.full(len(code), None, dtype=object)
    for block in blocks(len(code), progress):
        for n, row in zip(range(block.start, block.stop), rows, strict=False):
            seat, cause, position = named.seats[n], table.faults.get(n), None
            try:
                if cause is None:
                    altitude_m, position = altitude_of(row), own_position(row)
                    if position:
                        numbers[n], remarks[n] = (
                            (*position[:2], altitude_m),
                            position[2] or table.remarks.get(n),
                        )
                    elif isinstance(seat, Seat):
                        numbers[n], remarks[n] = (seat.lat_deg, seat.lon_deg, altitude_m), seat.remark
                    else:
                        cause = explain(seat, city[n], state[n])
            except InputError as error:
                cause = error.message
            if (
                n in not_sites and position and _is_in_brazil(numbers[n])
            ):  # an average, or a site called Total
                remarks[n] = Message("suspect.totals")
            elif cause or n in not_sites:
                numbers[n] = np.nan
                # A good coordinate stays, to be mended in the export, unless the cells may have slipped.
                if table.is_export or n not in table.faults:
                    numbers[n, 0] = degrees_or_nan(row.lat_deg, "lat_deg")
                    numbers[n, 1] = degrees_or_nan(row.lon_deg, "lon_deg")
                where = f"invalid.at_{table.counted_in}"
                remarks[n] = Message(where, number=table.lines[n], cause=not_sites.get(n, cause))
            elif n in table.at_seats and isinstance(seat, Seat) and tuple(numbers[n, :2]) == seat[:2]:
                remarks[n] = seat.remark
    return numbers, remarks, named


def _check_roles(table: RawTable, roles: Roles) -> None:
    for together in headers.POSITIONS:
        given = [role for role in together if role in roles]
        if given and len(given) < len(together):
            (missing,) = set(together) - set(given)
            column = excerpt(table.header[roles[given[0]]])
            raise InputError("file.half_a_position", column=column, missing=Message(f"part.{missing}"))
    if not headers.can_place(roles):
        raise InputError("file.no_position_columns", columns=excerpt(", ".join(table.header), 200))


def sites_from_table(
    table: RawTable, roles: Roles, progress: Progress | None = None, utm_zone: int | None = None
) -> pd.DataFrame:
    """A row for each of the table's, ready for `evaluate_sites`. `utm_zone` is for rows that state none."""
    _check_roles(table, roles)
    in_header = headers.zone_in_header(table.header[roles["utm_e"]]) if "utm_e" in roles else ""
    numbers, remarks, named = _placed(table, roles, str(utm_zone or in_header), progress)
    is_given = np.array([remark is None or remark.section == "converted" for remark in remarks], dtype=bool)
    lacks_zone = (getattr(remark.values.get("cause"), "key", "") == NO_ZONE for remark in remarks if remark)
    if not is_given.any() and any(lacks_zone):
        raise InputError("file.no_zone")

    lat_deg, lon_deg, altitude_m = numbers.T
    for row, remark in suspicions(np.where(is_given, lat_deg, np.nan), lon_deg, altitude_m, named).items():
        remarks[row] = (
            Message("suspect.converted", doubt=remark, how=remarks[row]) if remarks[row] else remark
        )

    name_column = roles.get("name", roles.get("city"))
    names = (
        pd.Series("", index=table.cells.index)
        if name_column is None
        else table.cells[name_column].str.strip()
    )
    names = names.str.normalize("NFC")
    sites = {
        "name": names.mask(names == ""),
        "lat_deg": lat_deg,
        "lon_deg": lon_deg,
        "altitude_m": altitude_m,
    }
    return pd.concat([pd.DataFrame(sites | {REMARK: remarks}), _own_columns(table, roles)], axis=1)


def _quoted(names: Iterable[str]) -> str:
    return ", ".join(f"“{excerpt(name, 30)}”" for name in islice(names, 8))


def _unused_notices(table: RawTable, roles: Roles) -> list[Message]:
    """A map's or an export's own coordinates are not in doubt, whatever its other columns repeat."""
    is_sure = (table.is_export or table.counted_in == "feature") and roles.get("lat_deg") is not None
    unused = [] if is_sure and table.header[roles["lat_deg"]] == "lat_deg" else unused_positions(table, roles)
    return [Message("notice.unused_position", columns=_quoted(unused))] if unused else []


def _unused_demand_notices(table: RawTable, roles: Roles) -> list[Message]:
    columns, notices = Columns(table, roles), []
    for role in (SPEED, PRIORITY) if not table.is_export else ():
        maybe = [n for n in columns.hinted(role) if columns.passes(n, re.compile(r"\d").search)]
        if maybe and role not in roles:
            notices.append(Message(f"notice.unused_{role}", columns=_quoted(table.header[n] for n in maybe)))
    return notices


def reading_notices(table: RawTable, roles: Roles, sites: pd.DataFrame) -> list[Message]:
    """What a user must know of the columns that were taken, and of those that were not."""
    notices = _unused_notices(table, roles) + _unused_demand_notices(table, roles)
    if sites["name"].isna().all():
        notices.append(Message("notice.no_names"))
    elif "name" not in roles:
        notices.append(Message("notice.named_after_city"))
    remarks = (remark.values.get("how", remark) for remark in sites[REMARK].dropna())
    converted = (remark for remark in remarks if remark.section == "converted")
    alike = Counter((remark.key, remark.values.get("zone")) for remark in converted)
    for (key, zone), count in alike.items():
        note = Message("notice.instead") if key == "converted.instead" else Message(key, zone=zone)
        notices.append(Message("notice.rows_alike", count=count, note=note))
    return notices


def read_sites(path: StrPath) -> pd.DataFrame:
    """A site list from a table, a map file or an archive of either, ready for `evaluate_sites`.

    No row is dropped. What there is to say about one is in the column ``reader_remark``, which
    `evaluate_sites` turns into its `status` and `note`. A file that cannot be read raises `InputError`.
    A `UserWarning` says if a cell may hide rows, or an unused column may be the position, speed or priority.
    """
    table = read_table(read_bytes(path))
    roles = find_roles(table)
    sites = sites_from_table(table, roles)
    doubts = [notice for notice in table.notices if notice.key == "notice.cell_of_rows"]
    doubts += _unused_notices(table, roles) if tally(sites).placed else []
    for notice in doubts + _unused_demand_notices(table, roles):
        warnings.warn(str(notice), stacklevel=2)
    return sites
