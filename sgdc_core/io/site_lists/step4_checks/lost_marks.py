"""Coordinates that lost their decimal mark, as -341271 for -3.41271, and where it can go back."""

import math
import re
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np

from sgdc_core.errors import InputError
from sgdc_core.io.site_lists.cells.coordinates import Axis, degrees_or_nan
from sgdc_core.io.site_lists.step3_positions.own_position import Row, altitude_of
from sgdc_core.io.site_lists.step3_positions.rows import PlacedRows
from sgdc_core.io.site_lists.step4_checks.slips import is_where_named
from sgdc_core.language import Message
from sgdc_core.sites.remarks import Flag, LatLon

# What is left: a whole number, perhaps with thousands marks or empty decimals, or a power of ten.
_WITHOUT_MARK = re.compile(
    r"(?P<sign>-?)(?:(?P<whole>\d{1,3}(?:[., ]\d{3})+|\d{2,20})(?:[.,]0{1,2})?"
    r"|(?P<rounded>\d[.,]\d{4,20})[eE]\+?\d\d?)",
    re.ASCII,
)
# How many digits may stand before the mark. Near the equator, leading zeros were lost with it.
_WHOLE_DIGITS = {"lat_deg": (2, 1, 0, -1, -2, -3), "lon_deg": (2,)}


def _readings(text: str, axis: Axis) -> set[float]:
    """The degrees that a cell may stand for: one for each place of a lost mark, or else its own value."""
    match = _WITHOUT_MARK.fullmatch(text.replace("−", "-"))
    if match is None:
        degrees = degrees_or_nan(text, axis)
        return set() if math.isnan(degrees) else {degrees}
    digits = re.sub(r"\D", "", match["whole"] or match["rounded"]).lstrip("0")
    return {float(f"{match['sign']}0.{digits}e{whole}") for whole in _WHOLE_DIGITS[axis]}


def _candidates(row: Row) -> list[LatLon]:
    """Every position that the row's cells may stand for; none if they have not lost a mark."""
    texts = [row.lat_deg, row.lon_deg]
    if not any(texts):
        texts = re.split(r"\s*;\s*|,?\s+|,(?=-)", row.coordinates)
    if len(texts) != 2 or not any(_WITHOUT_MARK.fullmatch(text.replace("−", "-")) for text in texts):
        return []
    return list(product(_readings(texts[0], "lat_deg"), _readings(texts[1], "lon_deg")))


def _may_have_lost_a_mark(rows: PlacedRows, number: int) -> bool:
    remark = rows.remarks[number]
    is_unexplained = remark.flag in (Flag.INVALID, Flag.SUSPECT) and remark.meant is None
    return is_unexplained and rows.named.uf[number] is not None and number not in rows.damaged


def _only_fits(rows: PlacedRows) -> dict[int, LatLon]:
    """The rows for which just one place for the mark puts them where they say, each with that position."""
    owners = []  # the row of each of `positions`
    positions = []
    for number in np.flatnonzero(rows.remarks.astype(bool)).tolist():
        if _may_have_lost_a_mark(rows, number):
            for position in _candidates(rows.row(number)):
                owners.append(number)
                positions.append(position)
    if not owners:
        return {}
    lat_deg, lon_deg = np.array(positions).T
    fits = is_where_named(lat_deg, lon_deg, rows.named.uf[owners], rows.named.municipality[owners])
    fitting = np.flatnonzero(fits)
    fit_counts = Counter(owners[index] for index in fitting)
    return {owners[index]: positions[index] for index in fitting if fit_counts[owners[index]] == 1}


def offer_lost_marks(rows: PlacedRows) -> PlacedRows:
    """The same rows, with a `meant` position where just one place for the mark fits the row."""
    fits = _only_fits(rows)
    if not fits:
        return rows
    remarks = rows.remarks.copy()
    altitude_m = rows.altitude_m.copy()
    for number, position in fits.items():
        is_as_read = position == (rows.lat_deg[number], rows.lon_deg[number])
        if is_as_read:
            continue
        try:
            altitude_m[number] = altitude_of(rows.row(number))
        except InputError:  # the row would still be invalid
            continue
        offer = Message("mend.on_offer", cause=remarks[number].message)
        remarks[number] = replace(remarks[number], message=offer, meant=position)
    return replace(rows, remarks=remarks, altitude_m=altitude_m)
