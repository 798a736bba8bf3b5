"""Correcting positions in a list that has been read, at the user's word."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sgdc_core.columns import REMARK
from sgdc_core.io.site_lists.roles import municipality_roles
from sgdc_core.io.site_lists.seats import SEAT_ROLES, named_places
from sgdc_core.io.site_lists.slips import suspicions
from sgdc_core.io.site_lists.table import table_from_mappings
from sgdc_core.language import Message
from sgdc_core.sites.checks import own_columns

Position = tuple[float, float]


def rows_marked(sites: pd.DataFrame, kind: str) -> pd.Index:
    """The rows whose remark is of a kind, such as "suspect"."""
    remarks = sites[REMARK].dropna() if REMARK in sites else pd.Series()
    return remarks.index[np.array([remark.section == kind for remark in remarks], dtype=bool)]


def _suspicions(rows: pd.DataFrame) -> dict[int, Message]:
    """By the rows' own index, checked against the municipality and state in their own columns."""
    own = own_columns(rows).fillna("").rename(columns=str)
    table = table_from_mappings(own.to_dict("records"), "record")
    roles = municipality_roles(table) if table.header else {}
    code, city, state = (
        table.texts(roles, role) if role in roles else [""] * len(rows) for role in SEAT_ROLES
    )
    lat_deg, lon_deg, altitude_m = rows[["lat_deg", "lon_deg", "altitude_m"]].to_numpy(dtype=float).T
    found = suspicions(lat_deg, lon_deg, altitude_m, named_places(code, city, state))
    return {rows.index[place]: message for place, message in found.items()}


def likely_slips(sites: pd.DataFrame) -> dict[int, Message]:
    """The suspect rows whose slip can be undone. Each message's value `meant` is the position without it."""
    found = _suspicions(sites.loc[rows_marked(sites, "suspect")])
    return {row: message for row, message in found.items() if "meant" in message.values}


def moved(sites: pd.DataFrame, positions: Mapping[int, Position]) -> pd.DataFrame:
    """A copy with some rows at new positions, which are checked as a file's would be."""
    sites, rows = sites.copy(), list(positions)
    sites.loc[rows, ["lat_deg", "lon_deg"]] = list(positions.values())
    found = _suspicions(sites.loc[rows])
    remarks = (
        sites[REMARK].to_numpy(dtype=object, copy=True) if REMARK in sites else np.full(len(sites), None)
    )
    remarks[rows] = [found.get(row) for row in rows]
    return sites.assign(**{REMARK: remarks})
