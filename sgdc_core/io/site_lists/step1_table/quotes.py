"""Telling a cell of several lines from two stray quotation marks with whole rows between them."""

import csv

from sgdc_core.io.site_lists.cells.headers import header_strength
from sgdc_core.io.site_lists.cells.kinds import SURELY_IS, holds_a_position

_MOST_QUOTES = 200  # that are tried, in one line, as the stray one


def strictly_split(lines: list[str], separator: str) -> list[list[str]] | None:
    """The lines as rows of cells. None if a quote is left open, or is closed in the middle of a cell."""
    try:
        return list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return None


def _without_stray_quote(cell: str) -> str:
    if cell.endswith('"') and cell.count('"') % 2 == 1:
        return cell[:-1]
    return cell


def _split_alone(line: str, separator: str) -> list[str]:
    """A line's cells, without the quote that tied it to other lines."""
    rows = strictly_split([line], separator)
    if rows:
        return [_without_stray_quote(cell) for cell in rows[0]]
    quotes = [place for place, mark in enumerate(line) if mark == '"']
    widest = None
    for place in quotes[-_MOST_QUOTES:]:
        rows = strictly_split([line[:place] + line[place + 1 :]], separator)
        if rows and (widest is None or len(rows[0]) > len(widest)):
            widest = rows[0]
    if widest is None:
        return line.rstrip("\r\n").split(separator)
    return widest


def _placing_columns(cells: list[str]) -> set[int]:
    """The columns whose cell is a position or a city."""
    return {n for n, cell in enumerate(cells) if holds_a_position([cell]) or SURELY_IS["city"](cell)}


def swallowed_rows(lines: list[str], separator: str) -> list[list[str]] | None:
    """Each line as a row, if the first and the last are whole rows by themselves; else None.

    A real cell of several lines leaves the first and the last with a part of a row each.
    """
    first = _split_alone(lines[0], separator)
    last = _split_alone(lines[-1], separator)
    if len(first) != len(last):
        return None
    placing = _placing_columns(last)
    if not placing:
        return None
    if placing.isdisjoint(_placing_columns(first)) and not any(header_strength(first)):
        return None
    return [_split_alone(line, separator) for line in lines]


def may_hide_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines has separators enough for a row of its own."""
    return any(("\n" in cell or "\r" in cell) and cell.count(separator) >= len(cells) - 1 for cell in cells)
