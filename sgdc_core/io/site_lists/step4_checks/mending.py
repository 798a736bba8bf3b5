"""Correcting positions in a list that has been read, at the user's word."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from sgdc_core.columns import REMARK
from sgdc_core.io.site_lists.named import named_in
from sgdc_core.io.site_lists.step4_checks.slips import suspicions
from sgdc_core.language import Message
from sgdc_core.sites.remarks import Flag, LatLon, Remark, flagged


def _suspicions(rows: pd.DataFrame) -> dict[int, Remark]:
    """By the rows' own index, checked against the municipality and state in their own columns."""
    lat_deg, lon_deg, altitude_m = rows[["lat_deg", "lon_deg", "altitude_m"]].to_numpy(dtype=float).T
    found = suspicions(lat_deg, lon_deg, altitude_m, named_in(rows))
    return {rows.index[place]: message for place, message in found.items()}


def likely_slips(sites: pd.DataFrame) -> dict[int, LatLon]:
    """The rows whose slip or lost decimal mark can be undone, each with the position that was meant."""
    if REMARK not in sites:
        return {}
    # The suspect rows are checked again, since lists from earlier releases do not store what was meant.
    remarks = sites[REMARK].dropna().to_dict()
    found = _suspicions(sites[flagged(sites, Flag.SUSPECT)])
    return {row: each.meant for row, each in (*found.items(), *remarks.items()) if each.meant}


def moved(sites: pd.DataFrame, positions: Mapping[int, LatLon]) -> pd.DataFrame:
    """A copy with some rows at new positions, which are checked as a file's would be."""
    sites, rows = sites.copy(), list(positions)
    sites.loc[rows, ["lat_deg", "lon_deg"]] = list(positions.values())
    found = _suspicions(sites.loc[rows])
    remarks = (
        sites[REMARK].to_numpy(dtype=object, copy=True) if REMARK in sites else np.full(len(sites), None)
    )
    remarks[rows] = [found.get(row) for row in rows]
    return sites.assign(**{REMARK: remarks})


def mended(sites: pd.DataFrame, positions: Mapping[int, LatLon]) -> pd.DataFrame:
    """A copy with some of `likely_slips` corrected, each with a note that says so."""
    if not positions:
        return sites
    was_invalid = flagged(sites, Flag.INVALID)
    corrected = moved(sites, positions)
    remarks = corrected[REMARK].to_numpy(dtype=object, copy=True)
    for row in positions:
        note = Message("mend.mark_restored")
        if not was_invalid[row]:
            note = Message("mend.moved", lat=sites["lat_deg"].iat[row], lon=sites["lon_deg"].iat[row])
        if doubt := remarks[row]:
            remarks[row] = replace(doubt, message=Message("suspect.converted", doubt=doubt.message, how=note))
        else:
            remarks[row] = Remark(Flag.CONVERTED, note)
    return corrected.assign(**{REMARK: remarks})
