"""The `status` and `note` columns: what a reader must know to take a row's numbers rightly."""

import numpy as np
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, Columns
from sgdc_core.language import Message
from sgdc_core.propagation.p618 import MIN_PERCENT

STATUSES = ("covered", "outside_footprint", "below_horizon", "invalid")


def status_of(columns: Columns, valid: BoolArray) -> NDArray[np.object_]:
    reasons = [~valid, columns["elevation_deg"] <= 0, columns["beam_index"] < 0]
    return np.array(STATUSES, dtype=object)[np.select(reasons, [3, 2, 1], 0)]


def _conditions(columns: Columns, valid: BoolArray) -> dict[str, BoolArray]:
    visible = columns["elevation_deg"] > 0
    served = columns["beam_index"] >= 0
    mapped = np.isfinite(columns["r001_mm_h"])
    budgeted = np.isfinite(columns["forward_clear_mbps"])
    return {
        "note.abroad": valid & ~columns["in_brazil"],
        "note.below_horizon": valid & ~visible,
        "note.no_beam": visible & ~served,
        "note.gateway_down": columns["gateway_down"],
        "note.no_climate": visible & ~mapped,
        "note.sea_level": visible & np.isnan(columns["altitude_m"]),
        "note.too_low": visible & mapped & np.isnan(columns["gas_db"]),
        "note.no_interferer": served & np.isnan(columns["ci_db"]),
        "note.under_range": budgeted & np.isnan(columns["link_availability_pct"]),
        "note.over_range": columns["link_availability_pct"] >= 100 - MIN_PERCENT,
        "note.no_dish": budgeted & np.isnan(columns["min_dish_m"]),
        "note.no_compass": visible & np.isnan(columns["magnetic_azimuth_deg"]),
    }


def notes_of(
    columns: Columns, valid: BoolArray, remarks: NDArray[np.object_], lang: str
) -> NDArray[np.object_]:
    """Each row's remark from the reader, then the model's caveats. None where there is nothing to say."""
    conditions = _conditions(columns, valid)
    pattern = sum(holds.astype(np.intp) << bit for bit, holds in enumerate(conditions.values()))
    patterns, pattern_of_row = np.unique(pattern, return_inverse=True)
    caveats = [
        " ".join(Message(key).text(lang) for bit, key in enumerate(conditions) if each >> bit & 1) or None
        for each in patterns
    ]
    notes = np.array(caveats, dtype=object)[pattern_of_row]
    remarked = np.flatnonzero(remarks.astype(bool))
    words = {remark: remark.text(lang) for remark in set(remarks[remarked])}
    notes[remarked] = [f"{words[remarks[row]]} {notes[row] or ''}".rstrip() for row in remarked]
    return notes
