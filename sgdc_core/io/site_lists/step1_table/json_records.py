"""JSON that is a list of records or of rows, bare or inside an API's envelope."""

from collections.abc import Iterator
from typing import Any

from sgdc_core.errors import InputError
from sgdc_core.io.files import check_row_count
from sgdc_core.io.json_text import as_cell
from sgdc_core.io.site_lists.table import RawTable, Record, table_from_mappings, table_from_records
from sgdc_core.numerals import cell_text

_DEEPEST = 6
_ABOUT_THE_DATA = {"fields", "columns", "meta", "metadata", "links", "schema"}


def _lists(value: Any, depth: int = 0) -> Iterator[list[Any]]:
    """The lists of records or of rows in a JSON value, apart from those that only describe the data."""
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        yield value
    elif isinstance(value, dict) and depth < _DEEPEST:
        for name, inner in value.items():
            if name not in _ABOUT_THE_DATA:
                yield from _lists(inner, depth + 1)


def _is_geometry(value: dict[str, Any]) -> bool:
    return "type" in value and "coordinates" in value


def flat(record: Any, prefix: str = "", depth: int = 0) -> dict[str, Any]:
    """The record as one row of cells, which is empty if the record is not an object.

    An object within becomes columns such as "endereco.uf". A GeoJSON geometry stays one cell.
    """
    if not isinstance(record, dict):
        return {}
    row: dict[str, Any] = {}
    for name, value in record.items():
        if isinstance(value, dict) and depth < _DEEPEST and not _is_geometry(value):
            row |= flat(value, f"{prefix}{name}.", depth + 1)
        else:
            row[as_cell(prefix + name)] = as_cell(value)
    return row


def _records_in(document: Any) -> list[Any]:
    """The document's longest list. A document with none is one record, or records under their own keys."""
    longest = max(_lists(document), key=len, default=None)
    if longest is not None:
        return longest
    if not isinstance(document, dict):
        return []
    if all(isinstance(value, dict) for value in document.values()):
        return [{"id": key} | value for key, value in document.items()]
    return [document]


def _numbered_rows(rows: list[Any]) -> Iterator[Record]:
    """The rows as text, numbered from 1. One that is not a list has no cells."""
    for number, row in enumerate(rows, 1):
        cells = [cell_text(as_cell(cell)) for cell in row] if isinstance(row, list) else []
        yield number, cells, None


def read_records(document: Any) -> RawTable:
    """The document's records or rows as a table. Raises InputError if it has none, or too many."""
    records = _records_in(document)
    if not records:
        raise InputError("file.no_rows")
    check_row_count(len(records))
    if isinstance(records[0], dict):
        return table_from_mappings(map(flat, records), "record")
    table = table_from_records(_numbered_rows(records), delimited=False)
    table.counted_in = "record"
    return table
