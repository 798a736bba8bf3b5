"""A user's file as a table of text, before any cell is interpreted."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

import pandas as pd

from sgdc_core.errors import InputError
from sgdc_core.io.cells import cell_text
from sgdc_core.io.files import MAX_COLUMNS, check_table_size
from sgdc_core.io.site_lists.cells.headers import Roles, header_strength
from sgdc_core.io.site_lists.cells.kinds import NO_VALUE, SURELY_IS, holds_a_position
from sgdc_core.io.site_lists.cells.two_row_header import joined_header
from sgdc_core.language import Message
from sgdc_core.numerals import StoredNumber
from sgdc_core.sites.remarks import Remark

HEADER_SEARCH_ROWS = 40
# A row: its line in the file, its cells, and what is already known to be wrong with it.
Record = tuple[int, list[str], Message | None]


@dataclass
class RawTable:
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
    is_export: bool = False
    angle_parts: frozenset[int] = frozenset()  # columns of whole degrees, minutes or seconds: no position
    at_seats: frozenset[int] = frozenset()  # the rows of an export whose coordinates it says are their seat's

    def filled(self, roles: Roles, role: str, default: str = "") -> pd.Series:
        """A role's cells, with the default for those that hold no value, such as "-"."""
        if role not in roles:
            return pd.Series(default, self.cells.index, dtype="str")
        text = self.cells[roles[role]].str.strip()
        return text.mask(text.str.lower().isin(NO_VALUE), default)

    def texts(self, roles: Roles, role: str) -> list[str]:
        return self.filled(roles, role).tolist()


def is_blank(cells: Sequence[str]) -> bool:
    return not "".join(cells).strip()


def find_header(rows: Sequence[list[str]]) -> tuple[int, tuple[int, int]]:
    """The likeliest header among a file's first rows, and its `header_strength`."""
    rows = [cells[:MAX_COLUMNS] for cells in rows]
    named = [(0, 0) if holds_a_position(cells) else header_strength(cells) for cells in rows]
    widths = [sum(bool(cell.strip()) for cell in cells) for cells in rows]
    first_wide = next((row for row, width in enumerate(widths) if 2 * width > max(widths)), 0)
    best = max(named, default=(0, 0))
    # Mere hints can be words in a site's own row, so they choose no row below the first wide one.
    if best[0] or (best[1] and named.index(best) <= first_wide + 1):
        return named.index(best), best
    return first_wide, (0, 0)


def _is_a_site(cells: list[str], following: list[str]) -> bool:
    """Whether the row that would be the header is a site, in a list that has no header."""
    is_city = SURELY_IS["city"]
    pairs = zip(cells[:MAX_COLUMNS], following, strict=False)
    return holds_a_position(cells[:MAX_COLUMNS]) or any(
        is_city(own) and is_city(below) for own, below in pairs
    )


def _stored_numbers(rows: list[list[str]]) -> frozenset[tuple[int, str]]:
    found = set()
    for row, cells in enumerate(rows):
        for cell in cells:
            if type(cell) is StoredNumber:
                found.add((row, cell))
    return frozenset(found)


def table_from_records(records: Iterable[Record], delimited: bool) -> RawTable:
    """Find the header under any title, and skip empty rows and repeats of the header.

    In `delimited` text, a row longer than the header means that its cells have slipped sideways.
    """
    filled = (record for record in records if not is_blank(record[1]))
    head = list(islice(filled, HEADER_SEARCH_ROWS))
    if not head:
        raise InputError("file.empty")
    start, strength = find_header([cells for _, cells, _ in head])
    as_written, notices = head[start][1], []
    if not any(strength) and _is_a_site(as_written, head[start + 1][1] if head[start + 1 :] else []):
        as_written, start = [f"column_{n + 1}" for n in range(len(as_written))], start - 1
        notices.append(Message("notice.no_header"))
    header_rows = [as_written]
    for upper in (start, start - 1) if not notices else ():
        pair = [cells for _, cells, _ in head[upper : upper + 2]] if upper >= 0 else []
        if len(pair) == 2 and (joined := joined_header(*pair)) and header_strength(joined) >= strength:
            as_written, start, header_rows = joined, upper + 1, pair
            notices.append(Message("notice.two_row_header"))
            break
    header = [" ".join(cell.split()) for cell in as_written]
    while (
        delimited
        and len(header) > 1
        and not header[-1]
        and all(is_blank(c[len(header) - 1 :]) for _, c, _ in head)
    ):
        header.pop()

    rows: list[list[str]] = []
    width, lines, faults = len(header), [], {}
    for line, cells, fault in chain(head[start + 1 :], filled):
        if cells in header_rows:
            continue
        if len(cells) > width and not is_blank(cells[width:]):
            fault = fault or Message("invalid.extra_cells", found=len(cells), expected=width)
        if fault:
            faults[len(rows)] = fault
        rows.append(cells if len(cells) == width else (cells + [""] * width)[:width])
        lines.append(line)
        check_table_size(len(rows), width)
    text = pd.DataFrame(rows, columns=range(width), dtype="str")
    stored = frozenset() if delimited else _stored_numbers(rows)
    return RawTable(header, text, lines, faults, notices=notices, delimited=delimited, stored_numbers=stored)


def table_from_mappings(rows: Iterable[Mapping[str, object]], counted_in: str, *first: str) -> RawTable:
    """A column for each key that any row has, after those named in `first`."""
    kept, header = [], dict.fromkeys(first)
    for row in rows:
        kept.append(row)
        header.update(dict.fromkeys(row))
        check_table_size(len(kept), len(header))
    texts = [[cell_text(row.get(name)) for name in header] for row in kept]
    cells = pd.DataFrame(texts, columns=range(len(header)), dtype="str")
    lines = list(range(1, len(kept) + 1))
    return RawTable(
        list(header), cells, lines, {}, counted_in=counted_in, stored_numbers=_stored_numbers(texts)
    )
