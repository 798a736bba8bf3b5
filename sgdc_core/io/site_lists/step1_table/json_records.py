"""JSON that is a list of records or of rows, bare or inside an API's envelope."""

from collections.abc import Iterator
from typing import Any

from sgdc_core.errors import InputError
from sgdc_core.io.cells import cell_text
from sgdc_core.io.files import check_row_count
from sgdc_core.io.json_text import as_cell
from sgdc_core.io.site_lists.table import RawTable, table_from_mappings, table_from_records

_DEEPEST = 6
_ABOUT_THE_DATA = {"fields", "columns", "meta", "metadata", "links", "schema"}


def _lists(value: Any, depth: int = 0) -> Iterator[list[Any]]:
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        yield value
    elif isinstance(value, dict) and depth < _DEEPEST:
        for name, inner in value.items():
            if name not in _ABOUT_THE_DATA:
                yield from _lists(inner, depth + 1)


def flat(record: Any, prefix: str = "", depth: int = 0) -> dict[str, Any]:
    """An object within becomes columns such as "endereco.uf". A GeoJSON geometry stays one cell."""
    row: dict[str, Any] = {}
    for name, value in record.items() if isinstance(record, dict) else ():
        if isinstance(value, dict) and depth < _DEEPEST and not {"type", "coordinates"} <= value.keys():
            row |= flat(value, f"{prefix}{name}.", depth + 1)
        else:
            row[as_cell(prefix + name)] = as_cell(value)
    return row


def read_records(document: Any) -> RawTable:
    """The document's longest list. A document with none is one record, or records under their own keys."""
    records = max(_lists(document), key=len, default=None)
    if records is None and isinstance(document, dict) and document:
        is_keyed = all(isinstance(value, dict) for value in document.values())
        records = [{"id": key} | value for key, value in document.items()] if is_keyed else [document]
    if not records:
        raise InputError("file.no_rows")
    check_row_count(len(records))
    if isinstance(records[0], dict):
        return table_from_mappings(map(flat, records), "record")
    rows = ([cell_text(as_cell(cell)) for cell in row] if isinstance(row, list) else [] for row in records)
    table = table_from_records(((n, cells, None) for n, cells in enumerate(rows, 1)), delimited=False)
    table.counted_in = "record"
    return table
