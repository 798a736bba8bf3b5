"""A row's warning, error or note, from before any link is computed."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray
from sgdc_core.columns import REMARK
from sgdc_core.language import Message

LatLon = tuple[float, float]


class Flag(StrEnum):
    """The kind of a remark. Stored files hold these values."""

    PLACED = "placed"  # at a municipal seat, for want of coordinates
    CONVERTED = "converted"  # from UTM, an area, or a second position column
    SUSPECT = "suspect"
    INVALID = "invalid"
    SKIPPED = "skipped"  # totals or units: invalid, and not counted among the sites
    EXAMPLE = "example"


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Remark:
    """A warning, error or note about one row of a list."""

    flag: Flag | None  # None for a caller's own note
    message: Message
    conversion: Message | None = None  # how the position was come by, in words that suit every such row
    meant: LatLon | None = None  # a suspect position without its slip

    def text(self, lang: str) -> str:
        """The remark's message in a language."""
        return self.message.text(lang)

    def __repr__(self) -> str:
        return self.text("en")


def converted(how: Message) -> Remark:
    """The remark for a row whose position was converted in the way that `how` says."""
    return Remark(Flag.CONVERTED, how, conversion=how)


def flagged(sites: pd.DataFrame, flag: Flag) -> BoolArray:
    """Whether each row has a remark with this flag."""
    found = np.zeros(len(sites), dtype=bool)
    if REMARK in sites:
        remarks = sites[REMARK].to_numpy(dtype=object)
        rows = np.flatnonzero(pd.notna(remarks))
        found[rows] = [remark.flag is flag for remark in remarks[rows]]
    return found
