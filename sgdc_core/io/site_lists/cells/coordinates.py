"""Coordinates as people write them: decimals with either mark, hemisphere letters, minutes and seconds."""

import math
import re
from typing import Literal

import numpy as np
import pandas as pd

from sgdc_core.arrays import FloatArray
from sgdc_core.errors import InputError
from sgdc_core.language import Message, excerpt
from sgdc_core.numerals import ACCOUNTANTS_MINUS

Axis = Literal["lat_deg", "lon_deg"]

_LIMIT_DEG = {"lat_deg": 90, "lon_deg": 360}
# L and O are the Portuguese leste and oeste.
_SIGNS = {"lat_deg": {"N": 1, "S": -1}, "lon_deg": {"E": 1, "L": 1, "W": -1, "O": -1}}
_WORDS = re.compile(r"\b(?:NORTE|SUL|LESTE|OESTE|NORTH|SOUTH|EAST|WEST)\b")
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("′’‘´`", "'")
    | dict.fromkeys("″”“", '"')
    | dict(zip("－．０１２３４５６７８９", "-.0123456789", strict=True))
)
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?", re.ASCII)
_NUMBER = r"\d+(?:\.\d+)?"
_SEXAGESIMAL = re.compile(
    rf"""(?P<before>[NSEWLO])?\ ?(?P<sign>[-+])?\ ?(?P<degrees>{_NUMBER})
    (?:(?:\ ?[°:]\ ?|\ )(?P<minutes>{_NUMBER})(?:(?:\ ?[':]\ ?|\ )(?P<seconds>{_NUMBER})\ ?"?|\ ?')?|\ ?°)?
    \ ?(?P<after>[NSEWLO])?""",
    re.VERBOSE | re.ASCII,
)
_GROUPED_DIGITS = re.compile(r"[-+]?\d+(?:\.\d{3}){2,}")
_STRAY_POINT = re.compile(r"""\.(?=[°'"])|(?<=[°'"])\.(?!\d)""")  # as in 18.º and in 06º, 43'
_LONGEST = 80
# What may stand between a latitude and a longitude, the surest kind first.
_SEPARATORS = (r" ?[;/|] ?", r" ?, ", r"(?<=[NSEWLO])[ ,]?|[ ,]?(?=[NSEWLO])", r",(?=[-+])", " ", ",")
_EAST_OR_WEST = re.compile(r"[WLO]|E(?![-+]?\d)")  # not an exponent's E
_NORTH_OR_SOUTH = re.compile("[NS]")
_ONE_NUMBER_WITH_COMMA = re.compile(r"[-+]?\d+,\d+")
# As ODK and Kobo write a point: latitude, longitude, altitude and perhaps accuracy.
_GEOPOINT = re.compile(r"(-?\d{1,2}\.\d+) (-?\d{1,3}\.\d+) (-?\d+(?:\.\d+)?)(?: \d+(?:\.\d+)?)?", re.ASCII)


def _tidy(text: str) -> str:
    """The text in capitals, with plain marks, single spaces, and each hemisphere's word as its letter."""
    words = text.translate(_TYPOGRAPHY).upper().split()
    tidy = " ".join(words).replace("''", '"').removeprefix("'")
    return _WORDS.sub(lambda match: match.group()[0], tidy)


def _coordinate_error(key: str, axis: Axis, quoted: str) -> InputError:
    return InputError(key, name=Message(f"part.{axis}"), value=quoted)


def _sign(match: re.Match[str], axis: Axis, quoted: str) -> int:
    """1 or −1, by the coordinate's sign or its hemisphere's letter. Raises InputError if they conflict."""
    signs = set()
    letter = match["before"] or match["after"]
    if letter:
        if letter not in _SIGNS[axis]:
            raise _coordinate_error("invalid.wrong_hemisphere", axis, quoted)
        signs.add(_SIGNS[axis][letter])
    if match["sign"]:
        signs.add(-1 if match["sign"] == "-" else 1)
    if len(signs) > 1 or (match["before"] and match["after"]):
        raise _coordinate_error("invalid.two_signs", axis, quoted)
    return -1 if -1 in signs else 1


def _sexagesimal(tidy: str, axis: Axis, quoted: str) -> float:
    """The degrees of a coordinate with minutes, seconds or a letter. An error shows the cell as `quoted`."""
    match = _SEXAGESIMAL.fullmatch(tidy) if len(tidy) <= _LONGEST else None
    if match is None:
        key = "invalid.lost_decimal" if _GROUPED_DIGITS.fullmatch(tidy) else "invalid.not_a_coordinate"
        raise _coordinate_error(key, axis, quoted)
    parts = [part for part in match.group("degrees", "minutes", "seconds") if part]
    has_early_fraction = any("." in part for part in parts[:-1])
    if has_early_fraction or any(float(part) >= 60 for part in parts[1:]):
        raise _coordinate_error("invalid.not_a_coordinate", axis, quoted)
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    return _sign(match, axis, quoted) * round(degrees, 10)


def parse_coordinate(text: str, axis: Axis) -> float:
    """The cell's degrees north or east. Anything doubtful raises `InputError`."""
    plain = text.strip().replace(",", ".")
    if len(plain) <= _LONGEST and _PLAIN.fullmatch(plain):
        degrees = float(plain)
    else:
        tidy = _STRAY_POINT.sub("", _tidy(plain))
        if tidy.endswith((")", "-")):
            tidy = re.sub(ACCOUNTANTS_MINUS, r"-\1\2", tidy)
        degrees = _sexagesimal(tidy, axis, excerpt(text))
    limit = _LIMIT_DEG[axis]
    if abs(degrees) > limit:
        raise InputError(
            "invalid.too_large", name=Message(f"part.{axis}"), value=excerpt(text), low=-limit, high=limit
        )
    return degrees


def degrees_or_nan(text: str, axis: Axis) -> float:
    """The cell's degrees north or east, or NaN where `parse_coordinate` refuses it."""
    try:
        return parse_coordinate(text, axis)
    except InputError:
        return math.nan


def plain_degrees(texts: pd.Series, axis: Axis) -> FloatArray:
    """`parse_coordinate` for a whole column, but NaN for all that is not a plain decimal number in range."""
    is_plain = texts.str.fullmatch(r"-?[0-9]{1,3}(?:[.,][0-9]{1,20})?")
    numbers = texts.where(is_plain).str.replace(",", ".")
    degrees = numbers.astype("float64[pyarrow]").to_numpy(float, na_value=np.nan)
    return np.where(np.abs(degrees) <= _LIMIT_DEG[axis], degrees, np.nan)


def geopoint_altitude(text: str) -> str:
    """The altitude in an ODK point. Empty for any other text, and for the 0 that stands for unknown."""
    match = _GEOPOINT.fullmatch(text[:_LONGEST])
    return match[3] if match and float(match[3]) else ""


def _readings(tidy: str, separator: str) -> set[tuple[float, float]]:
    """Every latitude and longitude that results from cutting the text at one of these separators."""
    readings = set()
    for gap in re.finditer(separator, tidy):
        lat = tidy[: gap.start()]
        lon = tidy[gap.end() :]
        if _EAST_OR_WEST.search(lat) and _NORTH_OR_SOUTH.search(lon):
            lat, lon = lon, lat
        try:
            readings.add((parse_coordinate(lat, "lat_deg"), parse_coordinate(lon, "lon_deg")))
        except InputError:
            continue
    return readings


def parse_pair(text: str) -> tuple[float, float]:
    """Latitude and longitude from one piece of text. Letters may give the other order.

    Every separator is tried as the border between the two, the surest kind first, and the text is taken
    only if just one reading results.
    """
    if point := _GEOPOINT.fullmatch(text.strip()[:_LONGEST]):
        return parse_coordinate(point[1], "lat_deg"), parse_coordinate(point[2], "lon_deg")
    tidy = _tidy(text.replace("\\,", ",")).strip("()[]@ ")  # some portals escape the comma
    # "-15,78" is one number with a decimal comma far more often than it is two whole degrees.
    if len(tidy) <= _LONGEST and not _ONE_NUMBER_WITH_COMMA.fullmatch(tidy):
        for separator in _SEPARATORS:
            readings = _readings(tidy, separator)
            if len(readings) == 1:
                return readings.pop()
    raise InputError("invalid.not_a_pair", value=excerpt(text))
