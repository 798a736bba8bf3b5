"""From a table of text to sites: coordinates parsed or taken from the municipality, and slips flagged."""

import math
import re
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.columns import INPUT_COLUMNS, PLAN, PRIORITY, REMARK, free_names
from sgdc_core.io.files import StrPath, read_bytes
from sgdc_core.io.site_lists.coordinates import Axis, parse_coordinate, parse_pair
from sgdc_core.io.site_lists.formats import read_table
from sgdc_core.io.site_lists.headers import Roles, can_place, guess_roles, has_first_plan_spelling
from sgdc_core.io.site_lists.seats import Seat, find_seat, named_places
from sgdc_core.io.site_lists.slips import suspicions
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import InputError, Message, excerpt
from sgdc_core.planning.demand import column_for
from sgdc_core.sites.chain import Progress, blocks
from sgdc_core.sites.checks import LIMITS

_NO_VALUE = frozenset(("", "-", "--", "—", "na", "n/a", "n/d", "nd", "#n/a", "#n/d", "null", "none", "nan"))
_ALTITUDE = re.compile(r"([-+]?\d{1,9}(?:[.,]\d+)*) ?m?", re.ASCII)


class Tally(NamedTuple):
    read: int
    placed: int
    suspect: int
    invalid: int


def tally(sites: pd.DataFrame) -> Tally:
    kinds = [remark.section for remark in sites[REMARK].dropna()] if REMARK in sites else []
    return Tally(len(sites), *map(kinds.count, Tally._fields[1:]))


def _parse_altitude(text: str, decimal_mark: str) -> float:
    """Metres. In "1.172" the mark groups thousands if the row's coordinates use the other for decimals."""
    if not text:
        return math.nan
    low, high = LIMITS["altitude_m"]
    if match := _ALTITUDE.fullmatch(text.replace("−", "-")):
        digits = match[1]
        grouping = "." if decimal_mark == "," else ","
        if re.match(rf"[-+]?[1-9][{grouping}]\d{{3}}(?!\d)", digits) and (decimal_mark or "." in digits):
            digits = digits.replace(grouping, "", 1)
        elif not decimal_mark and re.fullmatch(r"[-+]?[1-9][.,]\d{3}", digits):
            raise InputError("invalid.ambiguous_number", name=Message("part.altitude_m"), value=excerpt(text))
        digits = digits.replace(",", ".")
        if digits.count(".") < 2 and low <= float(digits) <= high:
            return float(digits)
    raise InputError(
        "invalid.range", name=Message("part.altitude_m"), value=excerpt(text), low=low, high=high
    )


def _place(
    lat: str, lon: str, pair: str, altitude: str, seat: Seat | Message
) -> tuple[float, float, float, Message | None]:
    written = lat + lon or pair
    decimal_mark = "." if "." in written else "," if "," in written else ""
    altitude_m = _parse_altitude(altitude, decimal_mark)
    if lat and lon:
        return parse_coordinate(lat, "lat_deg"), parse_coordinate(lon, "lon_deg"), altitude_m, None
    if lat or lon:
        try:  # both may have been pasted into one cell
            return *parse_pair(written), altitude_m, None
        except InputError:
            raise InputError(
                "invalid.missing", name=Message("part.lon_deg" if lat else "part.lat_deg")
            ) from None
    if pair:
        return *parse_pair(pair), altitude_m, None
    if isinstance(seat, Message):
        raise InputError(seat.key, **seat.values)
    return seat.lat_deg, seat.lon_deg, altitude_m, seat.remark


def _salvaged(text: str, axis: Axis) -> float:
    """An invalid row keeps whichever coordinate is good, so that it can be mended in the export."""
    try:
        return parse_coordinate(text, axis)
    except InputError:
        return math.nan


def _own_columns(table: RawTable, roles: Roles) -> pd.DataFrame:
    """All but the columns that come out again as name, coordinates and altitude, and those with nothing.

    A plan or priority column is copied under its role's name where the plan would not find it by itself.
    """
    taken = {roles.get(role) for role in (*INPUT_COLUMNS, "coordinates")}
    kept = [
        n
        for n, name in enumerate(table.header)
        if n not in taken and (name or table.cells[n].str.strip().any())
    ]
    names = [table.header[n] or f"column_{n + 1}" for n in kept]
    copies = {}
    for role in (PLAN, PRIORITY):
        chosen = roles.get(role)
        renamed_plan = role == PLAN and chosen is not None and table.header[chosen] != PLAN
        if chosen != column_for(role, table.header) or (
            renamed_plan and has_first_plan_spelling(table.header[roles[PLAN]])
        ):
            copies[role] = "" if chosen is None else table.cells[chosen]
    return (
        table.cells[kept]
        .set_axis(free_names(names, (*INPUT_COLUMNS, REMARK, *copies)), axis=1)
        .assign(**copies)
    )


def sites_from_table(table: RawTable, roles: Roles, progress: Progress | None = None) -> pd.DataFrame:
    """A row for each of the table's, ready for `evaluate_sites`."""
    if not can_place(roles):
        raise InputError("file.no_position_columns", columns=excerpt(", ".join(table.header), 200))
    count = len(table.cells)

    def column(role: str) -> list[str]:
        if role not in roles:
            return [""] * count
        text = table.cells[roles[role]].str.strip()
        return text.mask(text.str.lower().isin(_NO_VALUE), "").tolist()

    lat, lon, pair, altitude, code, city, state = map(
        column, ("lat_deg", "lon_deg", "coordinates", "altitude_m", "ibge_code", "city", "uf")
    )
    seat_for = cache(find_seat)
    numbers, remarks = np.full((count, 3), np.nan), np.full(count, None, dtype=object)
    for block in blocks(count, progress):
        for row in range(block.start, block.stop):
            seat, cause = seat_for(code[row], city[row], state[row]), table.faults.get(row)
            if cause is None:
                try:
                    *numbers[row], remarks[row] = _place(lat[row], lon[row], pair[row], altitude[row], seat)
                except InputError as error:
                    cause = error.message
            if cause:
                if table.is_export or row not in table.faults:  # in a faulty row the cells may have slipped
                    numbers[row, :2] = _salvaged(lat[row], "lat_deg"), _salvaged(lon[row], "lon_deg")
                remarks[row] = Message(f"invalid.at_{table.counted_in}", number=table.lines[row], cause=cause)
            elif table.is_export and isinstance(seat, Seat) and tuple(numbers[row, :2]) == seat[:2]:
                remarks[row] = seat.remark

    lat_deg, lon_deg, altitude_m = numbers.T
    given_lat_deg = np.where(remarks.astype(bool), np.nan, lat_deg)
    for row, remark in suspicions(
        given_lat_deg, lon_deg, altitude_m, named_places(code, city, state)
    ).items():
        remarks[row] = remark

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


def read_sites(path: StrPath) -> pd.DataFrame:
    """A site list from CSV, TSV, XLSX, ODS, KML, KMZ or GeoJSON, ready for `evaluate_sites`.

    No row is dropped. What there is to say about one is in the column ``reader_remark``, which
    `evaluate_sites` turns into its `status` and `note`. A file that cannot be read raises `InputError`.
    """
    table = read_table(read_bytes(path))
    return sites_from_table(table, guess_roles(table.header))
