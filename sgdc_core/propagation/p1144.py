"""ITU-R P.1144: bilinear and bicubic interpolation on the digital maps."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from sgdc_core.arrays import FloatArray, IntArray
from sgdc_core.datafiles import DATA_DIR

# The bundled maps cover this box, with a border of nodes for the interpolation.
SOUTH_DEG, NORTH_DEG, WEST_DEG, EAST_DEG = -40.0, 15.0, -82.0, -25.0

Stencil = Iterator[tuple[IntArray, FloatArray]]


@dataclass(frozen=True)
class Lattice:
    """Nodes in rows from south to north, numbered row by row."""

    south_deg: float
    west_deg: float
    step_deg: float
    columns: int

    def _cell(self, lat_deg: FloatArray, lon_deg: FloatArray) -> tuple[IntArray, FloatArray, FloatArray]:
        """Each point's south-west node and its place in the cell. A NaN point gets NaN fractions."""
        row = (lat_deg - self.south_deg) / self.step_deg
        column = (lon_deg - self.west_deg) / self.step_deg
        south, west = np.floor(row), np.floor(column)
        node = np.fmax(south * self.columns + west, 0)
        return node.astype(np.intp), row - south, column - west

    def bilinear(self, lat_deg: FloatArray, lon_deg: FloatArray) -> Stencil:
        """The four nodes around each point, with their weights."""
        node, up, right = self._cell(lat_deg, lon_deg)
        for row, row_weight in enumerate((1 - up, up)):
            for column, column_weight in enumerate((1 - right, right)):
                yield node + (row * self.columns + column), row_weight * column_weight

    def bicubic(self, lat_deg: FloatArray, lon_deg: FloatArray) -> Stencil:
        """The sixteen nodes around each point, with their weights."""
        node, up, right = self._cell(lat_deg, lon_deg)
        column_weights = _cubic_weights(right)
        for row, row_weight in enumerate(_cubic_weights(up), -1):
            for column, column_weight in enumerate(column_weights, -1):
                yield node + (row * self.columns + column), row_weight * column_weight


def _cubic_weights(fraction: FloatArray) -> tuple[FloatArray, ...]:
    """The kernel K, with a = −0.5, at the nodes −1, 0, 1 and 2."""

    def near(d: FloatArray) -> FloatArray:
        return (1.5 * d - 2.5) * d * d + 1

    def far(d: FloatArray) -> FloatArray:
        return ((2.5 - 0.5 * d) * d - 4) * d + 2

    return far(1 + fraction), near(fraction), near(1 - fraction), far(2 - fraction)


def weighted_sum(values: FloatArray, stencil: Stencil) -> FloatArray:
    """Interpolate `values`, whose last axis runs over the nodes."""
    return np.asarray(sum(values.take(nodes, axis=-1) * weight for nodes, weight in stencil))


@cache
def load_map(name: str) -> tuple[Lattice, dict[str, FloatArray]]:
    """The lattice and the layers of data/climate/`name`.npz."""
    with np.load(DATA_DIR / "climate" / f"{name}.npz") as file:
        south, west, step, columns = file["lattice"]
        layers = {layer: file[layer].astype(float) for layer in file if layer != "lattice"}
    return Lattice(south, west, step, int(columns)), layers


def on_map(lat_deg: FloatArray, lon_deg: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The points, with NaN for those outside the bundled maps."""
    inside = (lat_deg >= SOUTH_DEG) & (lat_deg <= NORTH_DEG) & (lon_deg >= WEST_DEG) & (lon_deg <= EAST_DEG)
    return np.where(inside, lat_deg, np.nan), np.where(inside, lon_deg, np.nan)


def bilinear(name: str, layer: str, lat_deg: FloatArray, lon_deg: FloatArray) -> FloatArray:
    """One layer of a bundled map at some points; NaN outside it."""
    lattice, layers = load_map(name)
    return weighted_sum(layers[layer], lattice.bilinear(*on_map(lat_deg, lon_deg)))
