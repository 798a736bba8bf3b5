"""Taking off what an export added to a list of sites, when it is read back."""

import re
from dataclasses import replace

import pandas as pd

from sgdc_core.columns import CLASH_SUFFIX, INPUT_COLUMNS, RESULT_COLUMNS
from sgdc_core.io.cells import unguard_formulas
from sgdc_core.io.export_columns import SETTING_COLUMNS
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message

_TELLTALES = {"status", "note", "nearest_city", "fspl_db", "beam_offset_db"}


def without_results(table: RawTable) -> RawTable:
    """One of our own exports as the list that it was made from; any other table as it is."""
    if not _TELLTALES.issubset(table.header):
        return table
    added = {*RESULT_COLUMNS, *SETTING_COLUMNS}
    kept = [n for n, name in enumerate(table.header) if name in INPUT_COLUMNS or name not in added]
    header = pd.Series([table.header[n] for n in kept], dtype="str")
    cells = table.cells[kept].set_axis(range(len(kept)), axis=1)
    if table.delimited:
        header, cells = unguard_formulas(header), cells.apply(unguard_formulas)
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
