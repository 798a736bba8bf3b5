"""A beam's gain and C/I if its neighbours reused the band as in the study: all of them, or one in three."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sgdc_core.arrays import FloatArray, IntArray, to_db
from sgdc_core.geo import geometry
from sgdc_core.satellite.antenna import aperture_gain
from sgdc_core.satellite.beams import BeamLayout

_OFF_GRID = 0.15  # of the spacing: the furthest that a centre may be from its place on an even grid
_SIXTH_TURN = np.exp(1j * np.pi / 3)


class Reuse(NamedTuple):
    """The serving beam at some points. NaN where none serves."""

    offset_db: FloatArray
    ci_db: dict[int, FloatArray]  # for a reuse of 1 and of 3; infinite with no interferer


@lru_cache(maxsize=16)
def three_colors(layout: BeamLayout, satellite_lon_deg: float) -> IntArray | None:
    """A colour for each beam that no neighbour shares; None unless the satellite sees a hexagonal grid."""
    axes = layout.axes(satellite_lon_deg)
    if len(axes) < 3:
        return None
    east, north = geometry.axes_across(geometry.unit(axes.mean(axis=0)))
    centres = axes @ east + 1j * (axes @ north)  # as complex numbers, which turn by multiplying
    apart = centres[:, None] - centres
    nearest = np.median(np.sort(abs(apart), axis=1)[:, 1])
    to_neighbours = apart[abs(abs(apart) - nearest) < _OFF_GRID * nearest]
    if not len(to_neighbours):
        return None
    # The six directions to a cell's neighbours are all the same once their angles are multiplied by six.
    step = abs(to_neighbours).mean() * np.exp(1j * np.angle(np.sum(to_neighbours**6)) / 6)
    in_steps = (centres - centres[abs(centres).argmin()]) / step
    row = np.rint(in_steps.imag / _SIXTH_TURN.imag)
    column = np.rint(in_steps.real - row * _SIXTH_TURN.real)
    cells = column + row * _SIXTH_TURN
    if abs(in_steps - cells).max() > _OFF_GRID or len(np.unique(cells)) < len(cells):
        return None
    return ((column - row) % 3).astype(np.intp)


def reuse_at(
    layout: BeamLayout, u_squared: FloatArray, beam_index: IntArray, satellite_lon_deg: float
) -> Reuse:
    """The gain and C/I of each point's beam, given `BeamLayout.reach`'s u² there."""
    gains = aperture_gain(np.sqrt(np.abs(u_squared)))
    points = np.arange(len(beam_index))
    offset_db = np.where(beam_index >= 0, to_db(gains[beam_index, points]), np.nan)
    gains[beam_index, points] = 0
    colors = three_colors(layout, satellite_lon_deg)
    same_color = (
        np.nan if colors is None else np.sum(gains, axis=0, where=colors[:, None] == colors[beam_index])
    )
    return Reuse(offset_db, {1: offset_db - to_db(gains.sum(axis=0)), 3: offset_db - to_db(same_color)})
