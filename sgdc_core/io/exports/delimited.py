"""CSV, put together a column at a time by Arrow. Users' text never becomes a formula."""

from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sgdc_core.io.cells import guard_formulas
from sgdc_core.sites.chain import Progress, blocks

_TEXT = pa.large_string()


def _cells(column: pd.Series, brazilian: bool) -> pa.Array:
    """Each distinct value is written once: most columns have few."""
    if column.dtype == object:  # 1 and True are one value to pandas, and two cells
        column = column.astype("str")
    values = pa.array(column)
    coded = (values.combine_chunks() if isinstance(values, pa.ChunkedArray) else values).dictionary_encode()
    if column.dtype.kind == "f":
        text = coded.dictionary.cast(_TEXT)
        text = pc.replace_substring(text, ".", ",") if brazilian else text
    else:
        guarded = guard_formulas(coded.dictionary.to_pandas().astype("str"))
        quoted = guarded.mask(
            guarded.str.contains('[;,"\r\n]|^ '), '"' + guarded.str.replace('"', '""') + '"'
        )
        text = pa.array(quoted.tolist(), _TEXT)
    return text.take(coded.indices).fill_null("")


def write_delimited(
    header: Sequence[object],
    columns: Sequence[Any],
    out: BinaryIO,
    brazilian: bool,
    progress: Progress | None,
) -> None:
    """A column is a Series, or one value for every row. Brazil uses semicolons and decimal commas."""
    separator, ending, nothing = (pa.scalar(mark, _TEXT) for mark in (";" if brazilian else ",", "\r\n", ""))
    names = _cells(pd.Series(list(map(str, header)), dtype="str"), brazilian).to_pylist()
    out.write(f"{separator.as_py().join(names)}\r\n".encode())
    parts = [
        each if isinstance(each, pd.Series) else _cells(pd.Series([each]), brazilian)[0] for each in columns
    ]
    for rows in blocks(len(columns[0]), progress):
        if rows.stop > rows.start:
            cells = (
                _cells(each.iloc[rows], brazilian) if isinstance(each, pd.Series) else each for each in parts
            )
            lines = pc.binary_join_element_wise(
                pc.binary_join_element_wise(*cells, separator), nothing, ending
            )
            _, offsets, content = lines.buffers()
            out.write(content[: np.frombuffer(offsets, np.int64)[len(lines)]])
