"""Build data/layouts.csv: 31 other layouts that fit the public facts as well as data/beams.geojson does.

A lattice's spacing is drawn evenly from 0.66° to 0.72°, and its rotation and offset evenly too. It is kept if
exactly 67 cells touch the land and the study's four towns are in four beams.
"""

import numpy as np
import pandas as pd

from scripts.build_beams import BEAMS, KNOWN_BEAMS, HexLattice, land_samples, layout_on, seat_view
from scripts.sources import DATA
from sgdc_core.geo.names import find_city
from sgdc_core.satellite.beams import MODELLED_FIELDS, BeamLayout

SEED = 1
COUNT = 31
SPACING_DEG = (0.66, 0.72)


def draw_layouts(seed: int, count: int) -> list[BeamLayout]:
    """So many layouts, the same for the same seed."""
    random = np.random.default_rng(seed)
    land = np.vstack(land_samples())
    towns = seat_view()[[find_city(label) for label in KNOWN_BEAMS]]
    layouts: list[BeamLayout] = []
    while len(layouts) < count:
        spacing_deg = random.uniform(*SPACING_DEG)
        rotation_deg = random.uniform(0, 60)
        lattice = HexLattice(spacing_deg, rotation_deg, offset=(random.random(), random.random()))
        cells = np.unique(lattice.cell_of(land))
        if len(cells) == BEAMS and len(set(lattice.cell_of(towns))) == len(KNOWN_BEAMS):
            layouts.append(layout_on(lattice, cells))
    return layouts


def main() -> None:
    rows = []
    for number, layout in enumerate(draw_layouts(SEED, COUNT), 1):
        for beam in layout.beams:
            rows.append({"layout": number} | {name: getattr(beam, name) for name in MODELLED_FIELDS})
    pd.DataFrame(rows).to_csv(DATA / "layouts.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    main()
