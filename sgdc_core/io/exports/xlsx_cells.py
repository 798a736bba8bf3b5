"""What a spreadsheet's cell can hold: users' text as text, their numbers as numbers, and only so much."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from sgdc_core.language import Message, excerpt

MAX_CELL_LENGTH = 32_767  # in UTF-16 units
_MAX_DIGITS = 15  # a spreadsheet rounds what is longer
_WHOLE = r"(?:0|[1-9]\d*)"
_GROUPED = r"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+"
_THOUSANDS_OR_DECIMALS = r"-?[1-9]\d{0,2}[.,]\d{3}"


def with_numbers(column: pd.Series) -> pd.Series:
    """A column of text whose figures are all plain numbers, with those as numbers. Any other as it is.

    One code with a leading zero keeps the whole column as text. So does "1.000", unless another cell shows
    which mark is the decimal one. A few words, such as "unknown", may stand among the numbers.
    """
    if not isinstance(column.dtype, pd.StringDtype):
        return column
    filled = column.dropna().str.strip()
    filled = filled[filled != ""]
    figures = filled[filled.str.contains(r"\d")]
    marked = figures[figures.str.contains("[.,]")]
    if 2 * len(figures) <= len(filled) or (
        len(marked) and marked.str.fullmatch(_THOUSANDS_OR_DECIMALS).all()
    ):
        return column
    for decimal, grouping in (".,", ",."):
        if figures.str.fullmatch(
            rf"-?(?:{_WHOLE}|{_GROUPED.format(mark=grouping)})(?:[{decimal}]\d+)?"
        ).all():
            numbers = figures.str.replace(grouping, "").str.replace(decimal, ".").astype(float)
            if numbers.abs().max() < 10**_MAX_DIGITS:
                return numbers.astype(object).reindex(column.index).fillna(column.astype(object))
    return column


class CellWriter:
    """Writes rows so that no text becomes a formula or markup, and a cell that is too long is cut alone."""

    def __init__(self) -> None:
        self._cut: list[str] = []

    def write_row(self, sheet: Any, row: int, values: Sequence[Any], style: Any = None) -> None:
        for column, value in enumerate(values):
            if isinstance(value, str) and value:
                self._write_text(sheet, row, column, value, style)
            elif value is not None and value != "":
                sheet.write(row, column, value, style)

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if len(text) > MAX_CELL_LENGTH // 2 and len(units := text.encode("utf-16-le")) > 2 * MAX_CELL_LENGTH:
            from xlsxwriter.utility import xl_rowcol_to_cell

            text = units[: 2 * (MAX_CELL_LENGTH - 1)].decode("utf-16-le", errors="ignore") + "…"
            self._cut.append(xl_rowcol_to_cell(row, column))
        if text.startswith("<r>") and text.endswith("</r>"):  # the library would take this for its own XML
            sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
        else:
            sheet.write_string(row, column, text, style)

    def notices(self) -> list[Message]:
        cells = excerpt(", ".join(self._cut[:20]))
        return (
            [Message("notice.cells_cut", count=len(self._cut), limit=MAX_CELL_LENGTH, cells=cells)]
            if self._cut
            else []
        )
