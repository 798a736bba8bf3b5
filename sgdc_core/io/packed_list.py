"""A list of sites as compact bytes, for a browser's storage and for links: gzipped JSON, a column at a time.

docs/files.md gives the format. What is read is checked like any upload.
"""

import gzip
import json
import operator
from typing import Any

import numpy as np
import pandas as pd

from sgdc_core.columns import INPUT_COLUMNS, REMARK, free_names
from sgdc_core.errors import InputError
from sgdc_core.io import files
from sgdc_core.io.json_text import parse_json
from sgdc_core.io.stored import check_version, remark_entry, remark_from
from sgdc_core.numerals import ORIGINS, has_origin, with_origin
from sgdc_core.sites.checks import own_columns

FORMAT_VERSION = 1
MAX_UNPACKED_MB = 1000  # JSON takes more room than the file that the list came from
_NUMBERS = INPUT_COLUMNS[1:]


def _values(column: pd.Series) -> list[Any]:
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
    try:
        for name, origin, rows in entries:
            sites[name] = with_origin(
                own_columns(sites)[name], list(map(operator.index, rows)), ORIGINS[origin]
            )
    except (TypeError, ValueError, LookupError):
        raise InputError("saved.bad_list", name="origins") from None
    return sites


def pack_sites(sites: pd.DataFrame) -> bytes:
    """An `InputError` for a list that could not be unpacked again."""
    own = own_columns(sites)
    files.check_table_size(*own.shape)
    kinds, remarks = pd.factorize(sites[REMARK]) if REMARK in sites else (np.full(len(sites), -1), [])
    document = {
        "format_version": FORMAT_VERSION,
        **{name: _values(sites[name]) for name in INPUT_COLUMNS},
        "remarks": [remark_entry(remark) for remark in remarks],
        "remark": kinds.tolist(),
        "columns": {name: _values(cells.astype("str")) for name, cells in own.items()},
    }
    origins = _origins(own)
    if origins:
        document["origins"] = origins
    content = json.dumps(document, separators=(",", ":"), ensure_ascii=False).encode(errors="replace")
    if len(content) > MAX_UNPACKED_MB * 2**20:
        raise InputError("file.unpacks_too_big", limit=MAX_UNPACKED_MB)
    return gzip.compress(content, compresslevel=4, mtime=0)


def _checked(values: Any, name: str, rows: int, *kinds: type) -> list[Any]:
    if not isinstance(values, list) or len(values) != rows or not set(map(type, values)) <= set(kinds):
        raise InputError("saved.bad_list", name=name)
    return values


def unpack_sites(data: bytes, most_rows: int = files.MAX_ROWS) -> pd.DataFrame:
    document = parse_json(files.decode(files.gunzip(data, MAX_UNPACKED_MB))[0])
    if not isinstance(document, dict):
        raise InputError("saved.bad_list", name="format_version")
    check_version(document.get("format_version"), FORMAT_VERSION)
    for name, kind in (("remark", list), ("remarks", list), ("columns", dict)):
        if not isinstance(document.get(name), kind):
            raise InputError("saved.bad_list", name=name)
    rows, nothing = len(document["remark"]), type(None)
    if rows > most_rows:
        raise InputError("saved.too_many_sites", count=rows, limit=most_rows)
    files.check_table_size(rows, len(document["columns"]))

    def texts(values: Any, name: str) -> pd.Series:
        return pd.Series(_checked(values, name, rows, str, nothing), dtype="str")

    remarks = [*map(remark_from, document["remarks"]), None]  # −1 is none
    kinds = _checked(document["remark"], "remark", rows, int)
    if None in remarks[:-1] or not -1 <= min(kinds, default=0) <= max(kinds, default=0) < len(remarks):
        raise InputError("saved.bad_list", name="remarks")
    try:
        sites = {
            "name": texts(document.get("name"), "name"),
            **{
                name: np.array(_checked(document.get(name), name, rows, int, float, nothing), dtype=float)
                for name in _NUMBERS
            },
            REMARK: np.array(remarks, dtype=object)[kinds],
        }
        names = free_names(list(document["columns"]), sites)
        own = dict(zip(names, map(texts, document["columns"].values(), names), strict=True))
        return _with_origins(pd.DataFrame(sites | own), document.get("origins", []))
    except (OverflowError, UnicodeError) as error:
        raise InputError("saved.bad_list", name=type(error).__name__) from None
