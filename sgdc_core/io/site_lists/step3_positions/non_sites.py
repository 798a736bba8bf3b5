"""Rows that a table has for its readers, and that are not sites: totals, notes, and units."""

import re
from collections.abc import Iterator
from itertools import takewhile

import numpy as np
import pandas as pd

from sgdc_core.geo import names
from sgdc_core.geo.places import fold
from sgdc_core.io.site_lists.cells.headers import Roles
from sgdc_core.io.site_lists.cells.kinds import COULD_BE, NO_VALUE
from sgdc_core.io.site_lists.cells.seats import SEAT_ROLES, Named, Seat, SharedName
from sgdc_core.io.site_lists.table import HEADER_SEARCH_ROWS, RawTable
from sgdc_core.language import Message
from sgdc_core.numerals import numbers_in

_TOTAL = re.compile(
    r"(?:grand |valor )?(?:(?:sub ?)?totals?|totais|soma|somatorio|sum|media|average)"
    r"(?: (?:geral|gerais|general|brasil|nacional|\d+|(?:d[aeo]s?|of) .*))?"
)
_OF_A_PLACE = re.compile(r"(?:sub ?)?total (.+)|(.+) (?:sub ?)?total")
_UNIT = re.compile(
    r"(?!\(\d+[.,]\d+\))[(\[].{0,30}[)\]]"  # but (3.1) is an accountant's −3.1
    r"|#.{1,40}|[°º%]+|(?:em )?(?:graus?|degrees?|deg|dd|dms|gms)\b.{0,20}|decimal.{0,10}"
    r"|m|metros?|met(?:er|re)s?|km|mb/?p?s|mbit/s|utm|wgs ?84|sirgas.{0,6}"
    r"|un|unid\w*\.?|units?|texto?|n[úu]mero|sigla",
    re.IGNORECASE,
)
_LOST_LETTER = re.compile(r"[^\w\s:.,;=()\[\]*/%<>-]")
_MAY_BE_A_TOTAL = "tota|soma|sum|m[eé]dia|average"
_ONE_WORD = re.compile(r"\s*(?!sub)\w+\s*", re.IGNORECASE)
_RULE_MARKS = "-–—_=:+` "
_NOTE_OR_RULE = rf"(?i)^\W*(?:fontes?|sources?|not[ae]s?|obs\S*|elabora\S+)\s*:|^[{_RULE_MARKS}]+$"
_UNITS_WITHIN_ROWS = 2


def _is_total(text: str, where_a_place_goes: bool) -> bool:
    """Whether a cell labels a row of totals. "Total Manaus" does, and "Posto Total" does not."""
    words = fold(text[:100])
    if _TOTAL.fullmatch(words):
        return True
    match = _OF_A_PLACE.fullmatch(words)
    if match is None:
        return False
    place = match[1] or match[2]
    return bool(where_a_place_goes or names.uf_named(place) or names.cities_named_exactly(place))


def _is_a_spoilt_name(text: str) -> bool:
    """Whether a cell is a name that lost a letter, such as "Sum?" for Sumé."""
    return "total" not in text.lower() and bool(_LOST_LETTER.search(text))


def _is_a_unit(text: str) -> bool:
    # Brackets also go around a pair of coordinates.
    return bool(_UNIT.fullmatch(text)) and not COULD_BE["coordinates"](text)


def _is_units(cells: pd.Series, roles: Roles) -> bool:
    """Whether a row holds units: in all its filled cells that could place it, or else in most of them."""
    filled = {column: text.strip() for column, text in cells.items() if text.strip().lower() not in NO_VALUE}
    units = {column for column, text in filled.items() if _is_a_unit(text)}
    placing = {column for role, column in roles.items() if role not in ("name", "altitude_m")}
    filled_placing = placing & filled.keys()
    if filled_placing:
        return filled_placing <= units
    return not filled or 2 * len(units) > len(filled)


def _sums_up_its_town(table: RawTable, roles: Roles, named: Named, row: int) -> bool:
    """Whether a row has the sum or the mean of its town's rows above, or lacks a cell that they have."""
    above = list(takewhile(lambda each: named.seats[each] is named.seats[row], range(row - 1, -1, -1)))
    for column, cells in table.cells.loc[[row, *above]].items() if above else ():
        own, *others = numbers_in(cells)
        is_a_figure = column not in roles.values() and (len(others) == 1 or len(set(others)) > 1)
        is_lacking = not cells[row].strip() and all(cells[above].str.strip())
        if is_lacking or (
            is_a_figure and np.isclose(own, [np.sum(others), np.mean(others)], rtol=0.01).any()
        ):
            return True
    return False


def _rows_of_totals(table: RawTable, roles: Roles, named: Named) -> Iterator[int]:
    """The rows labelled as totals in the first column, the name's or a place's.

    A lone word such as "Média" is a site's name in a row that names its own municipality.
    """
    place_columns = {roles[role] for role in SEAT_ROLES if role in roles}
    for column in {0, roles.get("name", 0), *place_columns}:
        cells = table.cells[column]
        for row, text in cells[cells.str.contains(_MAY_BE_A_TOTAL, case=False)].items():
            if not _is_total(text, column in place_columns) or _is_a_spoilt_name(text):
                continue
            may_be_a_name = column == roles.get("name") and _ONE_WORD.fullmatch(text)
            has_a_town = isinstance(named.seats[row], Seat | SharedName)
            if not may_be_a_name or not has_a_town or _sums_up_its_town(table, roles, named, row):
                yield row


def _rows_of_notes(table: RawTable) -> Iterator[int]:
    """The rows near either end that are only a rule of dashes, or a note such as "Fonte: IBGE"."""
    first = pd.concat([table.cells[0].head(HEADER_SEARCH_ROWS), table.cells[0].tail(HEADER_SEARCH_ROWS)])
    for row in first.index[first.str.contains(_NOTE_OR_RULE)]:
        if not "".join(table.cells.loc[row, 1:]).strip(_RULE_MARKS) or row in table.faults:
            yield row


def non_sites(table: RawTable, roles: Roles, named: Named) -> dict[int, Message]:
    """The rows that are not sites, each with a message that says what it is."""
    if table.counted_in != "line":
        return {}
    found = {row: Message("invalid.totals") for row in _rows_of_totals(table, roles, named)}
    found |= {row: Message("invalid.note") for row in _rows_of_notes(table)}
    for row, cells in table.cells.head(_UNITS_WITHIN_ROWS).iterrows():
        if _is_units(cells, roles):
            found[row] = Message("invalid.units")
    return found
