"""A user's file as a table of text, before any cell is interpreted."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import NamedTuple

import pandas as pd

from sgdc_core.errors import InputError
from sgdc_core.io.files import MAX_COLUMNS, check_table_size
from sgdc_core.io.site_lists.cells import seats
from sgdc_core.io.site_lists.cells.headers import Roles, header_strength
from sgdc_core.io.site_lists.cells.kinds import NO_VALUE, SURELY_IS, holds_a_position
from sgdc_core.io.site_lists.cells.two_row_header import joined_header
from sgdc_core.language import Message
from sgdc_core.numerals import StoredNumber, cell_text
from sgdc_core.sites.remarks import Remark

HEADER_SEARCH_ROWS = 40
# A row: its line in the file, its cells, and what is already known to be wrong with it.
Record = tuple[int, list[str], Message | None]


@dataclass
class RawTable:
    """A file's header and cells as text, with what reading it showed about its rows."""

    header: list[str]
    cells: pd.DataFrame  # text, with the columns numbered
    lines: list[int]
    faults: dict[int, Message]  # by row
    remarks: dict[int, Remark] = field(default_factory=dict)  # by row: how its position was come by
    notices: list[Message] = field(default_factory=list)  # about the file as a whole
    doubts: list[Message] = field(default_factory=list)  # those of the notices that warn of lost rows
    sheets: list[str] = field(default_factory=list)  # or layers, or an archive's files; the one read is first
    counted_in: str = "line"  # or "feature", or "record"
    delimited: bool = False
    separator: str = ""  # of delimited text
    stored_numbers: frozenset[tuple[int, str]] = frozenset()  # the row and text of each `StoredNumber`
    hidden_rows: tuple[int, ...] = ()  # those that a workbook does not show
    hidden_columns: tuple[int, ...] = ()
    about: str = ""  # the start of a text, or a workbook's second sheet: where exports state their settings
    is_export: bool = False
    angle_parts: frozenset[int] = frozenset()  # columns of whole degrees, minutes or seconds: no position
    at_seats: frozenset[int] = frozenset()  # the rows of an export whose coordinates it says are their seat's
    planned: pd.DataFrame | None = None  # for a plan's export: its `signed_terms`

    def unhidden(self) -> "RawTable":
        """The table as if its workbook hid nothing."""
        return replace(self, hidden_rows=(), hidden_columns=())

    def shown_rows(self, by_row: pd.DataFrame) -> pd.DataFrame:
        """A frame of the table's rows, without the hidden ones. Raises InputError if all are hidden."""
        if len(self.hidden_rows) == len(self.cells):
            raise InputError("file.all_hidden")
        return by_row.drop(index=list(self.hidden_rows)).reset_index(drop=True)

    def filled(self, roles: Roles, role: str, default: str = "") -> pd.Series:
        """A role's cells, with the default for those that hold no value, such as "-"."""
        if role not in roles:
            return pd.Series(default, self.cells.index, dtype="str")
        text = self.cells[roles[role]].str.strip()
        return text.mask(text.str.lower().isin(NO_VALUE), default)

    def texts(self, roles: Roles, role: str) -> list[str]:
        """A role's cells as a list, with empty text for those that hold no value."""
        return self.filled(roles, role).tolist()

    def named_places(self, roles: Roles) -> seats.Named:
        """Where each row says that it is, in its columns of code, municipality and state."""
        codes = self.texts(roles, "ibge_code")
        cities = self.texts(roles, "city")
        states = self.texts(roles, "uf")
        return seats.named_places(codes, cities, states)


def is_blank(cells: Sequence[str]) -> bool:
    """Whether the cells hold nothing but white space."""
    return not "".join(cells).strip()


def find_header(rows: Sequence[list[str]]) -> tuple[int, tuple[int, int]]:
    """The index of the likeliest header among a file's first rows, and its `header_strength`."""
    rows = [cells[:MAX_COLUMNS] for cells in rows]
    strengths = [(0, 0) if holds_a_position(cells) else header_strength(cells) for cells in rows]
    widths = [sum(1 for cell in cells if cell.strip()) for cells in rows]
    first_wide = next((row for row, width in enumerate(widths) if 2 * width > max(widths)), 0)
    best = max(strengths, default=(0, 0))
    plain_count, hinted_count = best
    # Mere hints can be words in a site's own row, so they choose no row below the first wide one.
    if plain_count or (hinted_count and strengths.index(best) <= first_wide + 1):
        return strengths.index(best), best
    return first_wide, (0, 0)


def _is_a_site(cells: list[str], following: list[str]) -> bool:
    """Whether the row that would be the header is a site, in a list that has no header."""
    cells = cells[:MAX_COLUMNS]
    if holds_a_position(cells):
        return True
    is_city = SURELY_IS["city"]
    return any(is_city(own) and is_city(below) for own, below in zip(cells, following, strict=False))


def _stored_numbers(rows: Sequence[Sequence[str]]) -> frozenset[tuple[int, str]]:
    """The row and text of each cell that the file stored as a number."""
    found = set()
    for row, cells in enumerate(rows):
        for cell in cells:
            if type(cell) is StoredNumber:
                found.add((row, cell))
    return frozenset(found)


class _Header(NamedTuple):
    cells: list[str]
    written_as: list[list[str]]  # its one or two rows, which the file may repeat further down
    body_start: int  # the index of the first row under it
    notices: list[Message]


def _header_among(rows: list[list[str]]) -> _Header:
    """The header in a file's first rows: one row, two rows joined, or made-up names if there is none."""
    start, strength = find_header(rows)
    cells = rows[start]
    following = rows[start + 1] if start + 1 < len(rows) else []
    if not any(strength) and _is_a_site(cells, following):
        made_up = [f"column_{column + 1}" for column in range(len(cells))]
        return _Header(made_up, [made_up], start, [Message("notice.no_header")])
    for upper in (start, start - 1):
        lower = upper + 1
        if upper < 0 or lower >= len(rows):
            continue
        joined = joined_header(rows[upper], rows[lower])
        if joined and header_strength(joined) >= strength:
            return _Header(joined, [rows[upper], rows[lower]], lower + 1, [Message("notice.two_row_header")])
    return _Header(cells, [cells], start + 1, [])


def _without_empty_last_columns(names: list[str], rows: list[list[str]]) -> list[str]:
    """The header's names, without the empty ones at its end under which these rows have nothing."""
    last = len(names) - 1
    while last > 0 and not names[last] and all(is_blank(cells[last:]) for cells in rows):
        last -= 1
    return names[: last + 1]


def table_from_records(records: Iterable[Record], delimited: bool) -> RawTable:
    """The table under the header, which may follow a title. Skips empty rows and repeats of the header.

    In `delimited` text, a row longer than the header means that its cells have slipped sideways.
    """
    filled = (record for record in records if not is_blank(record[1]))
    head = list(islice(filled, HEADER_SEARCH_ROWS))
    if not head:
        raise InputError("file.empty")
    first_rows = [cells for _, cells, _ in head]
    header = _header_among(first_rows)
    names = [" ".join(cell.split()) for cell in header.cells]
    if delimited:
        names = _without_empty_last_columns(names, first_rows)

    width = len(names)
    rows: list[tuple[str, ...]] = []  # tuples of text, which the garbage collector need not walk
    lines = []
    faults = {}
    for line, cells, fault in chain(head[header.body_start :], filled):
        if cells in header.written_as:
            continue
        if len(cells) > width and not is_blank(cells[width:]):
            fault = fault or Message("invalid.extra_cells", found=len(cells), expected=width)
        if fault:
            faults[len(rows)] = fault
        if len(cells) != width:
            padded = cells + [""] * width
            cells = padded[:width]
        rows.append(tuple(cells))
        lines.append(line)
        check_table_size(len(rows), width)
    text = pd.DataFrame(rows, columns=range(width), dtype="str")
    stored = frozenset() if delimited else _stored_numbers(rows)
    return RawTable(
        names, text, lines, faults, notices=header.notices, delimited=delimited, stored_numbers=stored
    )


def table_from_mappings(rows: Iterable[Mapping[str, object]], counted_in: str, *first: str) -> RawTable:
    """A table with a column for each key that any row has, after those named in `first`."""
    kept = []
    header = dict.fromkeys(first)
    for row in rows:
        kept.append(row)
        header.update(dict.fromkeys(row))
        check_table_size(len(kept), len(header))
    texts = []
    for row in kept:
        texts.append(tuple(map(cell_text, map(row.get, header))))
    cells = pd.DataFrame(texts, columns=range(len(header)), dtype="str")
    lines = list(range(1, len(kept) + 1))
    return RawTable(
        list(header), cells, lines, {}, counted_in=counted_in, stored_numbers=_stored_numbers(texts)
    )
