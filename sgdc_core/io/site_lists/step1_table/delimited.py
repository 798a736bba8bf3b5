"""CSV and TSV, with whatever separator they were saved."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from sgdc_core.errors import InputError
from sgdc_core.io.files import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_row_count
from sgdc_core.io.site_lists.step1_table.quotes import may_hide_rows, strictly_split, swallowed_rows
from sgdc_core.io.site_lists.table import (
    HEADER_SEARCH_ROWS,
    RawTable,
    Record,
    find_header,
    is_blank,
    table_from_records,
)
from sgdc_core.language import Message, excerpt

_SEPARATORS = ";\t,|"
_LONGEST_CELL = 50_000_000  # the csv module stops at 131,072, and an outline in WKT is often longer
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[;,\t ]*', re.IGNORECASE)


@dataclass
class _Quoting:
    """The lines at which quotation marks were in doubt."""

    stray: list[int] = field(default_factory=list)
    long_cells: list[int] = field(default_factory=list)


def _notices_at_lines(key: str, lines: list[int]) -> list[Message]:
    """A notice that names the first of these lines, if there are any."""
    if not lines:
        return []
    numbers = ", ".join(map(str, lines[:20]))
    return [Message(key, lines=excerpt(numbers))]


def _records_across_lines(
    lines: list[str], first_number: int, cells: list[str], separator: str, doubts: _Quoting
) -> Iterator[Record]:
    """The records in lines that quotes tie into one row of `cells`: a record each if the quotes are stray."""
    rows = swallowed_rows(lines, separator)
    if rows:
        last_number = first_number + len(lines) - 1
        doubts.stray += [first_number, last_number]
        for number, row in enumerate(rows, first_number):
            yield number, row, None
    else:
        if may_hide_rows(cells, separator):
            doubts.long_cells.append(first_number)
        yield first_number, cells, None


def _records(lines: list[str], separator: str, doubts: _Quoting) -> Iterator[Record]:
    """The lines as records. A stray quote spoils at most its own line, and not the rest of the file."""
    done = 0
    while done < len(lines):
        start = done
        rest = (lines[n] for n in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True)
        try:
            for cells in reader:
                end = start + reader.line_num
                is_open_at_end = end == len(lines) and "".join(cells).endswith(("\n", "\r"))
                if end - done <= 1 and not is_open_at_end:
                    yield done + 1, cells, None
                elif strictly_split(lines[done:end], separator) is None:
                    break
                else:
                    yield from _records_across_lines(lines[done:end], done + 1, cells, separator, doubts)
                done = end
        except csv.Error:  # a cell past the csv module's size limit, which an open quote also causes
            pass
        if done < len(lines):  # this line has an open quote: report it, and start again below it
            cells = lines[done][:10_000].rstrip("\r\n").split(separator)
            yield done + 1, cells, Message("invalid.open_quote")
            done += 1


def _fitness(lines: list[str], separator: str) -> tuple[object, ...]:
    """A key that is largest for the separator that best splits the first lines into a table.

    Decimal commas can split every row alike, so a comma counts for less than any other that does.
    """
    filled = (cells for _, cells, _ in _records(lines, separator, _Quoting()) if not is_blank(cells))
    rows = list(islice(filled, HEADER_SEARCH_ROWS))
    row, strength = find_header(rows)
    width = len(rows[row]) if rows else 0
    is_even = width > 1 and all(len(cells) == width for cells in rows[row:])
    return strength, is_even and separator != ",", is_even, width


def _check_size(text: str) -> None:
    """Refuse a text with too many filled lines or cells, before it is split into them."""
    lines = max(text.count("\n"), text.count("\r"))
    if len(text) > MAX_CELLS and lines + max(map(text.count, _SEPARATORS)) > MAX_CELLS + MAX_COLUMNS:
        raise InputError("file.too_many_cells", columns=MAX_COLUMNS, cells=MAX_CELLS)
    if lines > MAX_ROWS + HEADER_SEARCH_ROWS:
        filled = islice(re.finditer(r"[^\s;,|][^\r\n]*", text), 2 * MAX_ROWS)
        check_row_count(sum(1 for _ in filled) - HEADER_SEARCH_ROWS)


def read_delimited(text: str) -> RawTable:
    """The text as a table, split at the separator that Excel's "sep=" line names, else at the fittest."""
    _check_size(text)
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
    lines = io.StringIO(text, newline="").readlines()
    hint = _EXCEL_HINT.fullmatch(lines[0].rstrip("\r\n")) if lines else None
    if hint:
        lines[0] = "\n"
    if hint and hint[1] not in '" \r':
        separator = hint[1]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fitness(lines, candidate))
    doubts = _Quoting()
    table = table_from_records(_records(lines, separator, doubts), delimited=True)
    table.separator = separator
    table.doubts = _notices_at_lines("notice.cell_of_rows", doubts.long_cells)
    table.notices += _notices_at_lines("notice.stray_quotes", doubts.stray)
    table.notices += table.doubts
    return table
