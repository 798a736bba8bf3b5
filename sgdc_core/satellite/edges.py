"""How far points are from a contour, in the satellite's view."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from sgdc_core.arrays import BoolArray, FloatArray

_END_DEG = 0.3  # the last stretch of a line that is cut at the horizon is drawn by us, not by the file


class Nearest(NamedTuple):
    distance: FloatArray
    vertex: FloatArray  # the edge's closest vertex
    u: FloatArray  # the value of that vertex's line
    is_loose_end: BoolArray  # the line stops there, at the horizon


class Edges:
    """Finely divided lines, each with a value. A line of one point is a peak."""

    def __init__(self, lines: Sequence[tuple[FloatArray, float]]) -> None:
        self._vertices = np.vstack([line for line, _ in lines])
        self._u = np.concatenate([np.full(len(line), u) for line, u in lines])
        self._tree = KDTree(self._vertices)
        before, after, loose = [], [], []
        for line, _ in lines:
            is_ring = len(line) > 2 and bool((line[0] == line[-1]).all())
            before.append(np.vstack([line[-2 if is_ring else 0], line[:-1]]))
            after.append(np.vstack([line[1:], line[1 if is_ring else -1]]))
            from_an_end = np.minimum(np.hypot(*(line - line[0]).T), np.hypot(*(line - line[-1]).T))
            loose.append((from_an_end < _END_DEG) & (len(line) > 1 and not is_ring))
        self._neighbours = np.vstack(before), np.vstack(after)
        self._loose = np.concatenate(loose)

    def nearest(self, points: FloatArray) -> Nearest:
        """The distance is to the two segments that meet at the closest vertex, so it is zero on a line."""
        distance, index = self._tree.query(points)
        vertex = self._vertices[index]
        for neighbours in self._neighbours:
            along, offset = neighbours[index] - vertex, points - vertex
            share = (offset * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-24)
            across = offset - np.clip(share, 0, 1)[:, None] * along
            distance = np.minimum(distance, np.hypot(*across.T))
        return Nearest(distance, vertex, self._u[index], self._loose[index])
