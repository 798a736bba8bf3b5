"""Coordinates that are possible but probably not meant. They are flagged, and left as they are."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.geo.municipalities import outlines
from sgdc_core.geo.places import cities, state_at, state_outlines
from sgdc_core.geo.shapes import touches
from sgdc_core.io.site_lists.cells.seats import Named, SharedName
from sgdc_core.io.site_lists.step3_positions.own_position import Position, instead_because
from sgdc_core.io.site_lists.step3_positions.rows import PlacedRows
from sgdc_core.language import Message, excerpt
from sgdc_core.propagation.p1511 import terrain_altitude_m
from sgdc_core.sites.remarks import Flag, Remark

_FAR_M = 1000  # the terrain map is too coarse to hold peaks and valleys closer than this
_FAR_KM = 33
_FAR_DEG = 0.3  # about 33 km: nearer than that, a point may be a fair one on a border or a coast
_PAST_BOUNDARY_DEG = 0.15  # about 17 km: the municipal boundaries are old and coarse


def _in_named_municipality(lat_deg: FloatArray, lon_deg: FloatArray, municipality: IntArray) -> BoolArray:
    """Whether each point is in or near the municipality that its row names.

    True too where a row names none, or one that is newer than the boundaries.
    """
    inside = np.ones(len(lat_deg), dtype=bool)
    if (municipality >= 0).any():
        outline_index = outlines().index.get_indexer(municipality)
        rows = outline_index >= 0
        shapes = outlines().to_numpy()[outline_index[rows]]
        inside[rows] = touches(shapes, lat_deg[rows], lon_deg[rows], _PAST_BOUNDARY_DEG)
    return inside


def _in_named_state(lat_deg: FloatArray, lon_deg: FloatArray, named_uf: NDArray[np.object_]) -> BoolArray:
    """Whether each point is in or near the state that its row names, or Brazil where it names none."""
    plausible = np.zeros(len(lat_deg), dtype=bool)
    codes, ufs = pd.factorize(named_uf, use_na_sentinel=False)
    for code, uf in enumerate(ufs):
        rows = codes == code
        if pd.notna(uf):
            plausible[rows] = touches(state_outlines()[uf], lat_deg[rows], lon_deg[rows], _FAR_DEG)
        else:
            plausible[rows] = pd.notna(state_at(lat_deg[rows], lon_deg[rows], _FAR_KM))
    return plausible


def is_where_named(
    lat_deg: FloatArray, lon_deg: FloatArray, named_uf: NDArray[np.object_], municipality: IntArray
) -> BoolArray:
    """Whether each point is in or near both the state and the municipality that its row names."""
    in_state = _in_named_state(lat_deg, lon_deg, named_uf)
    in_municipality = _in_named_municipality(lat_deg, lon_deg, municipality)
    return in_state & in_municipality


def _suspect(key: str, **values: object) -> Remark:
    return Remark(Flag.SUSPECT, Message(key, **values))


def _fit_named_place(lat_deg: FloatArray, lon_deg: FloatArray, named: Named, rows: IntArray) -> BoolArray:
    """Whether each of these rows is where it says that it is."""
    return is_where_named(lat_deg[rows], lon_deg[rows], named.uf[rows], named.municipality[rows])


def _off_the_ground(lat_deg: FloatArray, lon_deg: FloatArray, altitude_m: FloatArray) -> dict[int, Remark]:
    """Remarks for the rows whose altitude is far from the terrain's."""
    terrain_m = terrain_altitude_m(lat_deg, lon_deg)
    rows = np.flatnonzero(np.abs(altitude_m - terrain_m) > _FAR_M)
    return {row: _suspect("suspect.altitude", terrain=terrain_m[row]) for row in rows.tolist()}


def _far_from_namesakes(lat_deg: FloatArray, lon_deg: FloatArray, named: Named) -> dict[int, Remark]:
    """Remarks for the rows that name a town of several states, and are near none of them."""
    has_point = np.isfinite(lat_deg + lon_deg)
    shared = {
        row: seat for row, seat in enumerate(named.seats) if isinstance(seat, SharedName) and has_point[row]
    }
    pairs = [(row, town) for row, seat in shared.items() for town in seat.rows]
    rows, towns = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
    fits = is_where_named(lat_deg[rows], lon_deg[rows], cities()["uf"].iloc[towns].to_numpy(object), towns)
    far = np.setdiff1d(rows, rows[fits])
    return {row: _suspect("suspect.no_namesake", city=excerpt(shared[row].city)) for row in far.tolist()}


def _sign_and_order_slips(
    lat_deg: FloatArray, lon_deg: FloatArray, named: Named, rows: IntArray
) -> tuple[dict[int, Remark], IntArray]:
    """Remarks for the misplaced rows that a swap or a wrong sign explains, and the rows that are left."""
    corrections = (
        ("suspect.swapped", lon_deg, lat_deg),
        ("suspect.minus_lon", lat_deg, -np.abs(lon_deg)),
        ("suspect.minus_lat", -np.abs(lat_deg), lon_deg),
        ("suspect.minus_both", -np.abs(lat_deg), -np.abs(lon_deg)),
        ("suspect.stray_minus", np.abs(lat_deg), lon_deg),
    )
    found = {}
    for key, meant_lat, meant_lon in corrections:
        is_explained = _fit_named_place(meant_lat, meant_lon, named, rows)
        for row in rows[is_explained].tolist():
            found[row] = Remark(Flag.SUSPECT, Message(key), meant=(meant_lat[row], meant_lon[row]))
        rows = rows[~is_explained]
    return found, rows


def _in_other_municipality(
    lat_deg: FloatArray, lon_deg: FloatArray, named: Named, rows: IntArray
) -> tuple[dict[int, Remark], IntArray]:
    """Remarks for the misplaced rows that contradict only their municipality, and the rows that are left."""
    in_state = _in_named_state(lat_deg[rows], lon_deg[rows], named.uf[rows])
    names_only_a_town = ~named.tells_state[rows] & (named.municipality[rows] >= 0)
    is_explained = in_state | names_only_a_town
    towns = zip(
        rows[is_explained].tolist(),
        cities()["label"].iloc[named.municipality[rows[is_explained]]],
        strict=True,
    )
    found = {row: _suspect("suspect.other_municipality", city=city) for row, city in towns}
    return found, rows[~is_explained]


def _in_other_state(
    lat_deg: FloatArray, lon_deg: FloatArray, named: Named, rows: IntArray
) -> dict[int, Remark]:
    """Remarks for the misplaced rows that name a state: a slipped decimal mark, or just another state."""
    # A tenth of most latitudes is in Brazil, so a slipped decimal mark shows only against a named state.
    rows = rows[pd.notna(named.uf[rows])]
    has_slipped = _in_named_state(lat_deg[rows] / 10, lon_deg[rows], named.uf[rows])
    rows_by_key = {"suspect.decimal": rows[has_slipped], "suspect.other_state": rows[~has_slipped]}
    found = {}
    for key, suspect_rows in rows_by_key.items():
        remark_by_uf = {uf: _suspect(key, uf=uf) for uf in state_outlines()}
        for row in suspect_rows.tolist():
            found[row] = remark_by_uf[named.uf[row]]
    return found


def suspicions(
    lat_deg: FloatArray, lon_deg: FloatArray, altitude_m: FloatArray, named: Named
) -> dict[int, Remark]:
    """A remark for each row whose position or altitude is suspect, by the row's number.

    A slip is named when undoing it would put the point where the row says that it is.
    """
    lon_deg = wrap_longitude(lon_deg)
    found = _off_the_ground(lat_deg, lon_deg, altitude_m) | _far_from_namesakes(lat_deg, lon_deg, named)
    is_zero = (lat_deg == 0) & (lon_deg == 0)
    found |= dict.fromkeys(np.flatnonzero(is_zero).tolist(), _suspect("suspect.zero"))

    rows = np.flatnonzero(np.isfinite(lat_deg + lon_deg) & ~is_zero)
    misplaced = rows[~_fit_named_place(lat_deg, lon_deg, named, rows)]
    slips, misplaced = _sign_and_order_slips(lat_deg, lon_deg, named, misplaced)
    other_municipalities, misplaced = _in_other_municipality(lat_deg, lon_deg, named, misplaced)
    other_states = _in_other_state(lat_deg, lon_deg, named, misplaced)
    return found | slips | other_municipalities | other_states


def _doubts(rows: PlacedRows) -> dict[int, Remark]:
    """The `suspicions` of the rows that have a position of their own."""
    lat_deg = np.where(rows.has_own_position, rows.lat_deg, np.nan)
    return suspicions(lat_deg, rows.lon_deg, rows.altitude_m, rows.named)


def _out_of_place(rows: PlacedRows) -> set[int]:
    """The rows whose own position is suspect or outside Brazil."""
    states = state_at(rows.lat_deg, wrap_longitude(rows.lon_deg), _FAR_KM)
    is_abroad = rows.has_own_position & pd.isna(states)
    return {*_doubts(rows), *np.flatnonzero(is_abroad).tolist()}


def _moved_to(rows: PlacedRows, positions: Mapping[int, Position]) -> PlacedRows:
    """A copy with some rows at other positions, each with a remark that says where it was."""
    lat_deg = rows.lat_deg.copy()
    lon_deg = rows.lon_deg.copy()
    remarks = rows.remarks.copy()
    for row, position in positions.items():
        cause = Message("converted.out_of_place", lat=lat_deg[row], lon=lon_deg[row])
        lat_deg[row] = position.lat_deg
        lon_deg[row] = position.lon_deg
        remarks[row] = instead_because(cause)
    return replace(rows, lat_deg=lat_deg, lon_deg=lon_deg, remarks=remarks)


def _with_sounder_positions(rows: PlacedRows) -> PlacedRows:
    """The rows, each at its second position if only that one is where the row says that it is."""
    if rows.second is None:
        return rows
    seconds = {}
    for row in _out_of_place(rows):
        position = rows.second(row)
        if position:
            seconds[row] = position
    if not seconds:
        return rows
    still_out_of_place = _out_of_place(_moved_to(rows, seconds))
    sounder = {row: position for row, position in seconds.items() if row not in still_out_of_place}
    return _moved_to(rows, sounder)


def flag_slips(rows: PlacedRows) -> PlacedRows:
    """The same rows, with the suspect ones flagged. The remark of one that was also converted says both."""
    rows = _with_sounder_positions(rows)
    remarks = rows.remarks.copy()
    for row, doubt in _doubts(rows).items():
        how = remarks[row]
        if how:
            both = Message("suspect.converted", doubt=doubt.message, how=how.message)
            doubt = replace(doubt, message=both, conversion=how.conversion)
        remarks[row] = doubt
    return replace(rows, remarks=remarks)
