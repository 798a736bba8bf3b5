"""Build data/state_grid.npz from the states' outlines, which most points then need no test against."""

import numpy as np
import shapely

from scripts.sources import DATA
from sgdc_core.geo.places import state_outlines
from sgdc_core.geo.state_grid import CELLS_PER_DEG, EAST_DEG, NORTH_DEG, SOUTH_DEG, WEST_DEG

BRIM_DEG = 1e-9  # rounding can put a point in the cell beside its own


def main() -> None:
    step = 1 / CELLS_PER_DEG
    west, south = np.meshgrid(np.arange(WEST_DEG, EAST_DEG, step), np.arange(SOUTH_DEG, NORTH_DEG, step))
    cells = shapely.box(west - BRIM_DEG, south - BRIM_DEG, west + step + BRIM_DEG, south + step + BRIM_DEG)
    tree, outlines = shapely.STRtree(cells.ravel()), list(state_outlines().values())
    holder, held = tree.query(outlines, "contains_properly")
    state = np.full(cells.size, -1, dtype=np.int8)
    state[held] = holder
    state[np.bincount(tree.query(outlines, "intersects")[1], minlength=cells.size) > 1] = -1  # an overlap
    np.savez_compressed(DATA / "state_grid.npz", allow_pickle=False, state=state.reshape(cells.shape))


if __name__ == "__main__":
    main()
