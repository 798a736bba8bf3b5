"""The modulation and coding modes of DVB-S2 (forward) and DVB-RCS2 (return)."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.arrays import FloatArray, steps_reached
from sgdc_core.datafiles import DATA_DIR

Direction = Literal["forward", "return"]
DIRECTIONS: tuple[Direction, ...] = ("forward", "return")


@cache
def modcod_table() -> pd.DataFrame:
    """Every mode, with its `name`. Shared: do not modify."""
    table = pd.read_csv(DATA_DIR / "modcods.csv")
    return table.assign(name=table["modulation"] + " " + table["code_rate"])


@dataclass(frozen=True)
class Ladder:
    """The modes worth using, by rising threshold. Rung 0 is "no mode closes"; the last is "unknown"."""

    thresholds_db: FloatArray
    bits_per_symbol: FloatArray
    names: NDArray[np.object_]

    @property
    def most_robust_db(self) -> float:
        return float(self.thresholds_db[0])

    def rung(self, esn0_db: FloatArray) -> NDArray[np.intp]:
        """The most efficient mode whose threshold is met."""
        return np.where(np.isnan(esn0_db), -1, steps_reached(self.thresholds_db, esn0_db))


@cache
def ladder(direction: Direction) -> Ladder:
    """A mode that needs more signal than another and carries less, as 8PSK 5/6 does, is left out."""
    modes = modcod_table()[modcod_table()["link"] == direction].sort_values("threshold_esn0_db")
    modes = modes[modes["bits_per_symbol"] == modes["bits_per_symbol"].cummax()]
    return Ladder(
        modes["threshold_esn0_db"].to_numpy(),
        np.array([0.0, *modes["bits_per_symbol"], np.nan]),
        np.array([None, *modes["name"], None]),
    )
