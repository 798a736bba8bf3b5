"""Taking off what an export added to a list of sites, when it is read back."""

import re
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from sgdc_core.columns import (
    CLASH_SUFFIX,
    DISH,
    INPUT_COLUMNS,
    MONEY_COLUMNS,
    RESULT_COLUMNS,
    YIELDING_SUFFIX,
)
from sgdc_core.io.cells import unguard_formulas
from sgdc_core.io.export_columns import NEWER_COLUMNS, RELEASED_SETTING_COLUMNS, WORKBOOK_COLUMNS
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import CORE_TEXTS, LANGUAGES, Message
from sgdc_core.words.site_tables import BRIEF_COLUMNS, LAYOUT_COLUMNS_FOR_PEOPLE

_TELLTALES = {"status", "note", "nearest_city", "fspl_db", "beam_offset_db"}
_OPTIONAL = (*MONEY_COLUMNS, *LAYOUT_COLUMNS_FOR_PEOPLE)
_TELLTALE_LABELS = ("name", "ibge_municipality", "plan_outcome", "note")
_RELEASED = {*RESULT_COLUMNS, *RELEASED_SETTING_COLUMNS} - set(INPUT_COLUMNS)


def _as_list(table: RawTable, names: dict[int, str], invalid: pd.Series, notes: pd.Series) -> RawTable:
    """The table with only the columns in `names`, under those headers."""
    header = pd.Series(list(names.values()), dtype="str")
    cells = table.cells[list(names)].set_axis(range(len(names)), axis=1)
    if table.delimited:
        header = unguard_formulas(header)
        cells = cells.apply(unguard_formulas)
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


def _with_plan(table: RawTable, is_served: pd.Series, dishes: pd.Series) -> RawTable:
    """The table, with what the plan that it was exported from gave each row."""
    return replace(table, planned=pd.DataFrame({"is_served": is_served, DISH: dishes}))


def _from_export(table: RawTable) -> RawTable:
    """The list behind a full table."""
    header = table.header
    date = header.index("date") if "date" in header else len(header)
    names = {}
    for column, name in enumerate(header):
        is_newer = column > date and re.sub(f"(?:{YIELDING_SUFFIX})+$", "", name) in NEWER_COLUMNS
        if name not in _RELEASED and not is_newer:
            original = name.removesuffix(CLASH_SUFFIX)
            names[column] = original if original in _RELEASED else name
    is_invalid = table.cells[header.index("status")] == "invalid"
    listed = _as_list(table, names, is_invalid, table.cells[header.index("note")])
    if "plan_outcome" not in header[date:] or "plan_dish_m" not in header[date:]:
        return listed
    is_served = table.cells[header.index("plan_outcome", date)] == "connected"
    return _with_plan(listed, is_served, table.cells[header.index("plan_dish_m", date)])


def _without_optional(header: list[str], lang: str) -> list[str]:
    """The header without the columns that end a table for people only when they are in use."""
    optional = {CORE_TEXTS.text(f"label.{name}", lang) for name in _OPTIONAL}
    length = len(header)
    while length and header[length - 1] in optional:
        length -= 1
    return header[:length]


def _our_columns(
    header: list[str], first: Sequence[str], last: Sequence[str], lang: str
) -> dict[str, int] | None:
    """The place of each of our columns, if the header starts and ends as ours; else None.

    A few labels tell that, and so must never be reworded.
    """
    if len(header) < len(first) + len(last):
        return None
    places = {name: place for place, name in enumerate(first)}
    places |= {name: place for place, name in enumerate(last, len(header) - len(last))}
    is_ours = all(header[places[name]] == CORE_TEXTS.text(f"label.{name}", lang) for name in _TELLTALE_LABELS)
    return places if is_ours else None


def _from_table_for_people(table: RawTable, ours: dict[str, int], lang: str) -> RawTable:
    """The list behind a brief table or a workbook for people, whose own columns stand between ours."""
    names = {ours[name]: name for name in INPUT_COLUMNS}
    for column in range(max(ours.values())):
        if column not in ours.values():
            names[column] = table.header[column]
    outcomes = table.cells[ours["plan_outcome"]]
    is_invalid = outcomes == CORE_TEXTS.text("outcome.invalid", lang)
    listed = _as_list(table, names, is_invalid, table.cells[ours["note"]])
    is_served = outcomes == CORE_TEXTS.text("outcome.connected", lang)
    return _with_plan(listed, is_served, table.cells[ours["plan_dish_m"]])


def without_results(table: RawTable) -> RawTable:
    """One of our own exports as the list that it was made from; any other table as it is."""
    for lang in LANGUAGES:
        header = _without_optional(table.header, lang)
        for first, last in ((INPUT_COLUMNS, WORKBOOK_COLUMNS), (("name",), tuple(BRIEF_COLUMNS))):
            ours = _our_columns(header, first, last, lang)
            if ours:
                return _from_table_for_people(table, ours, lang)
    return _from_export(table) if _TELLTALES.issubset(table.header) else table
