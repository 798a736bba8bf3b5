"""The check on a table of sites: which rows can be computed, and why the others cannot."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.columns import INPUT_COLUMNS, REMARK
from sgdc_core.errors import InputError
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.language import Message, excerpt
from sgdc_core.numerals import TWO_WAYS
from sgdc_core.sites.remarks import Flag, Remark

LIMITS = {"lat_deg": (-90, 90), "lon_deg": (-720, 720), "altitude_m": (-500, 9000)}


def own_columns(sites: pd.DataFrame) -> pd.DataFrame:
    """The user's columns, which pass through unread."""
    return sites.take(
        [place for place, name in enumerate(sites) if name not in (*INPUT_COLUMNS, REMARK)], axis=1
    )


class CheckedSites(NamedTuple):
    """Each row's position as numbers, and what the check and the list's reader found about it."""

    lat_deg: FloatArray
    lon_deg: FloatArray
    altitude_m: FloatArray
    valid: BoolArray
    suspect: BoolArray
    placed: BoolArray  # at a municipal seat, for want of coordinates
    example: BoolArray
    skipped: BoolArray
    remarks: NDArray[np.object_]  # a Message or None; every invalid row has one

    def points(self, rows: slice) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Latitude, longitude and altitude of some rows, NaN where the row is invalid."""
        valid = self.valid[rows]
        lat_deg = np.where(valid, self.lat_deg[rows], np.nan)
        lon_deg = np.where(valid, self.lon_deg[rows], np.nan)
        altitude_m = np.where(valid, self.altitude_m[rows], np.nan)
        return lat_deg, lon_deg, altitude_m


def _numbers(cells: pd.Series) -> tuple[FloatArray, BoolArray]:
    """Each cell's number, or NaN, and whether the cell is blank."""
    if cells.dtype == np.float64:
        return cells.to_numpy(), np.isnan(cells.to_numpy())
    values = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
    blank = cells.isna().to_numpy()
    if not pd.api.types.is_numeric_dtype(cells):
        blank = blank | (cells.astype(str).str.strip() == "").to_numpy()
    return values, blank


def _check_columns(sites: pd.DataFrame) -> None:
    """Raise InputError unless this is a DataFrame with both coordinates, and no input column twice."""
    if not isinstance(sites, pd.DataFrame):
        raise InputError("table.not_a_frame", kind=type(sites).__name__)
    headers = sites.columns.tolist()
    for name in INPUT_COLUMNS:
        if headers.count(name) > 1:
            raise InputError("table.repeated_column", name=name)
    for name in ("lat_deg", "lon_deg"):
        if name not in sites:
            raise InputError("table.missing_column", name=name, columns=excerpt(headers, 200))


def _given_remarks(sites: pd.DataFrame) -> tuple[NDArray[np.object_], dict[Flag, BoolArray]]:
    """The message that each row came with, or None, and for each flag the rows that have it."""
    messages = np.full(len(sites), None, dtype=object)
    has_flag = {flag: np.zeros(len(sites), dtype=bool) for flag in Flag}
    if REMARK not in sites:
        return messages, has_flag
    given = sites[REMARK].to_numpy(dtype=object)
    for row in np.flatnonzero(pd.notna(given)):
        remark = given[row]
        if not isinstance(remark, Remark):
            remark = Remark(None, Message("kept.note", text=remark))
        messages[row] = remark.message
        if remark.flag is not None:
            has_flag[remark.flag][row] = True
    return messages, has_flag


def _checked_numbers(
    sites: pd.DataFrame, name: str, valid: BoolArray, remarks: NDArray[np.object_]
) -> FloatArray:
    """A column's finite numbers, with NaN for its other cells.

    A valid row whose cell is missing or out of range is marked in `valid`, and gets its reason in `remarks`.
    """
    if name not in sites:  # the altitude, which may be left out
        return np.full(len(sites), np.nan)
    cells = sites[name]
    values, blank = _numbers(cells)
    low, high = LIMITS[name]
    acceptable = (values >= low) & (values <= high)
    if name == "altitude_m":
        acceptable |= blank
        if cells.dtype.kind == "O":  # text such as "1.100" may be a thousand times as much
            is_two_ways = cells.map(
                lambda cell: isinstance(cell, str) and re.fullmatch(TWO_WAYS, cell.strip())
            )
            for row in np.flatnonzero(valid & is_two_ways.to_numpy(dtype=bool)):
                remarks[row] = Message("invalid.ambiguous_number", name=name, value=cells.iat[row])
                valid[row] = False
    for row in np.flatnonzero(valid & ~acceptable):
        if blank[row]:
            remarks[row] = Message("invalid.missing", name=name)
        else:
            value = excerpt(cells.iat[row])
            remarks[row] = Message("invalid.range", name=name, value=value, low=low, high=high)
    valid &= acceptable
    return np.where(np.isfinite(values), values, np.nan)


def check_sites(sites: pd.DataFrame) -> CheckedSites:
    """Each row's position, and whether it can be computed. Raises InputError if the columns are wrong."""
    _check_columns(sites)
    remarks, has_flag = _given_remarks(sites)
    valid = ~(has_flag[Flag.INVALID] | has_flag[Flag.SKIPPED])
    lat_deg = _checked_numbers(sites, "lat_deg", valid, remarks)
    lon_deg = _checked_numbers(sites, "lon_deg", valid, remarks)
    altitude_m = _checked_numbers(sites, "altitude_m", valid, remarks)
    return CheckedSites(
        lat_deg=lat_deg,
        lon_deg=np.where(valid, wrap_longitude(lon_deg), lon_deg),
        altitude_m=altitude_m,
        valid=valid,
        suspect=has_flag[Flag.SUSPECT],
        placed=has_flag[Flag.PLACED],
        example=has_flag[Flag.EXAMPLE],
        skipped=has_flag[Flag.SKIPPED],
        remarks=remarks,
    )
