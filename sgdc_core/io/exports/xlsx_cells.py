"""What a spreadsheet's cell can hold: users' text as text, and only so much of it."""

import math
import shutil
import tempfile
from collections.abc import Container, Iterable, Sequence
from typing import Any, BinaryIO, Self

import numpy as np
import pandas as pd

from sgdc_core.errors import InputError
from sgdc_core.language import Message, excerpt
from sgdc_core.sites.chain import Progress, blocks

MAX_CELL_LENGTH = 32_767  # in UTF-16 units
_BOLD = {"bold": True}
_BYTES_A_CELL = 50  # of XML, with some to spare


def _check_scratch_room(size: int) -> None:
    """Raise InputError unless the temporary folder has the `size` bytes that the writer needs there."""
    if shutil.disk_usage(tempfile.gettempdir()).free < size:
        raise InputError("file.no_scratch_room", folder=tempfile.gettempdir(), mb=math.ceil(size / 2**20))
    with tempfile.TemporaryFile() as trial:  # or a limit on a file's size would crash the writer
        trial.truncate(size)


class Book:
    """A workbook in which no text becomes a formula or markup, and a cell that is too long is cut alone."""

    def __init__(self, out: BinaryIO, progress: Progress | None = None) -> None:
        self._out = out
        self._progress = progress
        self._parts: list[tuple[pd.DataFrame, str, Any]] = []  # each a table, its sheet and its look
        self._cut: list[str] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure is None:
            import xlsxturbo

            _check_scratch_room(_BYTES_A_CELL * sum(table.size for table, _, _ in self._parts))
            xlsxturbo.dfs_to_xlsx(self._parts, self._out, constant_memory=True, compression_level=2)

    def _fitted(self, value: Any, row: int, column: int) -> Any:
        """The value, cut short if it is too long for a cell. A cut cell's address is kept for `notices`."""
        if not isinstance(value, str):
            return value
        utf16 = value.encode("utf-16-le", "replace")
        if len(utf16) <= 2 * MAX_CELL_LENGTH:
            return value
        from xlsxwriter.utility import xl_rowcol_to_cell  # slow to import

        self._cut.append(xl_rowcol_to_cell(row, column))
        kept = utf16[: 2 * (MAX_CELL_LENGTH - 1)]
        return kept.decode("utf-16-le", errors="ignore") + "…"

    def add_table(self, title: str, table: pd.DataFrame, wide: Container[str] = ()) -> None:
        """Add a sheet with a frozen header and filters."""
        names = [self._fitted(str(name), 0, column) for column, name in enumerate(table.columns)]
        table = table.set_axis(names, axis=1)
        for column, (_, cells) in enumerate(table.items()):
            if cells.dtype.kind == "O":
                # A character takes at most two UTF-16 units.
                may_be_too_long = cells.astype("str").str.len() > MAX_CELL_LENGTH // 2
                for row in np.flatnonzero(may_be_too_long).tolist():
                    table.iat[row, column] = self._fitted(cells.iat[row], row + 1, column)
        widths = {
            column: 32 if name in wide else min(max(len(name) + 4, 12), 255)
            for column, name in enumerate(names)
        }
        look = {"header_format": _BOLD, "freeze_panes": (1, 1), "autofilter": True, "column_widths": widths}
        values = np.empty(table.shape, dtype=object)
        for rows in blocks(len(table), self._progress):
            values[rows] = table.iloc[rows].to_numpy(object, na_value=None)
        self._parts.append((pd.DataFrame(values, columns=names, dtype=object, copy=False), title, look))

    def add_blocks(self, title: str, rows: Iterable[Sequence[Any]], widths: Sequence[int]) -> None:
        """Add a sheet of short tables. An empty row ends one, and the next starts with a heading."""
        is_heading = True
        look: dict[str, Any] = {"column_widths": dict(enumerate(widths))}  # only the first row sets them
        for number, row in enumerate(rows):
            if row:
                cells = [[self._fitted(value, number, column) for column, value in enumerate(row)]]
                look |= {
                    "header": False,
                    "startrow": number,
                    "column_formats": {"*": _BOLD} if is_heading else {},
                }
                self._parts.append((pd.DataFrame(cells, dtype=object), title, look))
                look = {}
            is_heading = not row

    def notices(self) -> list[Message]:
        """A notice that names the cells that were cut, if any were."""
        if not self._cut:
            return []
        cells = excerpt(", ".join(self._cut[:20]))
        return [Message("notice.cells_cut", count=len(self._cut), limit=MAX_CELL_LENGTH, cells=cells)]
