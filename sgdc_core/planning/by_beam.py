"""Sums over each beam's points, and the town that a beam is known by."""

from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from sgdc_core.arrays import FloatArray, IntArray
from sgdc_core.geo import geometry
from sgdc_core.geo.places import cities, locate
from sgdc_core.language import Message
from sgdc_core.satellite.beams import BeamLayout
from sgdc_core.sites.setup import Setup


def sum_by_beam(beam_index: IntArray, weights: ArrayLike, layout: BeamLayout) -> FloatArray:
    """For each beam, the sum over the points that it serves. An unknown weight counts for nothing."""
    sums = np.bincount(beam_index + 1, np.nan_to_num(np.asarray(weights, dtype=float)), len(layout.beams) + 1)
    return sums[1:].astype(float)


@lru_cache(maxsize=16)
def _towns(layout: BeamLayout, satellite_lon_deg: float) -> list[str | None]:
    lat_deg, lon_deg = cities()["lat_deg"].to_numpy(), cities()["lon_deg"].to_numpy()
    look = geometry.look(lat_deg, lon_deg, 0.0, satellite_lon_deg)
    beam_of_seat = layout.serve(lat_deg, lon_deg, look, satellite_lon_deg).beam_index
    largest = cities()["population"].fillna(0).groupby(beam_of_seat).idxmax()
    nearest = pd.Series(locate(layout.values("center_lat_deg"), layout.values("center_lon_deg")).city_index)
    return [
        None if row < 0 else cities()["name"].iat[row]
        for row in (largest.get(n, row) for n, row in nearest.items())
    ]


def beam_towns(setup: Setup) -> list[str | None]:
    """The largest town that each beam serves; failing that, any seat near its centre."""
    return _towns(setup.layout, setup.scenario.satellite_lon_deg)


def beam_name(setup: Setup, beam_index: int) -> Message:
    """Such as "beam 9, around Belém"."""
    town = beam_towns(setup)[beam_index]
    return Message(
        "plan.beam_around" if town else "plan.beam",
        beam=str(setup.layout.beams[beam_index].beam_id),
        town=town,
    )
