"""Coordinates as people write them: decimals with either mark, hemisphere letters, minutes and seconds."""

import math
import re
from typing import Literal

import numpy as np
import pandas as pd

from sgdc_core.arrays import FloatArray
from sgdc_core.errors import InputError
from sgdc_core.language import Message, excerpt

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
# As ODK and Kobo write a point: latitude, longitude, altitude and perhaps accuracy.
_GEOPOINT = re.compile(r"(-?\d{1,2}\.\d+) (-?\d{1,3}\.\d+) (-?\d+(?:\.\d+)?)(?: \d+(?:\.\d+)?)?", re.ASCII)


def _tidy(text: str) -> str:
    tidy = " ".join(text.translate(_TYPOGRAPHY).upper().split()).replace("''", '"').removeprefix("'")
    return _WORDS.sub(lambda word: word[0][0], tidy)


def _sexagesimal(tidy: str, axis: Axis, shown: str) -> float:
    match = _SEXAGESIMAL.fullmatch(tidy) if len(tidy) <= _LONGEST else None
    if match is None:
        key = "invalid.lost_decimal" if _GROUPED_DIGITS.fullmatch(tidy) else "invalid.not_a_coordinate"
        raise InputError(key, name=Message(f"part.{axis}"), value=shown)
    parts = [part for part in match.group("degrees", "minutes", "seconds") if part]
    letter = match["before"] or match["after"]
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        raise InputError("invalid.not_a_coordinate", name=Message(f"part.{axis}"), value=shown)
    if letter and letter not in _SIGNS[axis]:
        raise InputError("invalid.wrong_hemisphere", name=Message(f"part.{axis}"), value=shown)
    signs = [_SIGNS[axis][letter]] if letter else []
    signs += [int(match["sign"] + "1")] if match["sign"] else []
    if len(set(signs)) > 1 or (match["before"] and match["after"]):
        raise InputError("invalid.two_signs", name=Message(f"part.{axis}"), value=shown)
    return (signs or [1])[0] * round(sum(float(part) / 60**place for place, part in enumerate(parts)), 10)


def parse_coordinate(text: str, axis: Axis) -> float:
    """Degrees north or east. Anything doubtful raises `InputError`."""
    plain = text.strip().replace(",", ".")
    if len(plain) <= _LONGEST and _PLAIN.fullmatch(plain):
        degrees = float(plain)
    else:
        degrees = _sexagesimal(_STRAY_POINT.sub("", _tidy(plain)), axis, excerpt(text))
    limit = _LIMIT_DEG[axis]
    if abs(degrees) > limit:
        raise InputError(
            "invalid.too_large", name=Message(f"part.{axis}"), value=excerpt(text), low=-limit, high=limit
        )
    return degrees


def degrees_or_nan(text: str, axis: Axis) -> float:
    try:
        return parse_coordinate(text, axis)
    except InputError:
        return math.nan


def plain_degrees(texts: pd.Series, axis: Axis) -> FloatArray:
    """`parse_coordinate` for a whole column, but NaN for all that is not a plain decimal number in range."""
    is_plain = texts.str.fullmatch(r"-?[0-9]{1,3}(?:[.,][0-9]{1,20})?")
    degrees = (
        texts.where(is_plain)
        .str.replace(",", ".")
        .astype("float64[pyarrow]")
        .to_numpy(float, na_value=np.nan)
    )
    return np.where(np.abs(degrees) <= _LIMIT_DEG[axis], degrees, np.nan)


def geopoint_altitude(text: str) -> str:
    """Empty for any other text, and for the 0 that stands for an unknown altitude."""
    match = _GEOPOINT.fullmatch(text[:_LONGEST])
    return match[3] if match and float(match[3]) else ""


def parse_pair(text: str) -> tuple[float, float]:
    """Latitude and longitude from one piece of text. Letters may give the other order.

    Every separator is tried as the border between the two, the surest kind first, and the text is taken
    only if just one reading results.
    """
    if point := _GEOPOINT.fullmatch(text.strip()[:_LONGEST]):
        return parse_coordinate(point[1], "lat_deg"), parse_coordinate(point[2], "lon_deg")
    tidy = _tidy(text.replace("\\,", ",")).strip("()[]@ ")  # some portals escape the comma
    separators = (r" ?[;/|] ?", r" ?, ", r"(?<=[NSEWLO])[ ,]?|[ ,]?(?=[NSEWLO])", r",(?=[-+])", " ", ",")
    for separator in separators if len(tidy) <= _LONGEST else ():
        readings = set()
        for gap in re.finditer(separator, tidy):
            first, second = tidy[: gap.start()], tidy[gap.end() :]
            if re.search("[WLO]|E(?![-+]?\\d)", first) and re.search("[NS]", second):
                first, second = second, first
            try:
                readings.add((parse_coordinate(first, "lat_deg"), parse_coordinate(second, "lon_deg")))
            except InputError:
                continue
        # "-15,78" is one number with a decimal comma far more often than it is two whole degrees.
        if len(readings) == 1 and not re.fullmatch(r"[-+]?\d+,\d+", tidy):
            return readings.pop()
    raise InputError("invalid.not_a_pair", value=excerpt(text))
