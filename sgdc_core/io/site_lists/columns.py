"""The table of sites that the reader gives: name, position and remark, then the user's own columns."""

import pandas as pd

from sgdc_core.columns import INPUT_COLUMNS, PRIORITY, REMARK, SPEED, free_names
from sgdc_core.io.site_lists.cells import headers
from sgdc_core.io.site_lists.cells.headers import Roles
from sgdc_core.io.site_lists.step3_positions.rows import PlacedRows
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.numerals import TWO_WAYS, EnglishNumber, StoredNumber, decimal_mark_shown, with_origin
from sgdc_core.planning.demand import column_for

_SAMPLE_ROWS = 200


def _writes_decimal_points(table: RawTable) -> bool:
    """Whether a text file's separator and other numbers show that its decimal mark is the point.

    One of our exports shows nothing, since it has the user's columns as the user's file wrote them.
    """
    if not table.delimited or table.is_export or table.separator == ";":
        return False
    shown = decimal_mark_shown(pd.Series(table.cells.head(_SAMPLE_ROWS).to_numpy().ravel(), dtype="str"))
    return shown == "." or (shown is None and table.separator == ",")


def _with_origins(cells: pd.Series, table: RawTable) -> pd.Series:
    """A column, with what the file knows of each number that has two readings: see `numerals`."""
    doubtful = cells[cells.str.contains(rf"(?:^|[^\d.,]){TWO_WAYS}(?:$|[^\d.,])")]
    if doubtful.empty:
        return cells
    if _writes_decimal_points(table) and decimal_mark_shown(cells) is None:
        return with_origin(cells, doubtful.index.tolist(), EnglishNumber)
    stored = [row for row, text in doubtful.items() if (row, text) in table.stored_numbers]
    return with_origin(cells, stored, StoredNumber)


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
            copies[role] = "" if chosen is None else _with_origins(table.cells[chosen], table)
    own = pd.DataFrame({n: _with_origins(table.cells[n], table) for n in kept}, table.cells.index)
    return own.set_axis(free_names(names, (*INPUT_COLUMNS, REMARK, *copies)), axis=1).assign(**copies)


def _names(table: RawTable, roles: Roles) -> pd.Series:
    column = roles.get("name", roles.get("city"))
    names = pd.Series("", index=table.cells.index) if column is None else table.cells[column]
    names = names.str.strip().str.normalize("NFC")
    return names.mask(names == "")


def as_sites(table: RawTable, roles: Roles, rows: PlacedRows) -> pd.DataFrame:
    ours = {
        "name": _names(table, roles),
        "lat_deg": rows.lat_deg,
        "lon_deg": rows.lon_deg,
        "altitude_m": rows.altitude_m,
        REMARK: rows.remarks,
    }
    return pd.concat([pd.DataFrame(ours), _own_columns(table, roles)], axis=1)
