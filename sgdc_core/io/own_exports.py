"""What an export adds to a list of sites, and how to take it off again when the export is read back."""

import re
from dataclasses import replace

import pandas as pd

from sgdc_core.columns import CLASH_SUFFIX, INPUT_COLUMNS, RESULT_COLUMNS
from sgdc_core.io.table import RawTable
from sgdc_core.language import Message
from sgdc_core.scenario import SETTINGS

SETTING_COLUMNS = (*SETTINGS, "footprints", "date")
_TELLTALES = {"status", "note", "nearest_city", "fspl_db", "beam_offset_db"}
_FORMULA_START = r"'*[=+\-@\t\r]"
_NEGATIVE_NUMBER = r"-\d+(?:[.,]\d+)?"


def guard_formulas(text: pd.Series) -> pd.Series:
    """Put an apostrophe before text that a spreadsheet would run. Negative numbers stay numbers."""
    return text.mask(text.str.match(_FORMULA_START) & ~text.str.fullmatch(_NEGATIVE_NUMBER), "'" + text)


def _unguard(text: pd.Series) -> pd.Series:
    return text.mask(text.str.match("'" + _FORMULA_START), text.str.slice(1))


def without_results(table: RawTable) -> RawTable:
    """One of our own exports as the list that it was made from; any other table as it is."""
    if not _TELLTALES.issubset(table.header):
        return table
    added = {*RESULT_COLUMNS, *SETTING_COLUMNS}
    kept = [n for n, name in enumerate(table.header) if name in INPUT_COLUMNS or name not in added]
    header = pd.Series([table.header[n] for n in kept], dtype="str")
    cells = table.cells[kept].set_axis(range(len(kept)), axis=1)
    if table.delimited:
        header, cells = _unguard(header), cells.apply(_unguard)
    originals = [re.sub(f"{CLASH_SUFFIX}$", "", name) for name in header]
    names = [
        old if old in added - set(INPUT_COLUMNS) else name
        for name, old in zip(header, originals, strict=True)
    ]
    # An invalid row must not come back as a good one just because the export has lost what was wrong with it.
    notes = table.cells[table.header.index("note")]
    still_invalid = table.cells.index[table.cells[table.header.index("status")] == "invalid"]
    faults = table.faults | {row: Message("invalid.exported", note=notes[row]) for row in still_invalid}
    notices = [*table.notices, Message("notice.own_export")]
    return replace(table, header=names, cells=cells, faults=faults, notices=notices, is_export=True)
