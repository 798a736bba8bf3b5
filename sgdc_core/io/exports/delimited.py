"""CSV, put together a column at a time by Arrow. Users' text never becomes a formula."""

from collections.abc import Sequence
from typing import BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sgdc_core.io.cells import guard_formulas
from sgdc_core.sites.chain import Progress, blocks

_TEXT = pa.large_string()
_NEEDS_CARE = r"""[;,"\r\n]|^[ '=+\-@\t]"""  # quotes, or a guard against being run


def _quoted(texts: pd.Series) -> pd.Series:
    """The texts, with those in quotes that a reader of either dialect would split or trim."""
    needs_quotes = texts.str.contains('[;,"\r\n]|^ ')
    in_quotes = '"' + texts.str.replace('"', '""') + '"'
    return texts.mask(needs_quotes, in_quotes)


def _cells(column: pd.Series, brazilian: bool) -> pa.Array:
    """The column as CSV cells. Each distinct value is formatted once, since most columns have few."""
    if column.dtype == object:  # 1 and True are one value to pandas, and two cells
        column = column.astype("str")
    values = pa.array(column)
    if isinstance(values, pa.ChunkedArray):
        values = values.combine_chunks()
    if values.type == _TEXT and not pc.any(pc.match_substring_regex(values, _NEEDS_CARE)).as_py():
        return values.fill_null("")
    coded = values.dictionary_encode()
    if pa.types.is_floating(coded.dictionary.type):
        text = coded.dictionary.cast(_TEXT)
        if brazilian:
            text = pc.replace_substring(text, ".", ",")
    else:
        guarded = guard_formulas(coded.dictionary.to_pandas().astype("str"))
        text = pa.array(_quoted(guarded).tolist(), _TEXT)
    return text.take(coded.indices).fill_null("")


def _joined_lines(cells: Sequence[pa.Array], separator: str) -> pa.Buffer:
    """The bytes of the CSV lines for some columns of cells, straight from Arrow's buffer."""
    lines = pc.binary_join_element_wise(*cells, pa.scalar(separator, _TEXT))
    # Joining each line to an empty text, with the line ending between them, appends the ending.
    lines = pc.binary_join_element_wise(lines, pa.scalar("", _TEXT), pa.scalar("\r\n", _TEXT))
    _, offsets, content = lines.buffers()
    end = np.frombuffer(offsets, np.int64)[len(lines)]
    return content[:end]


def write_delimited(
    table: pd.DataFrame,
    out: BinaryIO,
    brazilian: bool,
    progress: Progress | None = None,
    byte_order_mark: bool = True,
) -> None:
    """Write a table as CSV, with semicolons and decimal commas if `brazilian`.

    Excel needs the byte order mark to read the accents; a pipe is better without.
    """
    separator = ";" if brazilian else ","
    header_line = separator.join(
        _cells(pd.Series(map(str, table.columns), dtype="str"), brazilian).to_pylist()
    )
    out.write(f"{header_line}\r\n".encode("utf-8-sig" if byte_order_mark else "utf-8"))
    for rows in blocks(len(table), progress):
        if rows.stop > rows.start:
            out.write(
                _joined_lines([_cells(cells, brazilian) for _, cells in table.iloc[rows].items()], separator)
            )
