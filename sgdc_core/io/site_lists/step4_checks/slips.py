"""Coordinates that are possible but probably not meant. They are flagged, and left as they are."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.geo.municipalities import outlines
from sgdc_core.geo.places import cities, state_at, state_outlines
from sgdc_core.geo.shapes import touches
from sgdc_core.io.site_lists.cells.seats import Named
from sgdc_core.io.site_lists.step3_positions.own_position import instead_because
from sgdc_core.io.site_lists.step3_positions.rows import PlacedRows
from sgdc_core.language import Message
from sgdc_core.propagation.p1511 import terrain_altitude_m
from sgdc_core.sites.remarks import Flag, Remark

_FAR_M = 1000  # the terrain map is too coarse to hold peaks and valleys closer than this
_FAR_DEG = 0.3  # about 33 km: nearer than that, a point may be a fair one on a border or a coast
_PAST_BOUNDARY_DEG = 0.15  # about 17 km: the municipal boundaries are old and coarse


def _in_named_municipality(lat_deg: FloatArray, lon_deg: FloatArray, municipality: IntArray) -> BoolArray:
    """True too where a row names none, or one that is newer than the boundaries."""
    inside = np.ones(len(lat_deg), dtype=bool)
    if (municipality >= 0).any():
        place = outlines().index.get_indexer(municipality)
        rows = place >= 0
        inside[rows] = touches(
            outlines().to_numpy()[place[rows]], lat_deg[rows], lon_deg[rows], _PAST_BOUNDARY_DEG
        )
    return inside


def _in_named_state(lat_deg: FloatArray, lon_deg: FloatArray, named_uf: NDArray[np.object_]) -> BoolArray:
    """In or near the state that the row names; in or near Brazil where it names none."""
    plausible = np.zeros(len(lat_deg), dtype=bool)
    for uf, rows in pd.Series(named_uf).fillna("").pipe(lambda ufs: ufs.groupby(ufs)).indices.items():
        if uf:
            plausible[rows] = touches(state_outlines()[uf], lat_deg[rows], lon_deg[rows], _FAR_DEG)
        else:
            plausible[rows] = pd.notna(state_at(lat_deg[rows], lon_deg[rows], _FAR_DEG))
    return plausible


def is_where_named(
    lat_deg: FloatArray, lon_deg: FloatArray, named_uf: NDArray[np.object_], municipality: IntArray
) -> BoolArray:
    """Whether each point is in or near both the state and the municipality that its row names."""
    return _in_named_state(lat_deg, lon_deg, named_uf) & _in_named_municipality(
        lat_deg, lon_deg, municipality
    )


def _suspect(key: str, **values: object) -> Remark:
    return Remark(Flag.SUSPECT, Message(key, **values))


def suspicions(
    lat_deg: FloatArray, lon_deg: FloatArray, altitude_m: FloatArray, named: Named
) -> dict[int, Remark]:
    """By row. A slip is named when undoing it would put the point where the row says that it is."""
    lon_deg, named_uf = wrap_longitude(lon_deg), named.uf
    null_island = (lat_deg == 0) & (lon_deg == 0)
    terrain_m = terrain_altitude_m(lat_deg, lon_deg)
    off_the_ground = np.flatnonzero(np.abs(altitude_m - terrain_m) > _FAR_M).tolist()
    found = {row: _suspect("suspect.altitude", terrain=terrain_m[row]) for row in off_the_ground}
    found |= dict.fromkeys(np.flatnonzero(null_island).tolist(), _suspect("suspect.zero"))
    rows = np.flatnonzero(np.isfinite(lat_deg + lon_deg) & ~null_island)

    def plausible(lat: FloatArray, lon: FloatArray, rows: IntArray) -> BoolArray:
        return is_where_named(lat[rows], lon[rows], named_uf[rows], named.municipality[rows])

    rows = rows[~plausible(lat_deg, lon_deg, rows)]
    undone = (
        ("suspect.swapped", lon_deg, lat_deg),
        ("suspect.minus_lon", lat_deg, -np.abs(lon_deg)),
        ("suspect.minus_lat", -np.abs(lat_deg), lon_deg),
        ("suspect.minus_both", -np.abs(lat_deg), -np.abs(lon_deg)),
        ("suspect.stray_minus", np.abs(lat_deg), lon_deg),
    )
    for key, lat, lon in undone:
        explained = plausible(lat, lon, rows)
        found |= {
            row: Remark(Flag.SUSPECT, Message(key), meant=(lat[row], lon[row]))
            for row in rows[explained].tolist()
        }
        rows = rows[~explained]

    in_state = _in_named_state(lat_deg[rows], lon_deg[rows], named_uf[rows])
    in_state |= ~named.tells_state[rows] & (named.municipality[rows] >= 0)
    for row in rows[in_state].tolist():
        found[row] = _suspect(
            "suspect.other_municipality", city=cities()["label"].iat[named.municipality[row]]
        )
    rows = rows[~in_state]

    # A tenth of most latitudes is in Brazil, so a slipped decimal mark shows only against a named state.
    rows = rows[pd.notna(named_uf[rows])]
    slipped = _in_named_state(lat_deg[rows] / 10, lon_deg[rows], named_uf[rows])
    for key, flagged in (("suspect.decimal", rows[slipped]), ("suspect.other_state", rows[~slipped])):
        by_uf = {uf: _suspect(key, uf=uf) for uf in state_outlines()}
        found |= {row: by_uf[named_uf[row]] for row in flagged.tolist()}
    return found


def _doubts(rows: PlacedRows) -> dict[int, Remark]:
    lat_deg = np.where(rows.has_own_position, rows.lat_deg, np.nan)
    return suspicions(lat_deg, rows.lon_deg, rows.altitude_m, rows.named)


def _out_of_place(rows: PlacedRows) -> set[int]:
    abroad = rows.has_own_position & pd.isna(state_at(rows.lat_deg, wrap_longitude(rows.lon_deg), _FAR_DEG))
    return {*_doubts(rows), *np.flatnonzero(abroad).tolist()}


def _with_sounder_positions(rows: PlacedRows) -> PlacedRows:
    """A row that has two positions takes the second, if only that one is where the row says that it is."""
    if rows.second is None:
        return rows
    others = {n: position for n in _out_of_place(rows) if (position := rows.second(n))}

    def taking(chosen: Iterable[int]) -> PlacedRows:
        lat_deg, lon_deg, remarks = rows.lat_deg.copy(), rows.lon_deg.copy(), rows.remarks.copy()
        for n in chosen:
            why = Message("converted.out_of_place", lat=lat_deg[n], lon=lon_deg[n])
            lat_deg[n], lon_deg[n], remarks[n] = others[n].lat_deg, others[n].lon_deg, instead_because(why)
        return replace(rows, lat_deg=lat_deg, lon_deg=lon_deg, remarks=remarks)

    return taking(others.keys() - _out_of_place(taking(others))) if others else rows


def flag_slips(rows: PlacedRows) -> PlacedRows:
    """A suspect row that was converted says both."""
    rows = _with_sounder_positions(rows)
    remarks = rows.remarks.copy()
    for row, doubt in _doubts(rows).items():
        if how := remarks[row]:
            both = Message("suspect.converted", doubt=doubt.message, how=how.message)
            doubt = replace(doubt, message=both, conversion=how.conversion)
        remarks[row] = doubt
    return replace(rows, remarks=remarks)
