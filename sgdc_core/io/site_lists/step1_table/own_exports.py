"""Taking off what an export added to a list of sites, when it is read back."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from sgdc_core.arrays import FloatArray, Floats
from sgdc_core.columns import (
    CLASH_SUFFIX,
    CONTENTION,
    INPUT_COLUMNS,
    MONEY_COLUMNS,
    OUTCOMES,
    RESULT_COLUMNS,
    YIELDING_SUFFIX,
)
from sgdc_core.io.cells import unguard_formulas
from sgdc_core.io.export_columns import NEWER_COLUMNS, RELEASED_SETTING_COLUMNS, WORKBOOK_COLUMNS
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import CORE_TEXTS, LANGUAGES, Message
from sgdc_core.planning.signed import signed_terms, terms_from_guarantees, to_four_digits
from sgdc_core.words.site_tables import BRIEF_COLUMNS, COMPARED_COLUMNS, LAYOUT_COLUMNS_FOR_PEOPLE

_TELLTALES = {"status", "note", "nearest_city", "fspl_db", "beam_offset_db"}
_YIELDED = f"(?:{YIELDING_SUFFIX})+$"
_OPTIONAL = (*MONEY_COLUMNS, *LAYOUT_COLUMNS_FOR_PEOPLE, *COMPARED_COLUMNS)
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
        hidden_columns=tuple(place for place, column in enumerate(names) if column in table.hidden_columns),
        at_seats=frozenset(notes.index[notes.str.startswith(seated)]),
    )


def _numbers(cells: pd.Series) -> FloatArray:
    """A column of ours as numbers. It has either decimal mark, and none for thousands."""
    return pd.to_numeric(cells.str.replace(",", "."), errors="coerce").to_numpy(dtype=float)


def _contention(table: RawTable) -> Floats:
    """The contention that a full table states, in a column or apart from its rows. NaN if it was lost."""
    if CONTENTION in table.header:
        return _numbers(table.cells[table.header.index(CONTENTION)])
    stated = re.search(r'\bcontention(?:":| =|) (\d+(?:\.\d+)?)', table.about)
    return float(stated[1]) if stated else np.nan


def _from_export(table: RawTable) -> RawTable:
    """The list behind a full table."""
    header = table.header
    date = header.index("date") if "date" in header else len(header)
    names = {}
    for column, name in enumerate(header):
        is_newer = column > date and re.sub(_YIELDED, "", name) in NEWER_COLUMNS
        if name not in _RELEASED and not is_newer:
            original = name.removesuffix(CLASH_SUFFIX)
            names[column] = original if original in _RELEASED else name
    is_invalid = table.cells[header.index("status")] == "invalid"
    listed = _as_list(table, names, is_invalid, table.cells[header.index("note")])
    ours = {re.sub(_YIELDED, "", header[column]): table.cells[column] for column in range(date, len(header))}
    if not ours.keys() >= {"plan_outcome", "plan_dish_m", "plan_guaranteed_mbps"}:
        return listed
    guaranteed_mbps, dish_m = _numbers(ours["plan_guaranteed_mbps"]), _numbers(ours["plan_dish_m"])
    return replace(
        listed,
        planned=terms_from_guarantees(ours["plan_outcome"], guaranteed_mbps, dish_m, _contention(table)),
    )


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
    codes = outcomes.map(
        {CORE_TEXTS.text(f"outcome.{name}", lang): name for name in OUTCOMES}
        | {CORE_TEXTS.text("outcome.no_link", lang): "below_target"}
    )
    sold_mbps, guaranteed_mbps, dish_m = (
        _numbers(table.cells[ours[name]]) for name in ("sold_mbps", "plan_guaranteed_mbps", "plan_dish_m")
    )
    contention = to_four_digits(sold_mbps / np.where(guaranteed_mbps > 0, guaranteed_mbps, np.nan))
    return replace(listed, planned=signed_terms(codes, sold_mbps, dish_m, contention))


def without_results(table: RawTable) -> RawTable:
    """One of our own exports as the list that it was made from; any other table as it is."""
    for lang in LANGUAGES:
        header = _without_optional(table.header, lang)
        for first, last in ((INPUT_COLUMNS, WORKBOOK_COLUMNS), (("name",), tuple(BRIEF_COLUMNS))):
            ours = _our_columns(header, first, last, lang)
            if ours:
                return _from_table_for_people(table, ours, lang)
    return _from_export(table) if _TELLTALES.issubset(table.header) else table
