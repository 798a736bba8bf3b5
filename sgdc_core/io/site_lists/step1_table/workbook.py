"""What the workbook formats share: which sheet holds the sites, and codes shown with leading zeros."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from sgdc_core.io.site_lists.cells.headers import can_place, plain_roles
from sgdc_core.io.site_lists.step1_table.parts import Part
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.table import HEADER_SEARCH_ROWS, RawTable, is_blank, table_from_records
from sgdc_core.language import InputError

# Zeros with literal marks between them, as in 00000\-000. A bare point or comma would be a number's own.
_CODE_FORMAT = re.compile(r'(?:\[\$-\w+\])?(0(?:0|[-/ ]|\\[-./ ]|"[-./ ]+"){0,60}0)')


class Sheet(NamedTuple):
    name: str
    is_visible: bool
    rows: Callable[[], Iterator[list[str]]]


def code_mask(number_format: str) -> str | None:
    """The look of a format for codes, such as "00000-000" for a postcode; None for any other format."""
    match = _CODE_FORMAT.fullmatch(number_format)
    return re.sub(r'[\\"]', "", match[1]) if match else None


def masked(digits: str, mask: str) -> str:
    """As Excel shows them: padded with zeros, and with any extra digits at the front."""
    extra = max(len(digits) - mask.count("0"), 0)
    rest = iter(digits[extra:].zfill(mask.count("0")))
    return digits[:extra] + "".join(next(rest) if mark == "0" else mark for mark in mask)


def _table(sheet: Sheet, most_rows: int | None = None) -> RawTable:
    records = ((line, cells, None) for line, cells in enumerate(sheet.rows(), 1) if not is_blank(cells))
    return table_from_records(islice(records, most_rows), delimited=False)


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
