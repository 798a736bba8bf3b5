"""A list of sites as compact bytes, for a browser's storage and for links: gzipped JSON, a column at a time.

docs/exports.md gives the format. What is read is checked like any upload.
"""

import gzip
import json
import operator
from types import NoneType
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.columns import INPUT_COLUMNS, REMARK, free_names
from sgdc_core.errors import InputError
from sgdc_core.io import files
from sgdc_core.io.json_text import parse_json
from sgdc_core.io.stored import check_version, remark_entry, remark_from
from sgdc_core.numerals import ORIGINS, has_origin, with_origin
from sgdc_core.sites.checks import own_columns

FORMAT_VERSION = 1
MAX_UNPACKED_MB = 1000  # JSON takes more room than the file that the list came from
_NUMBER_COLUMNS = INPUT_COLUMNS[1:]
_NO_REMARK = -1  # as `pd.factorize` numbers a missing value


def _values(column: pd.Series) -> list[Any]:
    """The column's cells as a list, with None for those that are missing."""
    return column.astype(object).where(column.notna(), None).tolist()


def _origins(own: pd.DataFrame) -> list[list[Any]]:
    """The column, origin and rows of the cells that are of one of `numerals.ORIGINS`."""
    entries = []
    for name, cells in own.items():
        for origin, kind in ORIGINS.items():
            rows = np.flatnonzero(has_origin(cells, kind)).tolist()
            if rows:
                entries.append([name, origin, rows])
    return entries


def _with_origins(sites: pd.DataFrame, entries: Any) -> pd.DataFrame:
    """The sites, with the origins that `_origins` listed put back on their cells."""
    try:
        for name, origin, rows in entries:
            cells = own_columns(sites)[name]
            row_numbers = [operator.index(row) for row in rows]
            sites[name] = with_origin(cells, row_numbers, ORIGINS[origin])
    except (TypeError, ValueError, LookupError):
        raise InputError("saved.bad_list", name="origins") from None
    return sites


def _remark_entries(sites: pd.DataFrame) -> dict[str, list[Any]]:
    """The distinct `remarks`, and for each row the index of its `remark` among them."""
    if REMARK not in sites:
        return {"remarks": [], "remark": [_NO_REMARK] * len(sites)}
    indices, remarks = pd.factorize(sites[REMARK])
    return {"remarks": [remark_entry(remark) for remark in remarks], "remark": indices.tolist()}


def pack_sites(sites: pd.DataFrame) -> bytes:
    """The sites as gzipped JSON. Raises InputError for a list that could not be unpacked again."""
    own = own_columns(sites)
    files.check_table_size(*own.shape)
    document = {
        "format_version": FORMAT_VERSION,
        **{name: _values(sites[name]) for name in INPUT_COLUMNS},
        **_remark_entries(sites),
        "columns": {name: _values(cells.astype("str")) for name, cells in own.items()},
    }
    origins = _origins(own)
    if origins:
        document["origins"] = origins
    content = json.dumps(document, separators=(",", ":"), ensure_ascii=False).encode(errors="replace")
    if len(content) > MAX_UNPACKED_MB * 2**20:
        raise InputError("file.unpacks_too_big", limit=MAX_UNPACKED_MB)
    return gzip.compress(content, compresslevel=4, mtime=0)


def _checked(values: Any, name: str, rows: int, *types: type) -> list[Any]:
    """The values of a stored column. Raises InputError unless each row has one, of one of the types."""
    if not isinstance(values, list) or len(values) != rows or not set(map(type, values)) <= set(types):
        raise InputError("saved.bad_list", name=name)
    return values


def _text_column(values: Any, name: str, rows: int) -> pd.Series:
    return pd.Series(_checked(values, name, rows, str, NoneType), dtype="str")


def _number_column(values: Any, name: str, rows: int) -> NDArray[np.float64]:
    return np.array(_checked(values, name, rows, int, float, NoneType), dtype=float)


def _remark_column(document: dict[str, Any], rows: int) -> NDArray[np.object_]:
    """Each row's remark or None, from what `_remark_entries` stored."""
    remarks = [remark_from(entry) for entry in document["remarks"]]
    indices = _checked(document["remark"], "remark", rows, int)
    in_range = min(indices, default=0) >= _NO_REMARK and max(indices, default=0) <= len(remarks)
    if None in remarks or not in_range:
        raise InputError("saved.bad_list", name="remarks")
    remarks.append(None)  # the last, which the index _NO_REMARK picks
    return np.array(remarks, dtype=object)[indices]


def _unpacked_document(data: bytes) -> dict[str, Any]:
    """The JSON document, with its version and its main parts checked."""
    document = parse_json(files.gunzip(data, MAX_UNPACKED_MB).decode(errors="replace"))
    if not isinstance(document, dict):
        raise InputError("saved.bad_list", name="format_version")
    check_version(document.get("format_version"), FORMAT_VERSION)
    for name, kind in (("remark", list), ("remarks", list), ("columns", dict)):
        if not isinstance(document.get(name), kind):
            raise InputError("saved.bad_list", name=name)
    return document


def unpack_sites(data: bytes, most_rows: int = files.MAX_ROWS) -> pd.DataFrame:
    """The sites that `pack_sites` packed. Raises InputError if the list is malformed or too long."""
    document = _unpacked_document(data)
    rows = len(document["remark"])
    if rows > most_rows:
        raise InputError("saved.too_many_sites", count=rows, limit=most_rows)
    files.check_table_size(rows, len(document["columns"]))
    remarks = _remark_column(document, rows)
    try:
        columns: dict[str, Any] = {"name": _text_column(document.get("name"), "name", rows)}
        for name in _NUMBER_COLUMNS:
            columns[name] = _number_column(document.get(name), name, rows)
        columns[REMARK] = remarks
        own_names = free_names(list(document["columns"]), columns)
        for name, values in zip(own_names, document["columns"].values(), strict=True):
            columns[name] = _text_column(values, name, rows)
        return _with_origins(pd.DataFrame(columns), document.get("origins", []))
    except (OverflowError, UnicodeError) as error:
        raise InputError("saved.bad_list", name=type(error).__name__) from None
