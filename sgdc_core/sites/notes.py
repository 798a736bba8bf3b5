"""The `status` and `note` columns: what a reader must know to take a row's numbers rightly."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, Columns
from sgdc_core.language import Message
from sgdc_core.propagation.p618 import MIN_PERCENT

STATUSES = ("covered", "outside_footprint", "below_horizon", "invalid")


def status_of(columns: Columns, valid: BoolArray) -> NDArray[np.object_]:
    """Each row's status: the first reason why it is not covered, or else "covered"."""
    reasons = {
        "invalid": ~valid,
        "below_horizon": columns["elevation_deg"] <= 0,
        "outside_footprint": columns["beam_index"] < 0,
    }
    codes = [STATUSES.index(status) for status in reasons]
    code_of_row = np.select(list(reasons.values()), codes, default=STATUSES.index("covered"))
    return np.array(STATUSES, dtype=object)[code_of_row]


def _conditions(columns: Columns, valid: BoolArray) -> dict[str, BoolArray]:
    """The rows that each caveat applies to, by the key of its text."""
    visible = columns["elevation_deg"] > 0
    served = columns["beam_index"] >= 0
    mapped = np.isfinite(columns["r001_mm_h"])
    budgeted = np.isfinite(columns["forward_clear_mbps"])
    return {
        "note.abroad": columns["abroad"],
        "note.at_sea": valid & ~columns["in_brazil"] & ~columns["abroad"],
        "note.below_horizon": valid & ~visible,
        "note.no_beam": visible & ~served,
        "note.gateway_down": columns["gateway_down"],
        "note.no_climate": visible & ~mapped,
        "note.sea_level": visible & np.isnan(columns["altitude_m"]),
        "note.too_low": visible & mapped & np.isnan(columns["gas_db"]),
        "note.no_interferer": served & np.isnan(columns["ci_db"]),
        "note.under_range": budgeted & np.isnan(columns["link_availability_pct"]),
        "note.over_range": columns["link_availability_pct"] >= 100 - MIN_PERCENT,
        "note.feed_misses": columns["feed_misses_target"],
        "note.no_dish": budgeted & np.isnan(columns["min_dish_m"]) & ~columns["feed_misses_target"],
        "note.no_compass": visible & np.isnan(columns["magnetic_azimuth_deg"]),
    }


def _caveats(conditions: dict[str, BoolArray], lang: str) -> NDArray[np.object_]:
    """Each row's caveats as one text, or None. Each combination of them is put into words once."""
    # A row's pattern has one bit for each condition.
    pattern = sum(holds.astype(np.intp) << bit for bit, holds in enumerate(conditions.values()))
    distinct_patterns, pattern_of_row = np.unique(pattern, return_inverse=True)
    texts = []
    for bits in distinct_patterns:
        keys = [key for bit, key in enumerate(conditions) if (bits >> bit) & 1]
        text = " ".join(Message(key).text(lang) for key in keys)
        texts.append(text or None)
    return np.array(texts, dtype=object)[pattern_of_row]


def notes_of(
    columns: Columns, valid: BoolArray, remarks: NDArray[np.object_], lang: str
) -> NDArray[np.object_]:
    """Each row's remark from the reader, then the model's caveats. None where there is nothing to say."""
    notes = _caveats(_conditions(columns, valid), lang)
    remarked = np.flatnonzero(remarks.astype(bool))
    remark_texts = {remark: remark.text(lang) for remark in set(remarks[remarked])}
    for row in remarked:
        remark_text = remark_texts[remarks[row]]
        caveats = notes[row] or ""
        notes[row] = f"{remark_text} {caveats}".rstrip()
    return notes


def with_note(notes: pd.Series, applies: BoolArray, key: str, lang: str, **values: object) -> pd.Series:
    """The notes, with one more text at the end of those that it applies to."""
    if not applies.any():
        return notes
    text = Message(key, **values).text(lang)
    return notes.mask(applies, (notes + f" {text}").fillna(text))
