"""What the workbook formats share: which sheet holds the sites, and codes shown with leading zeros."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from enum import IntEnum
from functools import partial
from itertools import islice
from typing import NamedTuple

from sgdc_core.errors import InputError
from sgdc_core.io.site_lists.cells.headers import can_place, plain_roles
from sgdc_core.io.site_lists.step1_table.parts import Part
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.table import HEADER_SEARCH_ROWS, RawTable, Record, is_blank, table_from_records
from sgdc_core.language import Message

# Zeros with literal marks between them, as in 00000\-000. A bare point or comma would be a number's own.
_CODE_FORMAT = re.compile(r'(?:\[\$-\w+\])?(0(?:0|[-/ ]|\\[-./ ]|"[-./ ]+"){0,60}0)')


class Merge(NamedTuple):
    """A cell that stands for several rows, counted from zero."""

    column: int
    first_row: int
    last_row: int


class Sheet(NamedTuple):
    """A workbook's sheet, whatever its format. Each call of `rows` gives its rows as text, from the top."""

    name: str
    is_visible: bool
    rows: Callable[[], Iterator[list[str]]]
    merges: Sequence[Merge] = ()
    hidden_rows: Container[int] = ()  # counted from zero
    hidden_columns: Container[int] = ()  # counted from the first in `rows`


class _Promise(IntEnum):
    """How likely a sheet is to hold sites, by what in it can place one."""

    BLANK = -1
    NOTHING = 0
    CELLS = 1
    HEADERS = 2


def code_mask(number_format: str) -> str | None:
    """The look of a format for codes, such as "00000-000" for a postcode; None for any other format."""
    match = _CODE_FORMAT.fullmatch(number_format)
    return re.sub(r'[\\"]', "", match[1]) if match else None


def masked(digits: str, mask: str) -> str:
    """The digits as Excel shows them in that mask: padded with zeros, and any extra digits at the front."""
    places = mask.count("0")
    extra = max(len(digits) - places, 0)
    rest = iter(digits[extra:].zfill(places))
    shown = digits[:extra]
    for mark in mask:
        shown += next(rest) if mark == "0" else mark
    return shown


def _records(sheet: Sheet) -> Iterator[Record]:
    """The sheet's rows that are not blank. A merged cell's text is repeated in each that it spans."""
    starting = defaultdict(list)
    for merge in sheet.merges:
        starting[merge.first_row].append(merge)
    held: dict[int, tuple[str, int]] = {}  # by column: the text, and its last row
    for row, cells in enumerate(sheet.rows()):
        if is_blank(cells):
            continue
        held = {column: (text, last_row) for column, (text, last_row) in held.items() if row <= last_row}
        for column, (text, _) in held.items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = cells[column] or text
        for column, _, last_row in starting.get(row, ()):
            if 0 <= column < len(cells):
                held[column] = cells[column], last_row
        yield row + 1, cells, None


def _table(sheet: Sheet, most_rows: int | None = None) -> RawTable:
    """The sheet as a table, with a notice if cells below its header are merged across rows."""
    table = table_from_records(islice(_records(sheet), most_rows), delimited=False)
    if table.lines:
        first_data_row = table.lines[0] - 1
        if any(first_data_row <= merge.first_row < merge.last_row for merge in sheet.merges):
            table.notices.append(Message("notice.merged"))
    table.hidden_rows = tuple(row for row, line in enumerate(table.lines) if line - 1 in sheet.hidden_rows)
    table.hidden_columns = tuple(column for column in table.cells if column in sheet.hidden_columns)
    return table


def _promise(sheet: Sheet) -> _Promise:
    """How likely the sheet is to hold sites, judged by its first rows."""
    try:
        head = _table(sheet, 2 * HEADER_SEARCH_ROWS)
    except InputError as error:
        return _Promise.BLANK if error.message.key == "file.empty" else _Promise.NOTHING
    if can_place(plain_roles(head.header)):
        return _Promise.HEADERS
    if can_place(find_roles(head)):
        return _Promise.CELLS
    return _Promise.NOTHING


def _rank(rated: tuple[Sheet, _Promise]) -> tuple[bool, bool, _Promise]:
    sheet, promise = rated
    return promise > _Promise.NOTHING, sheet.is_visible, promise


def sheets_as_parts(sheets: Iterable[Sheet]) -> list[Part]:
    """A part for each sheet that is not blank, the likeliest to hold sites first.

    A hidden sheet comes first only if no visible one holds sites.
    """
    rated = []
    for sheet in sheets:
        promise = _promise(sheet)
        if promise != _Promise.BLANK:
            rated.append((sheet, promise))
    if not rated:
        raise InputError("file.empty")
    parts = []
    for sheet, promise in sorted(rated, key=_rank, reverse=True):
        may_hold_sites = promise > _Promise.NOTHING and sheet.is_visible
        parts.append(Part(sheet.name, partial(_table, sheet), may_hold_sites))
    return parts
