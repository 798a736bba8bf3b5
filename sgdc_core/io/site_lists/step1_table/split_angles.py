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
_DIGIT = re.compile(r"\d")
_MARKS_AS_WORDS = str.maketrans({"'": " min", "′": " min", '"': " sec", "″": " sec"})
_SIDES = {"lat_deg": "n|s|norte|sul|north|south", "lon_deg": "e|w|l|o|leste|oeste|east|west"}


class _Angle(NamedTuple):
    """A latitude or a longitude that is split over several columns."""

    parts: list[int]  # the columns of degrees, minutes and perhaps seconds
    axis: str | None  # as its headers tell


def _header_words(name: str) -> str:
    """A header folded, with its marks for minutes and seconds spelled out."""
    name = name[:80].replace("''", '"')
    return fold(name.translate(_MARKS_AS_WORDS))


def _axis_named(header: str) -> str | None:
    for axis, pattern in _AXES.items():
        if pattern.search(header):
            return axis
    return None


def _candidates_by_axis(
    minutes: int, headers: list[str], axes: list[str | None]
) -> tuple[list[int], list[int]]:
    """The columns that may hold the degrees, and the seconds, among those of the same axis as the minutes."""
    others = [n for n, axis in enumerate(axes) if axis == axes[minutes] and n != minutes]
    seconds = [n for n in others if _SECONDS.search(headers[n])]
    degrees = list(set(others) - set(seconds))
    degrees.sort(key=lambda n: not _DEGREES.search(headers[n]))
    return degrees, seconds


def _candidates_beside(
    minutes: int, headers: list[str], axes: list[str | None]
) -> tuple[list[int], list[int]]:
    """The columns that may hold the degrees, and the seconds, on either side of the minutes."""
    neighbours = [n for n in (minutes - 1, minutes + 1) if 0 <= n < len(headers)]
    degrees = [n for n in neighbours if axes[n] or _DEGREES.search(headers[n])]
    if not degrees:
        return [], []
    seconds = [n for n in neighbours if n != degrees[0] and _SECONDS.search(headers[n])]
    return degrees, seconds


def _holds_whole_numbers(columns: Columns, column: int) -> bool:
    return columns.passes(column, _DIGIT.search) and not columns.passes(column, _FRACTION.search)


def _angles(columns: Columns) -> list[_Angle]:
    """An angle for each column of minutes that has a column of whole degrees to go with it."""
    headers = [_header_words(name) for name in columns.header]
    axes = [_axis_named(header) for header in headers]
    angles = []
    for minutes, header in enumerate(headers):
        if not _MINUTES.search(header):
            continue
        if axes[minutes]:  # each header names the axis, so they may stand in any order
            degrees, seconds = _candidates_by_axis(minutes, headers, axes)
        else:
            degrees, seconds = _candidates_beside(minutes, headers, axes)
        degrees = [n for n in degrees if _holds_whole_numbers(columns, n) and "max" not in headers[n]]
        if degrees:
            parts = [degrees[0], minutes, *seconds[:1]]
            angles.append(_Angle(parts, axes[minutes] or axes[degrees[0]]))
    return angles


def _side(columns: Columns, angle: _Angle, axis: str) -> pd.Series | str:
    """The hemisphere: from a column of its letters, else from the degrees' header."""
    letter = re.compile(_SIDES[axis], re.IGNORECASE)
    first = min(angle.parts)
    last = max(angle.parts)
    beside = [n for n in (last + 1, first - 1) if 0 <= n < len(columns.header)]
    headed = [n for n, name in enumerate(columns.header) if _AXES[axis].search(fold(name))]
    for column in beside + headed:
        if columns.passes(column, letter.fullmatch, MOST):
            return columns.table.cells[column].str.strip()
    degrees_header = columns.header[angle.parts[0]]
    for word in fold(degrees_header).split():
        if letter.fullmatch(word):
            return word
    return ""


def _without_exponents(cells: pd.Series) -> pd.Series:
    """The cells, with any in scientific notation written out in full."""
    scientific = cells[cells.str.fullmatch(_EXPONENT)]
    written_out = scientific.map(lambda cell: f"{float(cell.replace(',', '.')):f}")
    return cells.mask(cells.index.isin(scientific.index), written_out)


def _part_cells(table: RawTable, column: int) -> pd.Series:
    """A column of degrees, minutes or seconds in capitals, with no exponents, and "" for no value."""
    cells = table.filled({"part": column}, "part")
    return _without_exponents(cells.str.upper())


def _bare_numbers(cells: pd.Series, if_empty: str) -> pd.Series:
    """The cells without their signs, marks, hemispheres, and decimals that are all zero."""
    numbers = cells.str.replace(r"""^[-−+]|[°º'"′″’”NSEWLO ]+$""", "", regex=True)
    numbers = numbers.mask(numbers == "", if_empty)
    return numbers.str.replace(r"[.,]0+$", "", regex=True)


def _joined(columns: Columns, angle: _Angle, axis: str) -> pd.Series:
    """Each row's angle as one text, such as "-3 6 4,3".

    A minus sign may stand on any part, as it must when the degrees are 0.
    """
    written = _part_cells(columns.table, angle.parts[0])
    numbers = _bare_numbers(written, if_empty="?")
    for column in angle.parts[1:]:
        cells = _part_cells(columns.table, column)
        written = written + cells
        numbers = numbers + " " + _bare_numbers(cells, if_empty="0")
    sign = written.str.contains("[-−]").map({True: "-", False: ""})
    letter = written.str.extract("([NSEWLO])")[0].fillna("")
    side = letter.mask(letter == "", _side(columns, angle, axis))
    joined = (sign + numbers + " " + side).str.strip()
    return joined.mask(written == "", "")


def _has_other_position(table: RawTable, angle_parts: frozenset[int]) -> bool:
    """Whether the columns other than the angles' give a position."""
    others = [n for n in range(len(table.header)) if n not in angle_parts]
    header = [table.header[n] for n in others]
    cells = table.cells[others].set_axis(range(len(others)), axis=1)
    roles = find_roles(replace(table, header=header, cells=cells)) if others else {}
    if not has_position(roles):
        return False
    return "lat_deg" not in roles or cells[roles["lat_deg"]].str.contains(r"\d").any()


def _part_names(table: RawTable, angle: _Angle) -> str:
    return excerpt(", ".join(table.header[n] for n in angle.parts), 100)


def with_joined_angles(table: RawTable) -> RawTable:
    """The table with two more columns: the latitude and the longitude that its split angles make.

    None are added if it has no such angles, or has a position besides them.
    """
    if table.is_export:
        return table
    columns = Columns(table)
    angles = _angles(columns)
    if len(angles) != 2:
        return table
    if angles[0].axis == "lon_deg" or angles[1].axis == "lat_deg":
        angles.reverse()
    lat, lon = angles
    if lat.axis == "lon_deg" or lon.axis == "lat_deg":  # both name the same axis
        return table
    angle_parts = frozenset(lat.parts + lon.parts)
    if _has_other_position(table, angle_parts):
        return replace(table, angle_parts=angle_parts)

    width = table.cells.shape[1]
    cells = table.cells.copy()
    cells[width] = _joined(columns, lat, "lat_deg")
    cells[width + 1] = _joined(columns, lon, "lon_deg")
    header = [*free_names(table.header, _AXES), *_AXES]
    notice = Message("notice.joined_angles", lat=_part_names(table, lat), lon=_part_names(table, lon))
    notices = [*table.notices, notice]
    return replace(table, header=header, cells=cells, notices=notices, angle_parts=angle_parts)
