"""A grid over Brazil that knows the state of every cell with no border in it, which is most of them."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from sgdc_core.arrays import FloatArray, IntArray
from sgdc_core.datafiles import DATA_DIR

# The outermost cells are in no state, so they stand for all that lies beyond.
SOUTH_DEG = -35
NORTH_DEG = 6
WEST_DEG = -75
EAST_DEG = -28
CELLS_PER_DEG = 16


@cache
def _cells() -> NDArray[np.int8]:
    with np.load(DATA_DIR / "state_grid.npz") as file:
        return file["state"]


def _cell_along(from_edge_deg: FloatArray, cell_count: int) -> IntArray:
    """Each value's cell along one axis. NaN, and values beyond the grid, get an outermost cell."""
    place = np.fmax(from_edge_deg * CELLS_PER_DEG, 0)
    return np.fmin(place, cell_count - 1).astype(np.intp)


def state_of_cell(lat_deg: FloatArray, lon_deg: FloatArray) -> NDArray[np.int8]:
    """The row in `states()` of the state that holds each point's whole cell; −1 where none does."""
    cells = _cells()
    row_count, column_count = cells.shape
    row = _cell_along(lat_deg - SOUTH_DEG, row_count)
    column = _cell_along(lon_deg - WEST_DEG, column_count)
    return cells.take(row * column_count + column)
