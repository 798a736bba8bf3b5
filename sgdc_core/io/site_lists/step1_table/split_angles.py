"""Degrees, minutes and seconds that stand in columns of their own, joined into a latitude and a longitude."""

import re
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from sgdc_core.columns import free_names
from sgdc_core.geo.places import fold
from sgdc_core.io.site_lists.cells.headers import has_position
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.step2_roles.sampled import MOST, Columns
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message, excerpt

_AXES = {"lat_deg": re.compile(r"(?:^| )lat"), "lon_deg": re.compile(r"(?:^| )(?:lon|lng)")}
_AFTER_AXIS = r"(?:^| |lat|lon|long|lng)"
_MINUTES = re.compile(rf"{_AFTER_AXIS}(?:m|mm|mi|min|mins|minut[oe]s?)\d?(?: |$|lat|lon)")
_SECONDS = re.compile(rf"{_AFTER_AXIS}(?:s|ss|sg|se[gc]s?|segundos?|seconds?)\d?(?: |$|lat|lon)")
_DEGREES = re.compile(rf"{_AFTER_AXIS}(?:g|gg|gr|graus?|d|dd|deg|degrees?)\d?(?: |$|lat|lon)")
_EXPONENT = r"[-+]?\d(?:[.,]\d+)?E[-+]?\d{1,2}"
_FRACTION = re.compile(r"\d[.,]\d*[1-9](?!\d*[eE][-+]?\d)")
_SIDES = {"lat_deg": "n|s|norte|sul|north|south", "lon_deg": "e|w|l|o|leste|oeste|east|west"}


class _Angle(NamedTuple):
    parts: list[int]  # the columns of degrees, minutes and perhaps seconds
    axis: str | None  # as its headers tell


def _angles(columns: Columns) -> list[_Angle]:
    marks = {"'": " min", "′": " min", '"': " sec", "″": " sec"}
    words = [fold(name[:80].replace("''", '"').translate(str.maketrans(marks))) for name in columns.header]
    axes = [next((axis for axis, word in _AXES.items() if word.search(each)), None) for each in words]

    def is_whole(column: int) -> bool:
        return columns.passes(column, re.compile(r"\d").search) and not columns.passes(
            column, _FRACTION.search
        )

    angles = []
    for minutes in (n for n, each in enumerate(words) if _MINUTES.search(each)):
        if axis := axes[minutes]:  # each header names the axis, so they may stand in any order
            others = [n for n, each in enumerate(axes) if each == axis and n != minutes]
            seconds = [n for n in others if _SECONDS.search(words[n])]
            degrees = sorted(set(others) - set(seconds), key=lambda n: not _DEGREES.search(words[n]))
        else:
            degrees = [
                n
                for n in (minutes - 1, minutes + 1)
                if 0 <= n < len(words) and (axes[n] or _DEGREES.search(words[n]))
            ]
            beyond = [2 * minutes - n for n in degrees[:1]]
            seconds = [n for n in beyond if 0 <= n < len(words) and _SECONDS.search(words[n])]
        if degrees := [n for n in degrees if is_whole(n) and "max" not in words[n]]:
            angles.append(_Angle([degrees[0], minutes, *seconds[:1]], axis or axes[degrees[0]]))
    return angles


def _side(columns: Columns, angle: _Angle, axis: str) -> pd.Series | str:
    """The hemisphere: from a column of its letters, else from the degrees' header."""
    letter = re.compile(_SIDES[axis], re.IGNORECASE)
    first, last = min(angle.parts), max(angle.parts)
    beside = [n for n in (last + 1, first - 1) if 0 <= n < len(columns.header)]
    headed = [n for n, name in enumerate(columns.header) if _AXES[axis].search(fold(name))]
    for column in beside + headed:
        if columns.passes(column, letter.fullmatch, MOST):
            return columns.table.cells[column].str.strip()
    return next(filter(letter.fullmatch, fold(columns.header[angle.parts[0]]).split()), "")


def _without_exponents(cells: pd.Series) -> pd.Series:
    scientific = cells[cells.str.fullmatch(_EXPONENT)]
    return cells.mask(
        cells.index.isin(scientific.index), scientific.map(lambda cell: f"{float(cell.replace(',', '.')):f}")
    )


def _joined(columns: Columns, angle: _Angle, axis: str) -> pd.Series:
    """As "-3 6 4,3". A minus sign may stand on any part, as it must when the degrees are 0."""
    parts = [_without_exponents(columns.table.filled({"": n}, "").str.upper()) for n in angle.parts]
    written = sum(parts[1:], parts[0])
    letter = written.str.extract("([NSEWLO])")[0].fillna("")
    figures = [each.str.replace(r"""^[-−+]|[°º'"′″’”NSEWLO ]+$""", "", regex=True) for each in parts]
    text = figures[0].mask(figures[0] == "", "?").str.replace(r"[.,]0+$", "", regex=True)
    for each in figures[1:]:
        text = text + " " + each.mask(each == "", "0").str.replace(r"[.,]0+$", "", regex=True)
    sign = written.str.contains("[-−]").map({True: "-", False: ""})
    side = letter.mask(letter == "", _side(columns, angle, axis))
    return (sign + text + " " + side).str.strip().mask(written == "", "")


def with_joined_angles(table: RawTable) -> RawTable:
    """With two more columns, unless it has no such angles, or has a position besides them."""
    angles = [] if table.is_export else _angles(columns := Columns(table))
    if len(angles) != 2:
        return table
    if angles[0].axis == "lon_deg" or angles[1].axis == "lat_deg":
        angles.reverse()
    used = [n for angle in angles for n in angle.parts]
    others = [n for n in range(len(table.header)) if n not in used]
    rest = table.cells[others].set_axis(range(len(others)), axis=1)
    roles = find_roles(replace(table, header=[table.header[n] for n in others], cells=rest)) if others else {}
    is_placed = has_position(roles) and (
        "lat_deg" not in roles or rest[roles["lat_deg"]].str.contains(r"\d").any()
    )
    if any(angle.axis not in (None, axis) for angle, axis in zip(angles, _AXES, strict=True)):
        return table
    table = replace(table, angle_parts=frozenset(used))
    if is_placed:
        return table
    cells = table.cells.copy()
    for angle, axis in zip(angles, _AXES, strict=True):
        cells[cells.shape[1]] = _joined(columns, angle, axis)
    lat, lon = (excerpt(", ".join(table.header[n] for n in angle.parts), 100) for angle in angles)
    notices = [*table.notices, Message("notice.joined_angles", lat=lat, lon=lon)]
    return replace(table, header=[*free_names(table.header, _AXES), *_AXES], cells=cells, notices=notices)
