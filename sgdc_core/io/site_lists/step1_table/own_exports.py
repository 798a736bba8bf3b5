"""Taking off what an export added to a list of sites, when it is read back."""

import re
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from sgdc_core.columns import CLASH_SUFFIX, INPUT_COLUMNS, RESULT_COLUMNS, YIELDING_SUFFIX
from sgdc_core.io.cells import unguard_formulas
from sgdc_core.io.export_columns import NEWER_COLUMNS, RELEASED_SETTING_COLUMNS, WORKBOOK_COLUMNS
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import CORE_TEXTS, LANGUAGES, Message
from sgdc_core.words.site_tables import BRIEF_COLUMNS

_TELLTALES = {"status", "note", "nearest_city", "fspl_db", "beam_offset_db"}
_TELLTALE_LABELS = ("ibge_municipality", "plan_outcome", "note")
_RELEASED = {*RESULT_COLUMNS, *RELEASED_SETTING_COLUMNS} - set(INPUT_COLUMNS)


def _as_list(table: RawTable, names: dict[int, str], invalid: pd.Series, notes: pd.Series) -> RawTable:
    header = pd.Series(list(names.values()), dtype="str")
    cells = table.cells[list(names)].set_axis(range(len(names)), axis=1)
    if table.delimited:
        header, cells = unguard_formulas(header), cells.apply(unguard_formulas)
    # An invalid row must not come back as a good one just because the export has lost what was wrong with it.
    faults = table.faults | {
        row: Message("invalid.exported", note=note) for row, note in notes[invalid].items()
    }
    notices = [*table.notices, Message("notice.own_export")]
    seated = tuple(CORE_TEXTS.text("placed.seat", lang, city="\0").partition("\0")[0] for lang in LANGUAGES)
    return replace(
        table,
        header=header.tolist(),
        cells=cells,
        faults=faults,
        notices=notices,
        is_export=True,
        at_seats=frozenset(notes.index[notes.str.startswith(seated)]),
    )


def _from_export(table: RawTable) -> RawTable:
    header = table.header
    date = header.index("date") if "date" in header else len(header)
    names = {}
    for column, name in enumerate(header):
        is_newer = column > date and re.sub(f"(?:{YIELDING_SUFFIX})+$", "", name) in NEWER_COLUMNS
        if name not in _RELEASED and not is_newer:
            original = name.removesuffix(CLASH_SUFFIX)
            names[column] = original if original in _RELEASED else name
    status, notes = (table.cells[header.index(name)] for name in ("status", "note"))
    return _as_list(table, names, status == "invalid", notes)


def _ends_as(header: list[str], ours: Sequence[str], lang: str) -> bool:
    """Told by a few labels, which therefore must never be reworded."""
    ending = dict(zip(ours, header[-len(ours) :], strict=False))
    labels = {"name": header[0]} | {name: ending.get(name) for name in _TELLTALE_LABELS}
    return len(header) > len(ours) and all(
        label == CORE_TEXTS.text(f"label.{name}", lang) for name, label in labels.items()
    )


def _from_table_for_people(table: RawTable, first: Sequence[str], last: Sequence[str], lang: str) -> RawTable:
    """The user's own columns stand between ours."""
    own = range(len(first), len(table.header) - len(last))
    ours = dict(zip([*first, *last], [*range(own.start), *range(own.stop, len(table.header))], strict=True))
    names = {ours[name]: name for name in INPUT_COLUMNS} | {column: table.header[column] for column in own}
    outcome, notes = (table.cells[ours[name]] for name in ("plan_outcome", "note"))
    return _as_list(table, names, outcome == CORE_TEXTS.text("outcome.invalid", lang), notes)


def without_results(table: RawTable) -> RawTable:
    """One of our own exports as the list that it was made from; any other table as it is."""
    for lang in LANGUAGES:
        for first, last in ((INPUT_COLUMNS, WORKBOOK_COLUMNS), (("name",), tuple(BRIEF_COLUMNS))):
            if _ends_as(table.header, last, lang) and len(table.header) >= len(first) + len(last):
                return _from_table_for_people(table, first, last, lang)
    return _from_export(table) if _TELLTALES.issubset(table.header) else table
