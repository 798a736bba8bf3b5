"""The check on a table of sites: which rows can be computed, and why the others cannot."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.columns import INPUT_COLUMNS, REMARK
from sgdc_core.errors import InputError
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.language import Message, excerpt
from sgdc_core.sites.remarks import Flag, Remark

LIMITS = {"lat_deg": (-90, 90), "lon_deg": (-720, 720), "altitude_m": (-500, 9000)}


def own_columns(sites: pd.DataFrame) -> pd.DataFrame:
    """The user's columns, which pass through unread."""
    return sites.drop(columns=[*INPUT_COLUMNS, REMARK], errors="ignore")


class CheckedSites(NamedTuple):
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
        lat_deg, lon_deg, altitude_m = (
            np.where(self.valid[rows], values[rows], np.nan)
            for values in (self.lat_deg, self.lon_deg, self.altitude_m)
        )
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


def check_sites(sites: pd.DataFrame) -> CheckedSites:
    if not isinstance(sites, pd.DataFrame):
        raise InputError("table.not_a_frame", kind=type(sites).__name__)
    headers = sites.columns.tolist()
    for name in INPUT_COLUMNS:
        if headers.count(name) > 1:
            raise InputError("table.repeated_column", name=name)
    for name in ("lat_deg", "lon_deg"):
        if name not in sites:
            raise InputError("table.missing_column", name=name, columns=excerpt(headers, 200))

    remarks = np.full(len(sites), None, dtype=object)
    valid = np.ones(len(sites), dtype=bool)
    suspect, placed, example, skipped = np.zeros((4, len(sites)), dtype=bool)
    if REMARK in sites:
        given = sites[REMARK].to_numpy(dtype=object)
        for row in np.flatnonzero(pd.notna(given)):
            remark = given[row]
            if not isinstance(remark, Remark):
                remark = Remark(None, Message("kept.note", text=remark))
            remarks[row], valid[row] = remark.message, remark.flag not in (Flag.INVALID, Flag.SKIPPED)
            suspect[row], placed[row] = remark.flag is Flag.SUSPECT, remark.flag is Flag.PLACED
            example[row], skipped[row] = remark.flag is Flag.EXAMPLE, remark.flag is Flag.SKIPPED

    numbers = []
    for name, (low, high) in LIMITS.items():
        if name not in sites:  # the altitude, which may be left out
            numbers.append(np.full(len(sites), np.nan))
            continue
        cells = sites[name]
        values, blank = _numbers(cells)
        bad = ~((values >= low) & (values <= high)) & ~(blank & (name == "altitude_m"))
        for row in np.flatnonzero(bad & valid):
            if blank[row]:
                remarks[row] = Message("invalid.missing", name=name)
            else:
                remarks[row] = Message(
                    "invalid.range", name=name, value=excerpt(cells.iat[row]), low=low, high=high
                )
        valid &= ~bad
        numbers.append(np.where(np.isfinite(values), values, np.nan))
    lat_deg, lon_deg, altitude_m = numbers
    lon_deg = np.where(valid, wrap_longitude(lon_deg), lon_deg)
    return CheckedSites(lat_deg, lon_deg, altitude_m, valid, suspect, placed, example, skipped, remarks)
