"""What the workbook formats share: which sheet holds the sites, and codes shown with leading zeros."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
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
    name: str
    is_visible: bool
    rows: Callable[[], Iterator[list[str]]]
    merges: Sequence[Merge] = ()
    hidden_rows: Container[int] = ()  # counted from zero


def code_mask(number_format: str) -> str | None:
    """The look of a format for codes, such as "00000-000" for a postcode; None for any other format."""
    match = _CODE_FORMAT.fullmatch(number_format)
    return re.sub(r'[\\"]', "", match[1]) if match else None


def masked(digits: str, mask: str) -> str:
    """As Excel shows them: padded with zeros, and with any extra digits at the front."""
    extra = max(len(digits) - mask.count("0"), 0)
    rest = iter(digits[extra:].zfill(mask.count("0")))
    return digits[:extra] + "".join(next(rest) if mark == "0" else mark for mark in mask)


def _records(sheet: Sheet) -> Iterator[Record]:
    """A merged cell holds for all its rows, but for those that have nothing of their own."""
    starting = defaultdict(list)
    for merge in sheet.merges:
        starting[merge.first_row].append(merge)
    held: dict[int, tuple[str, int]] = {}  # by column: the text, and its last row
    for row, cells in enumerate(sheet.rows()):
        if is_blank(cells):
            continue
        held = {column: each for column, each in held.items() if row <= each[1]}
        for column, (text, _) in held.items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = cells[column] or text
        for column, _, last_row in starting.get(row, ()):
            if 0 <= column < len(cells):
                held[column] = cells[column], last_row
        yield row + 1, cells, None


def _table(sheet: Sheet, most_rows: int | None = None) -> RawTable:
    table = table_from_records(islice(_records(sheet), most_rows), delimited=False)
    if table.lines and any(table.lines[0] <= each.first_row + 1 <= each.last_row for each in sheet.merges):
        table.notices.append(Message("notice.merged"))
    table.hidden_rows = tuple(row for row, line in enumerate(table.lines) if line - 1 in sheet.hidden_rows)
    return table


def _promise(sheet: Sheet) -> int:
    """2 if its headers can place a site, 1 if its cells can, 0 if neither, and −1 if it is blank."""
    try:
        head = _table(sheet, 2 * HEADER_SEARCH_ROWS)
    except InputError as error:
        return -1 if error.message.key == "file.empty" else 0
    return 2 if can_place(plain_roles(head.header)) else int(can_place(find_roles(head)))


def sheets_as_parts(sheets: Iterable[Sheet]) -> list[Part]:
    """A hidden sheet comes first only if no visible one holds sites."""
    rated = [(sheet, promise) for sheet in sheets if (promise := _promise(sheet)) >= 0]
    if not rated:
        raise InputError("file.empty")
    rated.sort(key=lambda each: (each[1] > 0, each[0].is_visible, each[1]), reverse=True)
    return [
        Part(sheet.name, partial(_table, sheet), promise > 0 and sheet.is_visible) for sheet, promise in rated
    ]
