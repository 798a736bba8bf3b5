"""A user's file as a table of text, before any cell is interpreted."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

import pandas as pd

from sgdc_core.io.cells import cell_text
from sgdc_core.io.files import MAX_COLUMNS, check_table_size
from sgdc_core.io.site_lists.headers import can_place, guess_roles
from sgdc_core.language import InputError, Message

HEADER_SEARCH_ROWS = 40
# A row: its line in the file, its cells, and what is already known to be wrong with it.
Record = tuple[int, list[str], Message | None]


@dataclass
class RawTable:
    header: list[str]
    cells: pd.DataFrame  # text, with the columns numbered
    lines: list[int]
    faults: dict[int, Message]  # by row
    notices: list[Message] = field(default_factory=list)  # about the file as a whole
    sheets: list[str] = field(default_factory=list)  # a workbook's, from the one that was read
    counted_in: str = "line"  # or "feature"
    delimited: bool = False
    is_export: bool = False


def is_blank(cells: Sequence[str]) -> bool:
    return not "".join(cells).strip()


def find_header(rows: Sequence[list[str]]) -> tuple[int, int]:
    """The likeliest header among a file's first rows, and how many roles it names: 0 if it places nothing."""
    named = [len(roles) if can_place(roles := guess_roles(cells[:MAX_COLUMNS])) else 0 for cells in rows]
    if any(named):
        return named.index(max(named)), max(named)
    widths = [sum(bool(cell.strip()) for cell in cells) for cells in rows]
    return next((row for row, width in enumerate(widths) if 2 * width > max(widths)), 0), 0


def table_from_records(records: Iterable[Record], delimited: bool) -> RawTable:
    """Find the header under any title, and skip empty rows and repeats of the header.

    In `delimited` text, a row longer than the header means that its cells have slipped sideways.
    """
    filled = (record for record in records if not is_blank(record[1]))
    head = list(islice(filled, HEADER_SEARCH_ROWS))
    if not head:
        raise InputError("file.empty")
    start, _ = find_header([cells for _, cells, _ in head])
    as_written = head[start][1]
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
        if cells == as_written:
            continue
        if len(cells) > width and not is_blank(cells[width:]):
            fault = fault or Message("invalid.extra_cells", found=len(cells), expected=width)
        if fault:
            faults[len(rows)] = fault
        rows.append(cells if len(cells) == width else (cells + [""] * width)[:width])
        lines.append(line)
        check_table_size(len(rows), width)
    return RawTable(
        header, pd.DataFrame(rows, columns=range(width), dtype="str"), lines, faults, delimited=delimited
    )


def table_from_features(features: Iterable[tuple[Mapping[str, object], Message | None]]) -> RawTable:
    """A row for each feature of a map file, given as its properties and any fault."""
    rows: list[Mapping[str, object]] = []
    faults = {}
    header = dict.fromkeys(("lat_deg", "lon_deg"))
    for properties, fault in features:
        if fault:
            faults[len(rows)] = fault
        rows.append(properties)
        header.update(dict.fromkeys(properties))
        check_table_size(len(rows), len(header))
    cells = pd.DataFrame(
        {n: [cell_text(row.get(name)) for row in rows] for n, name in enumerate(header)}, dtype="str"
    )
    return RawTable(list(header), cells, list(range(1, len(rows) + 1)), faults, counted_in="feature")
