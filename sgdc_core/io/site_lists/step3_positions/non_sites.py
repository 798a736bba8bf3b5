"""Rows that a table has for its readers, and that are not sites: totals, and the units under a header."""

import re

import pandas as pd

from sgdc_core.geo import names
from sgdc_core.geo.places import fold
from sgdc_core.io.site_lists.cells.headers import Roles
from sgdc_core.io.site_lists.cells.kinds import COULD_BE, NO_VALUE
from sgdc_core.io.site_lists.cells.seats import SEAT_ROLES
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message

_TOTAL = re.compile(
    r"(?:grand |valor )?(?:(?:sub ?)?totals?|totais|soma|somatorio|sum|media|average)"
    r"(?: (?:geral|gerais|general|brasil|nacional|\d+|(?:d[aeo]s?|of) .*))?"
)
_OF_A_PLACE = re.compile(r"(?:sub ?)?total (.+)|(.+) (?:sub ?)?total")
_UNIT = re.compile(
    r"[(\[].{0,30}[)\]]|#.{1,40}|[°º%]+|(?:em )?(?:graus?|degrees?|deg|dd|dms|gms)\b.{0,20}|decimal.{0,10}"
    r"|m|metros?|met(?:er|re)s?|km|mb/?p?s|mbit/s|utm|wgs ?84|sirgas.{0,6}"
    r"|un|unid\w*\.?|units?|texto?|n[úu]mero|sigla",
    re.IGNORECASE,
)
_LOST_LETTER = re.compile(r"[^\w\s:.,;=()\[\]*/%<>-]")
_UNITS_WITHIN_ROWS = 2
_SAMPLE_ROWS = 200


def _is_total(text: str, where_a_place_goes: bool) -> bool:
    """The row of "Total Manaus" is one, and that of "Posto Total" is not."""
    words = fold(text[:100])
    if _TOTAL.fullmatch(words):
        return True
    match = _OF_A_PLACE.fullmatch(words)
    place = match and (match[1] or match[2])
    return bool(place and (where_a_place_goes or names.uf_named(place) or names.cities_named_exactly(place)))


def _is_a_spoilt_name(text: str) -> bool:
    """Such as "Sum?" for Sumé."""
    return "total" not in text.lower() and bool(_LOST_LETTER.search(text))


def _is_a_place_called_soma(table: RawTable, row: int, text: str) -> bool:
    """Whether a row called just "Soma" has every cell that the sites have. A row of totals has fewer."""
    if fold(text) not in ("soma", "sum"):
        return False
    is_filled = table.cells.head(_SAMPLE_ROWS).apply(lambda cells: cells.str.strip() != "")
    usual = table.cells.loc[row, is_filled.mean() > 0.5].str.strip()
    names_a_town = any(names.cities_named_exactly(cell) for cell in usual)
    return bool((usual != "").all()) and (names_a_town or row < len(table.cells) - 1)


def _is_units(cells: pd.Series, roles: Roles) -> bool:
    filled = {column: text.strip() for column, text in cells.items() if text.strip().lower() not in NO_VALUE}
    # Brackets also go around a pair of coordinates.
    units = {n for n, text in filled.items() if _UNIT.fullmatch(text) and not COULD_BE["coordinates"](text)}
    placing = {roles[role] for role in roles.keys() - {"name", "altitude_m"}} & filled.keys()
    return bool(units) and placing <= units and (bool(placing) or 2 * len(units) > len(filled))


def non_sites(table: RawTable, roles: Roles) -> dict[int, Message]:
    """By row, what it is."""
    if table.counted_in != "line":
        return {}
    found = {}
    places = {roles[role] for role in SEAT_ROLES if role in roles}
    for column in {0, roles.get("name", 0), *places}:
        cells = table.cells[column]
        for row, text in cells[cells.str.contains("tota|soma|sum|m[eé]dia|average", case=False)].items():
            if (
                _is_total(text, column in places)
                and not _is_a_spoilt_name(text)
                and not _is_a_place_called_soma(table, row, text)
            ):
                found[row] = Message("invalid.totals")
    for row, cells in table.cells.head(_UNITS_WITHIN_ROWS).iterrows():
        if _is_units(cells, roles):
            found[row] = Message("invalid.units")
    return found
