"""Hands tables to xlsxturbo, which writes them as one XLSX file."""

import errno
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, ClassVar

import numpy as np
import pandas as pd

from sgdc_core.language import excerpt
from sgdc_core.sites.chain import Progress, blocks

_BYTES_A_CELL = 50  # of XML, with some to spare


@dataclass(eq=False)
class Part:
    """A table on a sheet. It gives its rows a block at a time, which keeps memory flat and shows progress."""

    table: pd.DataFrame
    sheet: str
    look: Any  # the library's options
    progress: Progress | None = None
    stopped_by: BaseException | None = None  # such as Ctrl+C, which the library would turn into its own error
    dtype: ClassVar = np.dtype(object)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        try:
            for rows in blocks(len(self.table), self.progress):
                if self.stopped_by:
                    raise self.stopped_by
                block = self.table.iloc[rows]
                columns = (cells.to_numpy(object, na_value=None) for _, cells in block.items())
                yield from zip(*columns, strict=True)
        except BaseException as cause:
            if not isinstance(cause, GeneratorExit):
                self.stopped_by = cause
            raise


class _Streamed(pd.DataFrame):
    """A frame whose `values` are a part's rows, given as they are needed.

    The library iterates over a frame's `values`, which pandas would build whole, as Python objects.
    """

    _metadata: ClassVar = ["_part"]

    def __init__(self, part: Part) -> None:
        super().__init__(part.table)
        self._part = part

    @property
    def values(self) -> Part:
        return self._part


def _check_scratch_room(size: int) -> None:
    """Raise OSError unless a temporary file can grow to `size` bytes.

    The library keeps its rows in one, and fails noisily if it cannot grow.
    """
    if shutil.disk_usage(tempfile.gettempdir()).free < size:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    with tempfile.TemporaryFile() as trial:
        trial.truncate(size)


@contextmanager
def _interruptible(parts: Sequence[Part]) -> Iterator[None]:
    """Make Ctrl+C wait for the next block of rows, and on leaving raise whatever stopped a part.

    Raised inside the library, the interrupt would be lost, and spoil a cell.
    """

    def interrupt(*_: object) -> None:
        for part in parts:
            part.stopped_by = KeyboardInterrupt()

    is_main = threading.current_thread() is threading.main_thread()
    takes_over = is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if takes_over:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        if takes_over:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        for part in parts:
            if part.stopped_by:
                raise part.stopped_by from None


def _write(parts: Sequence[Part], archive: Path) -> None:
    """Have the library write the file. Its failures to write are raised as OSError."""
    import xlsxturbo

    sheets = [(_Streamed(part), part.sheet, part.look) for part in parts]
    try:
        xlsxturbo.dfs_to_xlsx(sheets, archive, constant_memory=True, compression_level=2)
    except xlsxturbo.FileError as error:
        raise OSError(errno.EIO, excerpt(error, 120)) from None
    except (Exception, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as panic:  # the disk filled up all the same
        raise OSError(errno.EIO, excerpt(panic, 120)) from None


def pack(parts: Sequence[Part], out: BinaryIO) -> None:
    """Write the parts to `out` as one XLSX file."""
    _check_scratch_room(_BYTES_A_CELL * sum(part.table.size for part in parts))
    with tempfile.TemporaryDirectory() as folder:  # given a stream, the library would hold three copies
        archive = Path(folder, "book.xlsx")
        with _interruptible(parts):
            _write(parts, archive)
        with archive.open("rb") as packed:
            shutil.copyfileobj(packed, out)
