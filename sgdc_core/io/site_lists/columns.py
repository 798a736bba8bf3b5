"""The table of sites that the reader gives: name, position and remark, then the user's own columns."""

import pandas as pd

from sgdc_core.columns import INPUT_COLUMNS, OWN_ROLES, REMARK, SPEED, free_names
from sgdc_core.io.site_lists.cells import headers
from sgdc_core.io.site_lists.cells.headers import Roles
from sgdc_core.io.site_lists.step3_positions.rows import PlacedRows
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.numerals import TWO_WAYS, EnglishNumber, StoredNumber, decimal_mark_shown, with_origin
from sgdc_core.planning.demand import column_for

_SAMPLE_ROWS = 200
_HOLDS_A_TWO_WAY_NUMBER = rf"(?:^|[^\d.,]){TWO_WAYS}(?:$|[^\d.,])"


def _writes_decimal_points(table: RawTable) -> bool:
    """Whether a text file's separator and other numbers show that its decimal mark is the point.

    One of our exports shows nothing, since it has the user's columns as the user's file wrote them.
    """
    if not table.delimited or table.is_export or table.separator == ";":
        return False
    sample = table.cells.head(_SAMPLE_ROWS).to_numpy().ravel()
    mark = decimal_mark_shown(pd.Series(sample, dtype="str"))
    return mark == "." or (mark is None and table.separator == ",")


def _with_origins(cells: pd.Series, table: RawTable) -> pd.Series:
    """A column, with what the file knows of each number that has two readings: see `numerals`."""
    doubtful = cells[cells.str.contains(_HOLDS_A_TWO_WAY_NUMBER)]
    if doubtful.empty:
        return cells
    if _writes_decimal_points(table) and decimal_mark_shown(cells) is None:
        return with_origin(cells, doubtful.index.tolist(), EnglishNumber)
    stored = [row for row, text in doubtful.items() if (row, text) in table.stored_numbers]
    return with_origin(cells, stored, StoredNumber)


def _is_empty(table: RawTable, column: int) -> bool:
    return not table.cells[column].str.strip().any()


def _kept_columns(table: RawTable, roles: Roles) -> list[int]:
    """The columns that stay under their own headers.

    Left out are the plainly headed ones that come out again as name, coordinates and altitude, and those
    with neither a header nor cells. A column that took its role in any other way stays.
    """
    replaced = set()
    for role, column in headers.plain_roles(table.header).items():
        comes_out_again = role in (*INPUT_COLUMNS, "coordinates")
        if comes_out_again and (roles.get(role) == column or _is_empty(table, column)):
            replaced.add(column)
    kept = []
    for column, heading in enumerate(table.header):
        if column not in replaced and (heading or not _is_empty(table, column)):
            kept.append(column)
    return kept


def _needs_a_copy(table: RawTable, role: str, column: int | None) -> bool:
    """Whether the column of one of `OWN_ROLES` must be copied under its role's name.

    It must where the plan would not find it by itself, and where release 1.0 copied it.
    """
    if column != column_for(role, table.header):
        return True
    if role != SPEED or column is None:
        return False
    heading = table.header[column]
    return heading != SPEED and headers.has_first_speed_spelling(heading)


def _own_columns(table: RawTable, roles: Roles) -> pd.DataFrame:
    """The user's columns, under names that clash with none of ours, then any copy under a role's name."""
    copies = {}
    for role in OWN_ROLES:
        column = roles.get(role)
        if _needs_a_copy(table, role, column):
            copies[role] = "" if column is None else _with_origins(table.cells[column], table)
    kept = _kept_columns(table, roles)
    cells = {column: _with_origins(table.cells[column], table) for column in kept}
    headings = [table.header[column] or f"column_{column + 1}" for column in kept]
    names = free_names(headings, (*INPUT_COLUMNS, REMARK, *copies))
    own = pd.DataFrame(cells, table.cells.index).set_axis(names, axis=1)
    return own.assign(**copies)


def _names(table: RawTable, roles: Roles) -> pd.Series:
    """Each site's name, or its municipality's if the table has no names. Missing where it is empty."""
    column = roles.get("name", roles.get("city"))
    names = pd.Series("", index=table.cells.index) if column is None else table.cells[column]
    names = names.str.strip().str.normalize("NFC")
    return names.mask(names == "")


def as_sites(table: RawTable, roles: Roles, rows: PlacedRows) -> pd.DataFrame:
    """The table of sites: name, position, altitude and remark, then the user's own columns."""
    ours = {
        "name": _names(table, roles),
        "lat_deg": rows.lat_deg,
        "lon_deg": rows.lon_deg,
        "altitude_m": rows.altitude_m,
        REMARK: rows.remarks,
    }
    return pd.concat([pd.DataFrame(ours), _own_columns(table, roles)], axis=1)
