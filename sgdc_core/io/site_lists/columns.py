"""The table of sites that the reader gives: name, position and remark, then the user's own columns."""

from collections.abc import Iterable

import pandas as pd

from sgdc_core.columns import INPUT_COLUMNS, OWN_ROLES, REMARK, free_names, hidden_header
from sgdc_core.geo.places import fold
from sgdc_core.io.site_lists.cells import headers
from sgdc_core.io.site_lists.cells.headers import Roles
from sgdc_core.io.site_lists.cells.seats import SEAT_ROLES
from sgdc_core.io.site_lists.step3_positions.rows import PlacedRows
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.numerals import TWO_WAYS, EnglishNumber, StoredNumber, decimal_mark_shown, with_origin
from sgdc_core.planning.demand import UNITS, column_for
from sgdc_core.sites.identity import register_of
from sgdc_core.units import with_header_unit

_SAMPLE_ROWS = 200
_HOLDS_A_TWO_WAY_NUMBER = f"(?:^|[^0-9.,]){TWO_WAYS}(?:$|[^0-9.,])"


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
    is_doubtful = cells.str.contains(_HOLDS_A_TWO_WAY_NUMBER)
    if not is_doubtful.any():
        return cells
    doubtful = cells[is_doubtful]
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


def _hidden_but_used(table: RawTable, roles: Roles, asked_for: Iterable[str]) -> set[int]:
    """The hidden columns that a plan needs: those with a role or a site's code, or that an option names."""
    used = {column for role, column in roles.items() if role in (*SEAT_ROLES, *OWN_ROLES)}
    options = [f" {fold(text)} " for text in asked_for]
    for column in table.hidden_columns:
        header = table.header[column]
        if register_of(header) or any(f" {fold(header)} " in text for text in options):
            used.add(column)
    return used


def _own_columns(table: RawTable, roles: Roles, asked_for: Iterable[str]) -> pd.DataFrame:
    """The user's columns, under names that clash with none of ours.

    The column of one of `OWN_ROLES` is then copied under its role's name, if a plan would not find it.
    """

    def marked(name: str, column: int | None) -> str:
        return hidden_header(name) if column in table.hidden_columns else name

    unused = set(table.hidden_columns) - _hidden_but_used(table, roles, asked_for)
    kept = [column for column in _kept_columns(table, roles) if column not in unused]
    copies: dict[str, pd.Series | str] = {}
    for role in OWN_ROLES:
        column = roles.get(role)
        if column is None and column_for(role, table.header) is not None:
            copies[role] = ""
        elif column is not None and column != column_for(role, table.header):
            chosen = _with_origins(table.cells[column], table).rename(table.header[column])
            copies[marked(role, column)] = with_header_unit(chosen, UNITS[role])
    cells = {column: _with_origins(table.cells[column], table) for column in kept}
    headings = [marked(table.header[column] or f"column_{column + 1}", column) for column in kept]
    names = free_names(headings, (*INPUT_COLUMNS, REMARK, *copies))
    own = pd.DataFrame(cells, table.cells.index).set_axis(names, axis=1)
    return own.assign(**copies)


def _names(table: RawTable, roles: Roles) -> pd.Series:
    """Each site's name, or its municipality's if the table has no names. Missing where it is empty."""
    column = roles.get("name", roles.get("city"))
    names = pd.Series("", index=table.cells.index) if column is None else table.cells[column]
    names = names.str.strip().str.normalize("NFC")
    return names.mask(names == "")


def as_sites(table: RawTable, roles: Roles, rows: PlacedRows, asked_for: Iterable[str]) -> pd.DataFrame:
    """The table of sites: name, position, altitude and remark, then the user's own columns."""
    ours = {
        "name": _names(table, roles),
        "lat_deg": rows.lat_deg,
        "lon_deg": rows.lon_deg,
        "altitude_m": rows.altitude_m,
        REMARK: rows.remarks,
    }
    return pd.concat([pd.DataFrame(ours), _own_columns(table, roles, asked_for)], axis=1)
