"""How far points are from a contour, in the satellite's view."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.geo.kdtree import KDTree

_END_DEG = 0.3  # the last stretch of a line that is cut at the horizon is drawn by us, not by the file


class Nearest(NamedTuple):
    distance: FloatArray
    vertex: FloatArray  # the edge's closest vertex
    u: FloatArray  # the value of that vertex's line
    is_loose_end: BoolArray  # the line stops there, at the horizon


def _as_complex(points: FloatArray) -> NDArray[np.complex128]:
    """Each point as one number, with which sums over its two axes are far quicker."""
    return np.ascontiguousarray(points).view(np.complex128)[:, 0]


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
        self._steps = [_as_complex(np.vstack(each) - self._vertices) for each in (before, after)]
        self._loose = np.concatenate(loose)

    def nearest(self, points: FloatArray) -> Nearest:
        """The distance is to the two segments that meet at the closest vertex, so it is zero on a line."""
        distance, index = self._tree.query(points)
        vertex = self._vertices.take(index, axis=0)
        offset = _as_complex(points - vertex)
        for steps in self._steps:  # from the vertex to each of its neighbours
            along = steps[index]
            share = (offset * along.conj()).real / np.maximum((along * along.conj()).real, 1e-24)
            distance = np.minimum(distance, np.abs(offset - np.clip(share, 0, 1) * along))
        return Nearest(distance, vertex, self._u[index], self._loose[index])
