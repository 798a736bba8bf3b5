"""Sums over each beam's points, and the town that a beam is known by."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from sgdc_core.arrays import FloatArray, IntArray
from sgdc_core.geo.places import cities, locate
from sgdc_core.satellite.beams import BeamLayout
from sgdc_core.sites.setup import Setup


def sum_by_beam(beam_index: IntArray, weights: ArrayLike, layout: BeamLayout) -> FloatArray:
    """For each beam, the sum over the points that it serves. An unknown weight counts for nothing."""
    known = np.nan_to_num(np.asarray(weights, dtype=float))
    sums = np.bincount(beam_index + 1, known, len(layout.beams) + 1)
    return sums[1:].astype(float)  # the first is of the points that no beam serves


@lru_cache(maxsize=16)
def _towns(layout: BeamLayout, satellite_lon_deg: float) -> list[str | None]:
    seats = cities()
    serving = layout.serving_beam(seats["lat_deg"].to_numpy(), seats["lon_deg"].to_numpy(), satellite_lon_deg)
    largest_seat = seats["population"].fillna(0).groupby(serving).idxmax()
    nearest_seat = locate(layout.values("center_lat_deg"), layout.values("center_lon_deg")).city_index
    towns = []
    for beam_index, nearest in enumerate(nearest_seat):
        row = largest_seat.get(beam_index, nearest)
        towns.append(None if row < 0 else seats["name"].iat[row])
    return towns


def beam_towns(setup: Setup) -> list[str | None]:
    """The largest town that each beam serves; failing that, any seat near its centre."""
    return _towns(setup.layout, setup.scenario.satellite_lon_deg)
