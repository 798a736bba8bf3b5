"""What a spreadsheet's cell can hold: users' text as text, their numbers as numbers, and only so much."""

import io
import tempfile
from collections.abc import Container, Iterable, Sequence
from typing import Any, BinaryIO, Self

import pandas as pd

from sgdc_core.io.exports.rows import plain_rows, row_blocks
from sgdc_core.language import Message, excerpt
from sgdc_core.sites.chain import Progress

MAX_CELL_LENGTH = 32_767  # in UTF-16 units
_MAX_DIGITS = 15  # a spreadsheet rounds what is longer
_WHOLE = r"(?:0|[1-9]\d*)"
_GROUPED = r"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+"
_THOUSANDS_OR_DECIMALS = r"-?[1-9]\d{0,2}[.,]\d{3}"


def _is_grouped_code(figures: pd.Series, grouping: str, decimal: str) -> bool:
    """Codes such as 10.100.200.123 have the same count of marks in every row, and no decimals."""
    groups = figures.str.count(f"[{grouping}]")
    is_one_shape = groups.nunique() == 1 and groups.iat[0] > 0
    return not figures.str.contains(decimal, regex=False).any() and (is_one_shape or groups.max() >= 3)


def with_numbers(column: pd.Series) -> pd.Series:
    """A column of text whose figures are all surely numbers, with those as numbers. Any other as it is.

    One code with a leading zero keeps the whole column as text. So does "1.000", unless another cell shows
    which mark is the decimal one, and so do two cells that would become equal, as "1.10" and "1.1". A few
    words, such as "unknown", may stand among the numbers.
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
        number = rf"-?(?:{_WHOLE}|{_GROUPED.format(mark=grouping)})(?:[{decimal}][0-9]+)?"
        if figures.str.fullmatch(number).all() and not _is_grouped_code(figures, grouping, decimal):
            numbers = figures.str.replace(grouping, "").str.replace(decimal, ".").astype(float)
            shown = {float(f"{value:.{_MAX_DIGITS}g}") for value in numbers.unique()}
            if numbers.abs().max() < 10**_MAX_DIGITS and len(shown) == column[figures.index].nunique():
                return numbers.astype(object).reindex(column.index).fillna(column.astype(object))
    return column


class Book:
    """A workbook in which no text becomes a formula or markup, and a cell that is too long is cut alone."""

    def __init__(self, out: BinaryIO) -> None:
        import xlsxwriter  # slow to import

        # The library leaves its temporary files and a half-open archive behind when a disk is full.
        self._out, self._archive, self._scratch = out, io.BytesIO(), tempfile.TemporaryDirectory()
        options = {"constant_memory": True, "use_zip64": True, "tmpdir": self._scratch.name}
        self._book = xlsxwriter.Workbook(self._archive, options)
        self._bold = self._book.add_format({"bold": True})
        self._cut: list[str] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        from xlsxwriter.exceptions import FileCreateError

        with self._scratch:
            try:
                if failure is None:
                    self._book.close()
                    self._out.write(self._archive.getbuffer())
            except FileCreateError as error:
                raise error.args[0] from None

    def add_table(
        self, title: str, table: pd.DataFrame, progress: Progress | None = None, wide: Container[str] = ()
    ) -> None:
        """A sheet with a frozen header and filters."""
        sheet = self._book.add_worksheet(title)
        for column, name in enumerate(table.columns):
            sheet.set_column(column, column, 32 if name in wide else max(len(str(name)) + 4, 12))
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
        self._write_row(sheet, 0, list(table.columns), self._bold)
        rows = (row for block in row_blocks(table, progress) for row in plain_rows(block))
        for number, row in enumerate(rows, 1):
            self._write_row(sheet, number, row)

    def add_blocks(self, title: str, rows: Iterable[Sequence[Any]], widths: Sequence[int]) -> None:
        """A sheet of short tables. An empty row ends one, and the next starts with a heading."""
        sheet = self._book.add_worksheet(title)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        is_heading = True
        for number, row in enumerate(rows):
            self._write_row(sheet, number, row, self._bold if is_heading else None)
            is_heading = not row

    def _write_row(self, sheet: Any, row: int, values: Sequence[Any], style: Any = None) -> None:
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
