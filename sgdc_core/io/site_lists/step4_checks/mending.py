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
    """The suspect rows' remarks by index, checked against the place that their own columns name."""
    lat_deg, lon_deg, altitude_m = rows[["lat_deg", "lon_deg", "altitude_m"]].to_numpy(dtype=float).T
    found = suspicions(lat_deg, lon_deg, altitude_m, named_in(rows))
    return {rows.index[number]: remark for number, remark in found.items()}


def likely_slips(sites: pd.DataFrame) -> dict[int, LatLon]:
    """The rows whose slip or lost decimal mark can be undone, each with the position that was meant."""
    if REMARK not in sites:
        return {}
    # The suspect rows are checked again, since lists from earlier releases do not store what was meant.
    rechecked = _suspicions(sites[flagged(sites, Flag.SUSPECT)])
    stored = sites[REMARK].dropna().to_dict()
    meant = {}
    for remarks in (rechecked, stored):
        for row, remark in remarks.items():
            if remark.meant:
                meant[row] = remark.meant
    return meant


def moved(sites: pd.DataFrame, positions: Mapping[int, LatLon]) -> pd.DataFrame:
    """A copy with some rows at new positions, which are checked as a file's would be."""
    sites = sites.copy()
    rows = list(positions)
    sites.loc[rows, ["lat_deg", "lon_deg"]] = list(positions.values())
    found = _suspicions(sites.loc[rows])
    if REMARK in sites:
        remarks = sites[REMARK].to_numpy(dtype=object, copy=True)
    else:
        remarks = np.full(len(sites), None)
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
        if was_invalid[row]:
            note = Message("mend.mark_restored")
        else:
            note = Message("mend.moved", lat=sites["lat_deg"].iat[row], lon=sites["lon_deg"].iat[row])
        doubt = remarks[row]
        if doubt:
            remarks[row] = replace(doubt, message=Message("suspect.converted", doubt=doubt.message, how=note))
        else:
            remarks[row] = Remark(Flag.CONVERTED, note)
    return corrected.assign(**{REMARK: remarks})
