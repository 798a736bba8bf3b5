"""JSON as portals publish it: one document, one on each line, or wrapped in a line of JavaScript."""

import json
import re
from itertools import islice
from typing import Any

from sgdc_core.errors import InputError
from sgdc_core.io import files

# Comments, then "var name =", "export default" or a callback's "name(". A table's "[id];name" is not JSON.
_START = re.compile(
    r"""\s*+(?://[^\n]*+\s*+|/\*.*?\*/\s*+)*+
    (?:(?:export\s+)?(?:var\s+|let\s+|const\s+)?[\w$.]+\s*[=(]\s*|(?:export\s+default)\s+)?
    (?=\{|\[\s*[\[\]{])""",
    re.VERBOSE | re.DOTALL,
)
_BETWEEN = re.compile(r"[\s;)\x1e]*")
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


def _check_size(text: str) -> None:
    """Refuse a text with too many records, rows or values before it is parsed, which would take gigabytes."""
    has_shapes = re.search('"(?:coordinates|rings|paths)"', text)  # whose corners are lists too
    boundary = r"\}[\s,]*\{" if has_shapes else r"\}[\s,]*\{|\]\s*,\s*\["
    files.check_row_count(1 + sum(1 for _ in islice(re.finditer(boundary, text), files.MAX_ROWS)))
    if text.count(",") > files.MAX_CELLS:
        raise InputError("file.too_many_cells", columns=files.MAX_COLUMNS, cells=files.MAX_CELLS)


def parse_json(text: str) -> Any:
    """The text's one document. Raises InputError if it is damaged, or has a list past the limit of rows."""
    _check_size(text)
    with files.parsing("JSON", ValueError, RecursionError):
        return json.loads(text)


def json_in(text: str) -> Any:
    """The text's document, or a list if it has several; None if it is not JSON. No script is run."""
    start = _START.match(text[:10_000])
    if start is None:
        return None
    _check_size(text)
    decoder = json.JSONDecoder()
    documents = []
    place = start.end()
    with files.parsing("JSON", ValueError, RecursionError):
        while place < len(text):
            document, place = decoder.raw_decode(text, place)
            documents.append(document)
            place = _BETWEEN.match(text, place).end()  # type: ignore[union-attr]
    return documents[0] if len(documents) == 1 else documents


def as_cell(value: Any) -> Any:
    """A JSON value made fit for a table's cell: a list or an object becomes its text.

    A lone surrogate is replaced. JSON can spell one, but no file can be written with it.
    """
    if type(value) in (dict, list):
        value = json.dumps(value, ensure_ascii=False)
    return _LONE_SURROGATE.sub("\ufffd", value) if type(value) is str and not value.isascii() else value
