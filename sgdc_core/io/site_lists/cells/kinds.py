"""What a cell could be, from its text alone."""

import math
import re
from collections.abc import Callable, Sequence
from functools import partial

from sgdc_core.errors import InputError
from sgdc_core.geo import names
from sgdc_core.geo.places import fold
from sgdc_core.io.site_lists.cells import utm
from sgdc_core.io.site_lists.cells.coordinates import Axis, degrees_or_nan, parse_pair
from sgdc_core.io.site_lists.cells.seats import first_of_several
from sgdc_core.io.site_lists.cells.shapes import is_shape

Test = Callable[[str], object]
NO_VALUE = frozenset(("", "-", "--", "—", "na", "n/a", "n/d", "nd", "#n/a", "#n/d", "null", "none", "nan"))
_BRAZIL_DEG = {"lat_deg": (-34.5, 5.5), "lon_deg": (-74.5, -28.5)}
_PRECISE = re.compile(r"[.,]\d{2}|\d ?[°º]")
_DATA = re.compile(r"[-−]\d{1,2}[.,]\d{2,}|\d{1,2} ?[°º] ?\d.{0,20}[NSWO]")
_DECIMAL = re.compile(r"(?<![\d.])[-−]?\d{1,2}[.,]\d{3,}")
_WORD = re.compile(r"[^\W\d_]{2}")
_NOT_A_NAME = re.compile(r"://|@|^[{\[<]|^[\w.-]*\d[\w.-]*$")  # a link, an address, markup or a code


def _pair(text: str) -> tuple[float, float] | None:
    """The cell's latitude and longitude, or None if it is no such pair."""
    try:
        return parse_pair(text)
    except InputError:
        return None


def _is_brazilian(degrees: float, axis: Axis) -> bool:
    low, high = _BRAZIL_DEG[axis]
    return low <= degrees <= high


def _is_brazilian_coordinate(text: str, axis: Axis) -> bool:
    return bool(_PRECISE.search(text)) and _is_brazilian(degrees_or_nan(text, axis), axis)


def _is_brazilian_pair(text: str) -> bool:
    if not _PRECISE.search(text):
        return False
    pair = _pair(text)
    if pair is None:
        return False
    lat_deg, lon_deg = pair
    return _is_brazilian(lat_deg, "lat_deg") and _is_brazilian(lon_deg, "lon_deg")


def mentions_a_position(text: str) -> bool:
    """Whether a cell has a Brazilian latitude and longitude, in any order and among other text.

    A link to a map does, for example.
    """
    numbers = _DECIMAL.findall(text[:500])
    if len(numbers) < 2:
        return False
    has_latitude = any(_is_brazilian_coordinate(number, "lat_deg") for number in numbers)
    return has_latitude and any(_is_brazilian_coordinate(number, "lon_deg") for number in numbers)


def _is_code(text: str) -> bool:
    """Whether a cell is a municipality's IBGE code."""
    return text[:1].isdigit() and bool(names.cities_named_exactly(text))


def _is_whole_code(text: str) -> bool:
    """Whether a cell is an IBGE code with its check digit, which another number seldom has by chance."""
    return len(text) == 7 and _is_code(text)


def _is_city(text: str) -> bool:
    return not text.isdigit() and bool(names.cities_named(text))


def _is_name(text: str) -> bool:
    if len(text) > 200 or not _WORD.search(text):
        return False
    return not _NOT_A_NAME.search(text) and not is_shape(text)


def _opens_with(words: str) -> Test:
    """A test of whether a cell's first word is one of these, whatever its case and accents."""
    known = frozenset(words.split())

    def test(text: str) -> bool:
        first_word, _, _ = fold(text[:40]).partition(" ")
        return first_word in known

    return test


is_a_street = _opens_with("rua r avenida av travessa tv rodovia rod estrada alameda quadra street")
is_an_establishment = _opens_with(
    "escola esc emef emei emeief eeef colegio creche centro posto unidade ubs usf hospital cras creas "
    "biblioteca telecentro school clinic"
)
# By Brazil's commonest given names.
is_a_person = _opens_with(
    "maria ana francisca antonia adriana juliana marcia fernanda patricia aline sandra camila amanda bruna "
    "jose joao antonio francisco carlos paulo pedro lucas luiz luis marcos gabriel rafael daniel marcelo"
)
is_a_provider = re.compile(r"(?i)telecom|provedor|^(?:claro|vivo|tim|oi|viasat|telebras|starlink)\b").search


# What a role's cells pass, where the header has already named the role.
COULD_BE: dict[str, Test] = {
    "name": _is_name,
    "lat_deg": lambda text: not math.isnan(degrees_or_nan(text, "lat_deg")),
    "lon_deg": lambda text: not math.isnan(degrees_or_nan(text, "lon_deg")),
    "coordinates": _pair,
    "geometry": is_shape,
    "utm_e": utm.easting_m,
    "utm_n": utm.northing_m,
    "utm_zone": utm.zone_in,
    "altitude_m": lambda text: re.search(r"\d", text),
    "ibge_code": lambda text: _is_code(first_of_several(text)),
    "city": lambda text: names.cities_named(first_of_several(text)),
    "address": _is_city,  # one that has nothing but its town
    "uf": names.uf_named,
}
# What shows a role with no help from the header.
SURELY_IS: dict[str, Test] = {
    "name": lambda text: len(text) > 3 and _is_name(text) and not names.uf_named(text),
    "lat_deg": partial(_is_brazilian_coordinate, axis="lat_deg"),
    "lon_deg": partial(_is_brazilian_coordinate, axis="lon_deg"),
    "coordinates": _is_brazilian_pair,
    "geometry": is_shape,
    "ibge_code": _is_whole_code,
    "city": _is_city,
    "uf": lambda text: not text.isdigit() and names.uf_named(text),
}


def holds_a_position(cells: Sequence[str]) -> bool:
    """Whether a row has a coordinate, a shape or an IBGE code, and so is surely no header."""
    for cell in cells:
        text = cell.strip()
        if _DATA.fullmatch(text) or is_shape(text) or _is_whole_code(text) or _is_brazilian_pair(text):
            return True
    return False
