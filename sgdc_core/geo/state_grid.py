"""A grid over Brazil that knows the state of every cell with no border in it, which is most of them."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from sgdc_core.arrays import FloatArray
from sgdc_core.datafiles import DATA_DIR

# The outermost cells are in no state, so they stand for all that lies beyond.
SOUTH_DEG, NORTH_DEG, WEST_DEG, EAST_DEG = -35, 6, -75, -28
CELLS_PER_DEG = 16


@cache
def _cells() -> NDArray[np.int8]:
    with np.load(DATA_DIR / "state_grid.npz") as file:
        return file["state"]


def state_of_cell(lat_deg: FloatArray, lon_deg: FloatArray) -> NDArray[np.int8]:
    """The row in `states()` of the state that holds each point's whole cell; −1 where none does."""
    cells = _cells()
    row, column = (
        np.fmin(np.fmax(degrees * CELLS_PER_DEG, 0), count - 1).astype(np.intp)
        for degrees, count in zip((lat_deg - SOUTH_DEG, lon_deg - WEST_DEG), cells.shape, strict=True)
    )
    return cells[row, column]
